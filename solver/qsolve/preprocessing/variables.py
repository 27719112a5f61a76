# cython: infer_types=True
"""The proof steps that change the store's prefix: new variables, and ended dependencies."""

import cython
from cython.cimports.qsolve.preprocessing.journal import commit
from cython.cimports.qsolve.preprocessing.prefix import (
    append_twin,
    depends_on,
    rank,
    set_dependency,
)
from cython.cimports.qsolve.preprocessing.store import Store, grow, named, occurrences, touch


def new_variable(s: Store, twin: cython.int) -> cython.int:
    """A literal of a fresh existential, with the sign and dependencies of the literal `twin`."""
    append_twin(s.prefix, twin)
    return declare(s) ^ (twin & 1)


def new_innermost(s: Store, twin: cython.int) -> cython.int:
    """Likewise, but in a DQBF, and depending on every universal."""
    append_twin(s.prefix, twin)
    for universal in s.prefix.universals:
        if universal:
            set_dependency(s.prefix, 2 * s.names.size(), 2 * universal, True)
    return declare(s) ^ (twin & 1)


def declare(s: Store) -> cython.int:
    """Name the prefix's newest variable, and return its positive literal."""
    name: cython.int
    with cython.gil:
        name = next(s.fresh_names)
    literal = 2 * grow(s, name)
    s.journal.numbers.push_back(name)
    if s.prefix.linear:
        s.journal.numbers.push_back(rank(s.prefix, literal))
    else:
        for universal in s.prefix.universals:
            if universal and depends_on(s.prefix, literal, 2 * universal):
                s.journal.numbers.push_back(s.names[universal])
    commit(s.journal, ord("n") if s.prefix.linear else ord("v"))
    return literal


def restrict(s: Store, literal: cython.int, universal: cython.int) -> cython.int:
    """End a dependency: by the hinted equivalence, or as all its clauses hold that universal."""
    s.journal.numbers.push_back(named(s, universal))
    s.journal.numbers.push_back(s.names[literal >> 1])
    commit(s.journal, ord("i"))
    set_dependency(s.prefix, literal, universal, False)
    for sign in range(2):  # these may have become reducible
        for clause in occurrences(s, literal ^ sign)[0]:
            s.unsettled.push_back(clause)
    s.changes += 1
    return touch(s, literal)
