# cython: infer_types=True
"""Decisions: the most active unassigned variable of the outermost open block, in its last phase."""

import cython
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.base.variable_heap import (
    Order,
    bump,
    decay,
    drop_first,
    enlist,
    requeue,
)
from cython.cimports.qsolve.engines.qcdcl.layout import FORALL
from cython.cimports.qsolve.engines.qcdcl.matrix import Matrix, occurrences
from cython.cimports.qsolve.engines.qcdcl.propagate import assign
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent
from cython.cimports.qsolve.engines.qcdcl.state import State, variable

DECAY = cython.declare(cython.double, 0.95)  # of activities, at each backtrack; MiniSat's
MULTIPLIER = cython.declare(cython.ulonglong, 6364136223846793005)  # of Knuth's MMIX generator
SIFT_TICKS = cython.declare(cython.int, 20)  # about the depth of a large heap
UNDO_TICKS = cython.declare(cython.size_t, 3)  # for each literal: its phase, values and heap entry


def order_variables(s: State, m: Matrix, o: Order) -> cython.int:
    """Start with the frequent variables. A seed other than 0 shuffles that order."""
    random: cython.ulonglong = s.settings.seed
    for index in range(1, s.variables.size()):
        frequency = occurrences(m, 2 * index) + occurrences(m, 2 * index + 1)
        activity: cython.double = frequency / (m.starts.back() + 1.0)
        if s.settings.seed:
            random = random * MULTIPLIER + 1
            activity *= (random >> 40) / 16777216.0  # the top 24 bits, as a fraction
        enlist(o, s.variables[index].level, activity)
        pulse(s)
    rephase(s, m, 0)
    return 0


def decide(s: State, o: Order) -> cython.int:
    """Open a decision level. Some variable must be unassigned."""
    while s.values[2 * o.heap[0]]:
        drop_first(o)
        spend(s, SIFT_TICKS)
    s.statistics.decisions += 1
    s.decisions.push_back(s.trail.size())
    return assign(s, 2 * o.heap[0] + s.variables[o.heap[0]].phase, 0)


def undo_decisions(s: State, o: Order, decision_level: cython.size_t) -> cython.int:
    """Unassign all that is above a decision level, and save the phases."""
    if decision_level >= s.decisions.size():
        return 0
    length: cython.size_t = s.decisions[decision_level]
    for position in range(length, s.trail.size()):
        literal = s.trail[position]
        variable(s, literal).phase = literal & 1
        s.values[literal] = s.values[literal ^ 1] = 0
        requeue(o, literal >> 1)
    s.ticks += UNDO_TICKS * (s.trail.size() - length)
    s.trail.resize(length)
    s.decisions.resize(decision_level)
    s.propagated = length
    return 0


def reward(s: State, o: Order, r: Resolvent) -> cython.void:
    """Raise the activity of all variables that took part in a derivation."""
    for literal in r.touched:
        bump(o, literal >> 1)
    decay(o, DECAY)


def rephase(s: State, m: Matrix, count: cython.longlong) -> cython.void:
    """Reset all phases: in turn to what suits each variable's owner, to false, and to true.

    With saved phases alone, a player keeps to a line that wins slowly and never meets a quick win.
    """
    for index in range(1, s.variables.size()):
        negative: cython.bint = occurrences(m, 2 * index + 1) >= occurrences(m, 2 * index)
        if count % 3:
            s.variables[index].phase = count % 3 == 1
        else:
            s.variables[index].phase = negative ^ (s.variables[index].owner == FORALL)
    s.ticks += s.variables.size()
