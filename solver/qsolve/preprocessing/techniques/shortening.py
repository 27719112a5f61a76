# cython: infer_types=True
"""Takes a literal out of all clauses, because a unit clause denies it or it is a pure universal.

Dropping one literal costs the clause's length, here and in the checker. So in a long clause the
literal is only *doomed*. The clause loses all such literals in one pass, once they are half of it
or there is nothing else to propagate. A unit clause stays until then, since the proof cites it.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.store import (
    FROZEN,
    LONG,
    Store,
    add,
    drop,
    drop_at,
    forget,
    hint,
    is_gone,
    is_pinned,
    literals_of,
    occurrences,
    refresh,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.shortening import PURE

# For more false literals a new clause is written, which costs the checker only a few passes.
MOST_DROPS = cython.declare(cython.int, 8)


def remove_literal(s: Store, literal: cython.int, doom: cython.int) -> cython.int:
    """`doom` is PURE or the unit clause, which goes too."""
    clauses = cython.declare(vector[cython.int])
    copy(clauses, occurrences(s, literal)[0])
    waits: cython.bint = False
    for clause in clauses:
        if size_of(s, clause) <= LONG:
            if doom != PURE:
                hint(s, doom)
                hint(s, clause)
            drop(s, clause, literal, ord("u") if doom == PURE else ord("s"))
            continue
        if not waits:
            waits = True
            s.dooms.resize(s.marks.size())
            s.dooms[literal] = doom
            s.doomed.push_back(literal)
        s.doomed_counts.resize(max(s.doomed_counts.size(), s.clauses.size()))
        if not s.doomed_counts[clause]:
            s.waiting.push_back(clause)
        s.doomed_counts[clause] += 1
        if 2 * s.doomed_counts[clause] > size_of(s, clause):
            shorten(s, clause)
    return 0 if waits or doom == PURE else release_unit(s, doom)


def shorten_waiting(s: Store) -> cython.int:
    for clause in s.waiting:
        if s.doomed_counts[clause] and not is_gone(s, clause):
            shorten(s, clause)
        s.doomed_counts[clause] = 0
    s.waiting.clear()
    for literal in s.doomed:
        if s.dooms[literal] > 0 and not is_gone(s, s.dooms[literal]):
            release_unit(s, s.dooms[literal])
        s.dooms[literal] = 0
    s.doomed.clear()
    return 0


def shorten(s: Store, clause: cython.int) -> cython.int:
    s.doomed_counts[clause] = 0
    denied: cython.int = 0
    for index in range(size_of(s, clause) - 1, -1, -1):
        pulse(s)
        doom: cython.int = s.dooms[literals_of(s, clause)[index]]
        denied += doom > 0
        if doom == PURE:
            drop_at(s, clause, index, ord("u"))
    if denied > MOST_DROPS:
        return replace_by_rest(s, clause)
    for index in range(size_of(s, clause) - 1, -1, -1):
        doom = s.dooms[literals_of(s, clause)[index]]
        if doom:
            hint(s, doom)
            hint(s, clause)
            drop_at(s, clause, index, ord("s"))
    return refresh(s, clause)


def replace_by_rest(s: Store, clause: cython.int) -> cython.int:
    for index in range(size_of(s, clause)):
        literal = literals_of(s, clause)[index]
        if s.dooms[literal]:
            hint(s, s.dooms[literal])
        else:
            s.draft.push_back(literal)
    hint(s, clause)
    rest = add(s)
    s.clauses[rest].flags |= s.clauses[clause].flags & FROZEN
    hint(s, rest)
    return forget(s, clause, 0)


def release_unit(s: Store, unit: cython.int) -> cython.int:
    literal = literals_of(s, unit)[0]
    return 0 if is_pinned(s, literal) else forget(s, unit, literal)
