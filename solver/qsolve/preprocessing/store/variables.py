# cython: infer_types=True
"""The proof steps that change the store's prefix: new variables, and ended dependencies."""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.dependency_sets import list_difference
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.preprocessing.store.journal import commit
from cython.cimports.qsolve.preprocessing.store.prefix import (
    append_innermost,
    append_twin,
    rank,
    remove_dependency,
)
from cython.cimports.qsolve.preprocessing.store.store import Store, grow, named, occurrences, touch
from cython.cimports.qsolve.preprocessing.store.variables import SHORT_LIST

LISTING_TICKS = cython.declare(int64_t, 16)  # for each universal past a short list


def new_variable(s: Store, twin: cython.int) -> cython.int:
    """A literal of a fresh existential, with the sign and dependencies of the literal `twin`."""
    append_twin(s.prefix, twin)
    return declare(s) ^ (twin & 1)


def new_innermost(s: Store, twin: cython.int) -> cython.int:
    """Likewise, but in a DQBF, and depending on every universal."""
    append_innermost(s.prefix)
    return declare(s) ^ (twin & 1)


def declare(s: Store) -> cython.int:
    """Name the prefix's newest variable, and return its positive literal."""
    name: cython.int
    with cython.gil:
        name = next(s.fresh_names)
    literal = 2 * grow(s, name)
    s.journal.numbers.push_back(name)
    universals = cython.declare(vector[cython.int])
    if s.prefix.linear:
        s.journal.numbers.push_back(rank(s.prefix, literal))
    else:
        list_difference(s.prefix, literal >> 1, 0, cython.address(universals))
        for universal in universals:
            s.journal.numbers.push_back(s.names[universal])
    commit(s.journal, ord("n") if s.prefix.linear else ord("v"))
    if universals.size() > SHORT_LIST:
        spend(s, LISTING_TICKS * (universals.size() - SHORT_LIST))
    return literal


def restrict(s: Store, literal: cython.int, universal: cython.int) -> cython.int:
    """End a dependency: by the hinted equivalence, or as all its clauses hold that universal."""
    s.journal.numbers.push_back(named(s, universal))
    s.journal.numbers.push_back(s.names[literal >> 1])
    commit(s.journal, ord("i"))
    remove_dependency(s.prefix, literal, universal)
    for sign in range(2):  # these may have become reducible
        for clause in occurrences(s, literal ^ sign)[0]:
            s.unsettled.push_back(clause)
    s.changes += 1
    return touch(s, literal)
