# cython: infer_types=True
"""Small steps on one or two clauses, which several techniques share.

Where one clause is *marked*, the pivot is the literal that it holds.
"""

import cython
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer
from cython.cimports.qsolve.preprocessing.store.store import (
    LONG,
    SCAN_SHIFT,
    Store,
    add,
    can_afford,
    hint,
    holds,
    literals_of,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.resolution import TAUTOLOGY


def resolvent_size(
    s: Store, marked: cython.int, other: cython.int, pivot: cython.int
) -> cython.int:
    size = size_of(s, marked) - 1
    literals = literals_of(s, other)
    s.ticks += size_of(s, other)
    for index in range(size_of(s, other)):
        if literals[index] != pivot ^ 1:
            if s.marks[literals[index] ^ 1]:
                return TAUTOLOGY
            size += not s.marks[literals[index]]
    return size


def add_resolvent(s: Store, marked: cython.int, other: cython.int, pivot: cython.int) -> cython.int:
    """Returns the new clause, or 0 for a tautology."""
    if resolvent_size(s, marked, other, pivot) == TAUTOLOGY:
        return 0
    copy_to_draft(s, marked, pivot, 0)
    for index in range(size_of(s, other)):
        literal = literals_of(s, other)[index]
        if literal != pivot ^ 1 and not s.marks[literal]:
            s.draft.push_back(literal)
    hint(s, marked)
    hint(s, other)
    return add(s)


def clashes_outside(s: Store, partner: cython.int, pivot: cython.int) -> cython.bint:
    """Whether a clause clashes with the marked one on another variable outer to the pivot."""
    literals = literals_of(s, partner)
    s.ticks += 1 + (size_of(s, partner) >> SCAN_SHIFT)
    for index in range(size_of(s, partner)):
        negated = literals[index] ^ 1
        if s.marks[negated] and negated != pivot and is_outer(s.prefix, negated, pivot):
            return True
    return False


def clashes_with_huge(
    s: Store, first: cython.int, second: cython.int, pivot: cython.int
) -> cython.bint:
    """Likewise without marks: the shorter clause's literals are looked up in occurrence lists."""
    if size_of(s, first) > size_of(s, second):
        first, second = second, first
    for index in range(size_of(s, first) if can_afford(s, first) else 0):
        negated = literals_of(s, first)[index] ^ 1
        s.ticks += 1
        if negated >> 1 == pivot >> 1 or not is_outer(s.prefix, negated, pivot):
            continue
        if s.frequencies[negated] <= LONG:
            for clause in occurrences(s, negated)[0]:
                if clause == second:
                    return True
        elif can_afford(s, second) and holds(s, second, negated):
            return True
    return False


def copy_to_draft(
    s: Store, clause: cython.int, old: cython.int, replacement: cython.int
) -> cython.int:
    """Append `replacement` unless it is 0, and then the clause's literals other than `old`."""
    if replacement:
        s.draft.push_back(replacement)
    for index in range(size_of(s, clause)):
        if literals_of(s, clause)[index] != old:
            s.draft.push_back(literals_of(s, clause)[index])
    return 0
