# cython: infer_types=True
"""Takes universals out of a DQBF's dependency sets, until those form a chain and it is a QBF.

Most engines need a QBF. Ending a dependency that no resolution path uses is free, so that is tried
first; ending any other doubles the variable's copies. Both run after simplification, if the sets
still form no chain.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.base.vectors import copy, start_with
from cython.cimports.qsolve.preprocessing.store.counters import (
    DEPENDENCY_EXPANSIONS,
    PSEUDO_DEPENDENCIES,
)
from cython.cimports.qsolve.preprocessing.store.journal import commit
from cython.cimports.qsolve.preprocessing.store.prefix import (
    depends_on,
    make_linear,
    remove_dependency,
)
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    add,
    forget,
    hint,
    is_gone,
    named,
    occurrences,
    occurs,
    size_of,
    tidy,
    touch,
)
from cython.cimports.qsolve.preprocessing.store.variables import SHORT_LIST, new_innermost, restrict
from cython.cimports.qsolve.preprocessing.techniques.expansion import Expander, copy_dependents
from cython.cimports.qsolve.preprocessing.techniques.resolution import copy_to_draft
from cython.cimports.qsolve.preprocessing.techniques.resolution_paths import (
    Paths,
    follow_paths,
    is_on_path,
    reset,
)

MOST_SPLITS = cython.declare(cython.int, 30)  # more make more copies than there can be universals


def remove_pseudo_dependencies(
    s: Store,
    p: Paths,
    universal: cython.int,
    candidates: cython.pointer[cython.const[vector[cython.int]]],
) -> cython.int:
    """Free those of the candidates that lie on no resolution path between the universal's signs."""
    follow_paths(s, p, universal)
    for place in range(candidates.size()):
        literal = 2 * candidates[0][place]
        if (
            occurs(s, literal >> 1)
            and depends_on(s.prefix, literal, universal)
            and not is_on_path(p, literal)
        ):
            if s.journal.numbers.empty():
                s.journal.numbers.push_back(named(s, universal))
            s.journal.numbers.push_back(named(s, literal))
            remove_dependency(s.prefix, literal, universal)
            touch(s, literal)
            s.counts[PSEUDO_DEPENDENCIES] += 1
    if not s.journal.numbers.empty():
        commit(s.journal, ord("i"))
        s.changes += 1
        for sign in range(2):  # these may have become reducible
            for clause in occurrences(s, universal ^ sign)[0]:
                s.unsettled.push_back(clause)
    return spend(s, candidates.size())


def eliminate_dependencies(
    s: Store,
    x: Expander,
    index: cython.int,
    universals: cython.pointer[cython.const[vector[cython.int]]],
) -> cython.int:
    """Replace an existential by one copy for each assignment of these universals."""
    if is_worth_isolating(s, index, universals.size()):
        isolate(s, 2 * index)
    affected = cython.declare(vector[cython.int])
    copies = cython.declare(vector[cython.int])
    start_with(copies, index)
    for place in range(universals.size()):
        universal = 2 * universals[0][place]
        for old in range(copies.size()):
            literal = 2 * copies[old]
            reset(x.paths)
            start_with(x.paths.dependents, literal >> 1)
            for sign in range(2):
                for clause in occurrences(s, literal ^ sign)[0]:
                    affected.push_back(clause)
            copy_dependents(s, x, universal, cython.address(affected))
            affected.clear()
            copies.push_back(s.names.size() - 1)
            restrict(s, 2 * copies.back(), universal)
            restrict(s, literal, universal ^ 1)
        s.counts[DEPENDENCY_EXPANSIONS] += 1
    return 0


def is_worth_isolating(s: Store, index: cython.int, splits: cython.int) -> cython.bint:
    """Not if copying all its clauses takes less room than to list the universals for a twin."""
    room: int64_t = cython.cast(int64_t, s.prefix.universals.size()) - SHORT_LIST
    if room <= 0 or splits > MOST_SPLITS:
        return True
    room >>= splits
    for sign in range(2):
        for clause in occurrences(s, 2 * index + sign)[0]:
            room -= size_of(s, clause)
    return room <= 0


def isolate(s: Store, literal: cython.int) -> cython.int:
    """Hand a variable's clauses to an innermost twin, so that its copies need two clauses each."""
    twin = new_innermost(s, literal)
    clauses = cython.declare(vector[cython.int])
    links = cython.declare(vector[cython.int])
    for sign in range(2):
        s.draft.push_back(twin ^ sign)
        s.draft.push_back(literal ^ sign ^ 1)
        links.push_back(add(s))
    for sign in range(2):
        copy(clauses, occurrences(s, literal ^ sign)[0])
        for clause in clauses:
            if clause != links[1 - sign]:
                copy_to_draft(s, clause, literal ^ sign, twin ^ sign)
                hint(s, links[sign])
                hint(s, clause)
                moved = add(s)
                hint(s, links[1 - sign])
                hint(s, moved)
                forget(s, clause, 0)
    return 0


def linearize(s: Store) -> cython.int:
    """Go on with the QBF. The sets must form a chain, unless the empty clause makes them moot."""
    empty: cython.int = 0
    for clause in range(s.clauses.size() if s.refuted else 0):
        if not is_gone(s, clause) and not size_of(s, clause):
            empty = clause
    for clause in range(s.clauses.size() if s.refuted else 0):
        if not is_gone(s, clause) and clause != empty:
            hint(s, empty)
            forget(s, clause, 0)
    tidy(s)
    make_linear(s.prefix, cython.address(s.variables))
    commit(s.journal, ord("q"))
    s.changes += 1
    for index in s.variables:
        touch(s, 2 * index)
    return 0
