# cython: infer_types=True
"""Subsumption and self-subsuming resolution, for each clause that is new or has been shortened.

Elimination and expansion add many redundant clauses, which would make the next step look too
costly. So `simplify` runs this after them, once its cheaper techniques are done.
"""

import cython
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.preprocessing.store.counters import SELF_SUBSUMPTION, SUBSUMPTION
from cython.cimports.qsolve.preprocessing.store.store import (
    TO_SUBSUME,
    Store,
    can_afford,
    drop,
    forget,
    hint,
    is_removable,
    literals_of,
    mark,
    occurrences,
    size_of,
)

# Longer lists are not searched. Looking backward takes one variable's lists, and looking forward
# takes a list for each literal, so its limit is lower.
BACKWARD_OCCURRENCES = cython.declare(cython.int, 2000)
FORWARD_OCCURRENCES = cython.declare(cython.int, 100)
# A clause pays for reading one that is up to so many times as long; beyond that, it is rationed.
LENGTH_RATIO = cython.declare(cython.longlong, 8)
UNRELATED = cython.declare(cython.int, -1)


def check_subsumption(s: Store, clause: cython.int) -> cython.int:
    mark(s, clause, 1)
    if not look_forward(s, clause):
        look_backward(s, clause)
        mark(s, clause, 0)
    return spend(s, size_of(s, clause))


def look_forward(s: Store, clause: cython.int) -> cython.int:
    """Let an older clause act on the marked one. If one does, unmark it and return true."""
    if not is_removable(s, clause):
        return False
    header = s.clauses[clause]
    for index in range(header.size):
        literal = literals_of(s, clause)[index]
        if s.frequencies[literal] > FORWARD_OCCURRENCES:
            continue
        for other in occurrences(s, literal)[0]:
            candidate = cython.address(s.clauses[other])
            if candidate.signature & ~header.signature or candidate.size > header.size:
                continue
            if other == clause or candidate.flags & TO_SUBSUME:  # it will look backward itself
                continue
            clash = compare(s, other, candidate.size)
            if clash != UNRELATED and s.enabled[SELF_SUBSUMPTION if clash else SUBSUMPTION]:
                mark(s, clause, 0)
                exploit(s, other, clause, clash ^ 1 if clash else 0)
                return True
    return False


def look_backward(s: Store, clause: cython.int) -> cython.int:
    """Let the marked clause act on all others; each of them holds its rarest variable."""
    header = s.clauses[clause]
    rarest: cython.int = 0
    least: cython.int = BACKWARD_OCCURRENCES
    for index in range(header.size):
        literal = literals_of(s, clause)[index]
        if s.frequencies[literal] + s.frequencies[literal ^ 1] < least:
            least = s.frequencies[literal] + s.frequencies[literal ^ 1]
            rarest = literal
    for sign in range(2 if rarest else 0):
        for other in occurrences(s, rarest ^ sign)[0]:  # forget and drop leave the list alone
            candidate = cython.address(s.clauses[other])
            if header.signature & ~candidate.signature or candidate.size < header.size:
                continue
            if other == clause or not is_removable(s, other):
                continue
            if candidate.size > LENGTH_RATIO * header.size and not can_afford(s, other):
                continue
            clash = compare(s, other, header.size)
            if clash != UNRELATED and s.enabled[SELF_SUBSUMPTION if clash else SUBSUMPTION]:
                exploit(s, clause, other, clash)
    return 0


def compare(s: Store, other: cython.int, needed: cython.int) -> cython.int:
    """If a clause shares so many variables with the marked one: its only clashing literal, or 0."""
    clash: cython.int = 0
    spare = size_of(s, other) - needed
    for index in range(size_of(s, other)):
        literal = literals_of(s, other)[index]
        spare -= not s.marks[literal] | s.marks[literal ^ 1]
        if spare < 0 or (clash and s.marks[literal ^ 1]):
            s.ticks += 2 + index
            return UNRELATED
        if s.marks[literal ^ 1]:
            clash = literal
    s.ticks += size_of(s, other)
    return clash


def exploit(s: Store, short_one: cython.int, long_one: cython.int, clash: cython.int) -> cython.int:
    hint(s, short_one)
    if not clash:
        s.counts[SUBSUMPTION] += 1
        return forget(s, long_one, 0)
    s.counts[SELF_SUBSUMPTION] += 1
    hint(s, long_one)
    return drop(s, long_one, clash, ord("s"))
