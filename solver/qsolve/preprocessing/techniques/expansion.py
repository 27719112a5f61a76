# cython: infer_types=True
"""Expands a variable u of the innermost universal block.

Each dependent existential gets a copy, defined to equal it when u is false. Its clauses are split
into one over the copies that holds u, and one over the originals that holds -u. Without the
definitions no resolution path then joins the two signs, and extended reduction drops u.

Each expansion may double the formula, but once no universal is left a SAT solver can finish. So it
comes after all else, a variable at a time, for as long as the growth allows.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.counters import EXPANSION, RESOLUTION_PATHS
from cython.cimports.qsolve.preprocessing.store.prefix import is_innermost, is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    add,
    drop,
    forget,
    hint,
    holds,
    is_pinned,
    literals_of,
    occurrences,
    occurs,
    size_of,
)
from cython.cimports.qsolve.preprocessing.store.variables import new_variable
from cython.cimports.qsolve.preprocessing.techniques.resolution import copy_to_draft
from cython.cimports.qsolve.preprocessing.techniques.resolution_paths import (
    DEPENDENT,
    Paths,
    find_dependents,
)

# So many are measured anew for each choice. Each may take a pass over the whole formula.
MOST_CANDIDATES = cython.declare(cython.size_t, 8)


@cython.cclass
class Expander:
    def __init__(self) -> None:
        self.paths = Paths()


def expand_cheapest(s: Store, x: Expander, most_growth: int64_t) -> cython.int:
    """Returns whether some variable could be expanded by adding at most so many literals."""
    universal = choose_universal(s, x, most_growth)
    if universal:
        expand(s, x, universal)
    return universal != 0


def choose_universal(s: Store, x: Expander, most_growth: int64_t) -> cython.int:
    """Measure the variables that were cheapest before, and the frequent ones first among equals."""
    x.estimates.resize(s.names.size())
    x.ranking.clear()
    for index in s.variables:
        pulse(s)
        if (
            is_universal(s.prefix, 2 * index)
            and is_innermost(s.prefix, 2 * index)
            and occurs(s, index)
            and not is_pinned(s, 2 * index)
        ):
            x.ranking.push_back(min(x.estimates[index], 0x7FFFFFFF) << 32 | index)
    sort(x.ranking.begin(), x.ranking.end())
    best: cython.int = 0
    for place in range(x.ranking.size()):
        if (best and place >= MOST_CANDIDATES) or s.ticks > s.limit or most_growth < 0:
            break
        index = x.ranking[place] & 0x7FFFFFFF
        if find_dependents(s, x.paths, 2 * index, most_growth):
            best = 2 * index
            most_growth = x.paths.growth - 1
        x.estimates[index] = x.paths.growth
    return best


def expand(s: Store, x: Expander, universal: cython.int) -> cython.int:
    find_dependents(s, x.paths, universal, 1 << 62)
    copy_dependents(s, x, universal, cython.address(x.paths.affected))
    clauses = cython.declare(vector[cython.int])
    for sign in range(2):
        copy(clauses, occurrences(s, universal ^ sign)[0])
        for clause in clauses:
            drop(s, clause, universal ^ sign, ord("u") if sign else ord("x"))
    s.counts[EXPANSION] += 1
    for arrival in x.paths.arrivals:
        s.counts[RESOLUTION_PATHS] += not x.paths.reached[arrival >> 1] & DEPENDENT
    return 0


def copy_dependents(
    s: Store, x: Expander, universal: cython.int, affected: cython.pointer[vector[cython.int]]
) -> cython.int:
    """Copy the variables in `paths.dependents` and split their clauses; the universal stays."""
    x.copies.resize(s.marks.size())
    x.links.resize(s.marks.size())
    for index in x.paths.dependents:
        twin = new_variable(s, 2 * index)
        for sign in range(2):
            x.copies[2 * index + sign] = twin ^ sign
            s.draft.push_back(twin ^ sign ^ 1)
            s.draft.push_back(universal)
            s.draft.push_back(2 * index + sign)
            x.links[2 * index + sign] = add(s)
    for clause in affected[0]:
        if not holds(s, clause, universal ^ 1):
            split_clause(s, x, clause, universal)
    for index in x.paths.dependents:
        for literal in range(2 * index, 2 * index + 2):
            forget(s, x.links[literal], literal)
            x.copies[literal] = 0
    return 0


def split_clause(s: Store, x: Expander, clause: cython.int, universal: cython.int) -> cython.int:
    s.draft.push_back(universal)
    for index in range(size_of(s, clause)):
        literal = literals_of(s, clause)[index]
        if literal != universal:
            s.draft.push_back(x.copies[literal] if x.copies[literal] else literal)
    hint_links(s, x, clause, 1)
    hint(s, clause)
    twin = add(s)
    if not holds(s, clause, universal):
        copy_to_draft(s, clause, 0, universal ^ 1)
        hint(s, clause)
        original = add(s)
        hint(s, original)
    hint_links(s, x, clause, 0)
    hint(s, twin)
    return forget(s, clause, 0)


def hint_links(s: Store, x: Expander, clause: cython.int, negate: cython.int) -> cython.int:
    """Carry the falsity of the clause's literals over to their copies, or back if `negate`."""
    for index in range(size_of(s, clause)):
        if x.copies[literals_of(s, clause)[index]]:
            hint(s, x.links[literals_of(s, clause)[index] ^ negate])
    return 0
