# cython: infer_types=True
"""Which existentials an expansion of a universal has to copy, by resolution paths.

A resolution path leads from clause to clause through complementary literals that depend on the
universal, and never leaves a clause by the variable it came in by. An existential on a path from
the universal's one sign to its other must be copied. The proof drops the universal by extended
reduction, which needs that no path joins the two copies; so the clauses of a copied variable start
paths for both signs in their turn. Without this scheme, all that is connected gets copied.

Fewer copies let expansion go further. The paths are followed for each candidate of an expansion,
and in a DQBF to find the dependencies that can be ended.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.preprocessing.store.counters import RESOLUTION_PATHS
from cython.cimports.qsolve.preprocessing.store.prefix import depends_on
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    holds,
    literals_of,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.resolution_paths import ALL_WAYS, DEPENDENT


@cython.cclass
class Paths:
    pass


def find_dependents(s: Store, p: Paths, universal: cython.int, most_growth: int64_t) -> cython.int:
    """Fill in the result, or return false as soon as the growth is sure to be greater."""
    start(s, p, universal, True)
    followed: cython.size_t = 0
    copied: cython.size_t = 0
    while p.growth <= most_growth:
        if copied < p.dependents.size():
            for literal in range(2 * p.dependents[copied], 2 * p.dependents[copied] + 2):
                for clause in occurrences(s, literal)[0]:
                    affect(s, p, clause)
            copied += 1
        elif followed < p.arrivals.size():
            follow(s, p, p.arrivals[followed])
            followed += 1
        else:
            return True
        spend(s, 2)
    return False


def follow_paths(s: Store, p: Paths, universal: cython.int) -> cython.int:
    """Follow the paths of the formula as it is, without any copies, for `is_on_path`."""
    start(s, p, universal, False)
    followed: cython.size_t = 0
    while followed < p.arrivals.size():
        follow(s, p, p.arrivals[followed])
        followed += 1
    return 0


def is_on_path(p: Paths, literal: cython.int) -> cython.bint:
    own, other = p.reached[literal], p.reached[literal ^ 1]
    return (own & other >> 1 | other & own >> 1) & 1


def start(s: Store, p: Paths, universal: cython.int, copying: cython.bint) -> cython.int:
    reset(p)
    p.reached.resize(s.marks.size())
    p.entries.resize(max(p.entries.size(), 2 * s.clauses.size()))
    p.is_affected.resize(max(p.is_affected.size(), s.clauses.size()))
    p.universal, p.copying = universal, copying
    for sign in range(2):
        for clause in occurrences(s, universal ^ sign)[0]:
            enter(s, p, clause, 0, sign)
    return 0


def follow(s: Store, p: Paths, arrival: cython.int) -> cython.int:
    if not p.reached[arrival >> 1] & DEPENDENT:
        for clause in occurrences(s, arrival >> 1 ^ 1)[0]:
            enter(s, p, clause, arrival >> 1 ^ 1, arrival & 1)
    return spend(s, 2)


def reset(p: Paths) -> cython.void:
    for arrival in p.arrivals:
        p.reached[arrival >> 1] = p.reached[arrival >> 1 ^ 1] = 0
    for index in p.entered:
        p.entries[index] = 0
    for clause in p.affected:
        p.is_affected[clause] = False
    p.arrivals.clear()
    p.entered.clear()
    p.affected.clear()
    p.dependents.clear()
    p.growth = 0


def enter(
    s: Store, p: Paths, clause: cython.int, entry: cython.int, sign: cython.int
) -> cython.int:
    """Come into a clause by a literal, or start in it if that is 0, and go on by the others."""
    earlier: cython.int = p.entries[2 * clause + sign]
    if earlier == ALL_WAYS or (earlier and earlier == entry):
        return 0
    p.entries[2 * clause + sign] = ALL_WAYS if earlier or not entry else entry
    if earlier:
        return reach(s, p, earlier, sign)
    p.entered.push_back(2 * clause + sign)
    for index in range(size_of(s, clause)):
        if literals_of(s, clause)[index] != entry:
            reach(s, p, literals_of(s, clause)[index], sign)
    s.ticks += size_of(s, clause)
    return 0


def reach(s: Store, p: Paths, literal: cython.int, sign: cython.int) -> cython.int:
    if p.reached[literal] & (1 << sign | DEPENDENT) or not depends_on(
        s.prefix, literal, p.universal
    ):
        return 0
    p.reached[literal] |= 1 << sign
    p.arrivals.push_back(2 * literal + sign)
    if p.copying and (is_on_path(p, literal) or not s.enabled[RESOLUTION_PATHS]):
        p.reached[literal] |= DEPENDENT
        p.reached[literal ^ 1] |= DEPENDENT
        p.dependents.push_back(literal >> 1)
    return 0


def affect(s: Store, p: Paths, clause: cython.int) -> cython.int:
    if p.is_affected[clause]:
        return 0
    p.is_affected[clause] = True
    p.affected.push_back(clause)
    if not holds(s, clause, p.universal) and not holds(s, clause, p.universal ^ 1):
        p.growth += size_of(s, clause)
        enter(s, p, clause, 0, 0)
        enter(s, p, clause, 0, 1)
    return 0
