# cython: infer_types=True
"""Shortens an asserting constraint: a primary goes if its reason adds nothing that would stay."""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.engines.qcdcl.layout import FALSE
from cython.cimports.qsolve.engines.qcdcl.minimize import (
    DEEPEST_RECURSION,
    NEEDED,
    REDUNDANT,
    UNTRIED,
)
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent, collect, resolve
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    level,
    literals_of,
    owner,
    variable,
)


@cython.cclass
class Minimizer:
    def __init__(self, s: State) -> None:
        self.verdicts.resize(s.variables.size())


def minimize(s: State, z: Minimizer, r: Resolvent, asserting: cython.int) -> cython.int:
    collect(r)
    z.present.resize(max(z.present.size(), s.decisions.size() + 1))
    z.present[0] = True
    for literal in r.literals:
        if owner(s, literal) == r.player:
            z.present[variable(s, literal).decision_level] = True
    for literal in r.literals:
        if owner(s, literal) == r.player and literal != asserting:
            is_redundant(s, z, r, literal, 0)
    for literal in r.literals:
        if owner(s, literal) == r.player:
            z.present[variable(s, literal).decision_level] = False

    before = r.primaries
    sort(z.tried.begin(), z.tried.end())
    while not z.tried.empty():
        literal = s.trail[z.tried.back()] ^ 1
        z.tried.pop_back()
        if z.verdicts[literal >> 1] == REDUNDANT and r.holds[literal]:
            resolve(s, r, literal, variable(s, literal).reason)
        z.verdicts[literal >> 1] = UNTRIED
    s.statistics.minimized_literals += before - r.primaries
    return 0


def is_redundant(
    s: State, z: Minimizer, r: Resolvent, literal: cython.int, depth: cython.int
) -> cython.int:
    """Whether a false primary can be resolved away without a merge or a lasting new literal."""
    if z.verdicts[literal >> 1] != UNTRIED:
        return z.verdicts[literal >> 1] == REDUNDANT
    implied = variable(s, literal)
    if not implied.reason or not z.present[implied.decision_level] or depth > DEEPEST_RECURSION:
        return False
    pulse(s)
    z.tried.push_back(implied.position)
    z.verdicts[literal >> 1] = NEEDED
    header = constraint(s, implied.reason)
    for index in range(header.size):
        other = literals_of(header)[index]
        if owner(s, other) != r.player:
            reducible: cython.bint = level(s, other) > r.innermost and s.values[other] & FALSE
            if r.holds[other ^ 1] or not (r.holds[other] or reducible):
                return False
        elif other == literal ^ 1 or r.holds[other] or s.unit_steps[other >> 1]:
            continue
        elif not is_redundant(s, z, r, other, depth + 1):
            return False
    z.verdicts[literal >> 1] = REDUNDANT
    return True
