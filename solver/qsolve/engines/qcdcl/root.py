# cython: infer_types=True
"""Literals that hold before any decision, and the units that keep them out of learning."""

import cython
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.engines.qcdcl.layout import TRUE
from cython.cimports.qsolve.engines.qcdcl.matrix import Matrix
from cython.cimports.qsolve.engines.qcdcl.propagate import assign
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent, begin, conclude
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    literals_of,
    variable,
)


def assign_input_units(s: State, m: Matrix) -> cython.int:
    """Returns a unit clause that contradicts an earlier one, or 0."""
    for reference in m.references:
        pulse(s)
        if not constraint(s, reference).blocked and contradicts(s, reference):
            return reference
    return 0


def contradicts(s: State, reference: cython.int) -> cython.int:
    """Assign the literal of a unit constraint, unless it is false already."""
    header = constraint(s, reference)
    if header.size != 1:
        return False
    if not s.values[literals_of(header)[0]]:
        assign(s, literals_of(header)[0], reference)
    return s.values[literals_of(header)[0]] != TRUE


def derive_units(s: State, r: Resolvent, start: cython.size_t) -> cython.int:
    """Derive a unit constraint for each literal of the root trail from `start` on, if there is one.

    There is none if the literal rests on an outer move of the opponent.
    """
    for position in range(start, s.trail.size()):
        literal: cython.int = s.trail[position]
        if variable(s, literal).reason and not s.unit_steps[literal >> 1]:
            begin(s, r, variable(s, literal).reason)
            if r.primaries == 1 and r.secondaries.empty():
                s.unit_steps[literal >> 1] = conclude(s, r)
    return 0
