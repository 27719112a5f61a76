# cython: infer_types=True
"""Universal reduction: a universal literal goes if nothing in its clause depends on it.

The universal player can always falsify it. `simplify` reduces each new or shortened clause first,
since that may make it a unit, or empty.
"""

import cython
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.preprocessing.store.counters import REDUCTION
from cython.cimports.qsolve.preprocessing.store.prefix import depends_on, is_universal, rank
from cython.cimports.qsolve.preprocessing.store.store import (
    LONG,
    Store,
    drop_at,
    is_pinned,
    literals_of,
    refresh,
    size_of,
)


def reduce_clause(s: Store, clause: cython.int) -> cython.int:
    literals, size = literals_of(s, clause), size_of(s, clause)
    dependent: cython.int = 0  # in a QBF, it saves every universal that any literal saves
    for index in range(size):
        literal = literals[index]
        if not is_universal(s.prefix, literal) and (
            not dependent or rank(s.prefix, literal) > rank(s.prefix, dependent)
        ):
            dependent = literal
    for index in range(size - 1, -1, -1):
        literal = literals[index]
        if not is_universal(s.prefix, literal) or is_pinned(s, literal):
            continue
        if dependent and depends_on(s.prefix, dependent, literal):
            continue
        if dependent and not s.prefix.linear:
            other = find_dependent(s, clause, literal)
            if other:
                dependent = other
                continue
        drop_at(s, clause, index, ord("r"))
        s.counts[REDUCTION] += 1
        pulse(s)
    return refresh(s, clause) if size_of(s, clause) < size else 0


def find_dependent(s: Store, clause: cython.int, universal: cython.int) -> cython.int:
    """A literal of the clause that depends on the universal, or 0."""
    for index in range(size_of(s, clause)):
        if depends_on(s.prefix, literals_of(s, clause)[index], universal):
            return literals_of(s, clause)[index]
        if index > LONG:
            spend(s, 1)
    return 0
