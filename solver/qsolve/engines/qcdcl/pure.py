# cython: infer_types=True
"""Pure literals: a variable with one sign in the live clauses gets the value its owner likes.

Such a value has no reason, so learning could never resolve on it. It never has to: the owner's
constraints that it would falsify are *muted* until the value is undone, and an initial cube has no
need of a pure universal literal. Pure literals therefore leave no mark in the proof.
"""

import cython
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, MUTED
from cython.cimports.qsolve.engines.qcdcl.matrix import (
    LIVE,
    NOBODY,
    Candidate,
    Matrix,
    occurrences,
    wait_on,
)
from cython.cimports.qsolve.engines.qcdcl.propagate import assign
from cython.cimports.qsolve.engines.qcdcl.state import State, owner, variable


def watch_purity(s: State, m: Matrix) -> cython.int:
    """Let each literal wait on one clause that holds it. All clauses must be live."""
    for literal in range(2, s.values.size()):
        pulse(s)
        if occurrences(m, literal):
            m.candidates.push_back(
                Candidate(literal, NOBODY, NOBODY, m.starts[literal], occurrences(m, literal), 0)
            )
            wait_on(m, m.candidates.size() - 1, m.partners[m.starts[literal]])
        else:
            m.vanished.push_back(literal)
    return 0


def find_live_occurrence(s: State, m: Matrix, index: cython.int) -> cython.int:
    """A new witness for a candidate, or NOBODY after noting that its literal has vanished."""
    candidate = cython.address(m.candidates[index])
    offset = candidate.cursor
    for _ in range(candidate.count - 1):
        offset = offset + 1 if offset + 1 < candidate.count else 0
        clause = m.partners[candidate.first + offset]
        if m.rests[clause] == LIVE:
            candidate.cursor = offset
            return clause
    s.ticks += candidate.count
    m.vanished.push_back(candidate.literal)
    return NOBODY


def assign_pure_literals(s: State, m: Matrix) -> cython.int:
    for vanished in m.vanished:
        pulse(s)
        if s.values[vanished]:
            continue
        player = owner(s, vanished)
        literal = vanished ^ 1 if player == EXISTS else vanished
        saved = (vanished & ~1) | variable(s, vanished).phase
        if literal != saved and not occurs_live(m, vanished ^ 1):
            literal = saved  # either value will do, and learned constraints tend to fit this one
        assign(s, literal, 0)
        s.values[literal ^ 1] |= MUTED << player
        s.statistics.pure_literals += 1
    m.vanished.clear()
    return 0


def occurs_live(m: Matrix, literal: cython.int) -> cython.bint:
    place = m.starts[literal]
    while place < m.starts[literal + 1] and m.rests[m.partners[place]] != LIVE:
        place += 1
    return place < m.starts[literal + 1]
