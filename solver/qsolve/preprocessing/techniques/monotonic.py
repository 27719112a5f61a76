# cython: infer_types=True
"""Effectively depth-monotonic variables (Van Gelder, CP 2012), which resolution can eliminate.

A clause is *deep* if it holds a literal inner to the variable. For one sign of the variable, every
deep clause must be depth-nondecisive: each of its resolvents is a tautology on an outer variable,
or is subsumed by a clause that is not deep. Such a clause is QRAT, so it goes first, and what is
left of that sign is what elimination needs.

This lets elimination reach past the innermost block. It is asked for each variable further out that
is no gate's output.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    can_afford,
    forget,
    hint,
    hint_partner,
    literals_of,
    mark,
    occurrences,
    pay_if_long,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.resolution import clashes_outside

# Lists are searched for a subsuming clause once for each resolvent, so longer ones are skipped.
MOST_OCCURRENCES = cython.declare(cython.int, 100)
IN_PARTNER = cython.declare(cython.char, 2)  # a bit of the marks


def is_depth_monotonic(
    s: Store, literal: cython.int, deep: cython.pointer[vector[cython.int]]
) -> cython.int:
    """Whether all deep clauses with this literal are nondecisive. They are listed in `deep`."""
    for clause in occurrences(s, literal)[0]:
        pulse(s)
        if not is_shallow(s, clause, literal):
            if not is_nondecisive(s, clause, literal, False):
                return False
            deep.push_back(clause)
    return True


def remove_deep_clauses(
    s: Store, literal: cython.int, deep: cython.pointer[vector[cython.int]]
) -> cython.int:
    """Forgetting only shortens occurrence lists, so each is still nondecisive in its turn."""
    for clause in deep[0]:
        is_nondecisive(s, clause, literal, True)
        forget(s, clause, literal)
    return 0


def is_shallow(s: Store, clause: cython.int, literal: cython.int) -> cython.bint:
    index: cython.int = 0
    while index < size_of(s, clause) and is_outer(s.prefix, literals_of(s, clause)[index], literal):
        index += 1
    return index == size_of(s, clause)


def is_nondecisive(
    s: Store, clause: cython.int, literal: cython.int, hinting: cython.bint
) -> cython.int:
    mark(s, clause, 1)
    nondecisive: cython.bint = True
    for partner in occurrences(s, literal ^ 1)[0]:
        if not hinting and not (can_afford(s, clause) and can_afford(s, partner)):
            nondecisive = False
            break
        if clashes_outside(s, partner, literal):
            continue
        subsumer = find_subsumer(s, clause, partner, literal)
        if not subsumer:
            nondecisive = False
            break
        if hinting:
            hint_partner(s, partner)
            hint(s, subsumer)
    mark(s, clause, 0)
    return nondecisive


def find_subsumer(
    s: Store, clause: cython.int, partner: cython.int, literal: cython.int
) -> cython.int:
    """A clause of outer literals, each in the marked clause or, bar the pivot, in its partner."""
    pay_if_long(s, clause)
    pay_if_long(s, partner)
    for index in range(size_of(s, partner)):
        if literals_of(s, partner)[index] != literal ^ 1:
            s.marks[literals_of(s, partner)[index]] |= IN_PARTNER
    signature = s.clauses[clause].signature | s.clauses[partner].signature
    found: cython.int = 0
    for side in range(2):
        source = partner if side else clause
        for index in range(size_of(s, source)):
            member = literals_of(s, source)[index]
            if found or not s.marks[member] or s.frequencies[member] > MOST_OCCURRENCES:
                continue
            for candidate in occurrences(s, member)[0]:
                if s.clauses[candidate].signature & ~signature:
                    continue
                place: cython.int = 0
                while place < size_of(s, candidate) and s.marks[literals_of(s, candidate)[place]]:
                    place += 1
                s.ticks += place
                if place == size_of(s, candidate) and is_shallow(s, candidate, literal):
                    found = candidate
    for index in range(size_of(s, partner)):
        s.marks[literals_of(s, partner)[index]] &= ~IN_PARTNER
    return found
