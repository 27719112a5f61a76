# cython: infer_types=True
"""Blocked clauses and blocked universal literals.

A literal is blocked in a clause if every resolvent on it is a tautology on an outer variable. An
existential one makes the clause redundant, and a universal one can leave the clause.

Both shrink the formula without adding anything, and often make literals pure. They run in every
round, on the variables whose clauses have changed.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.counters import (
    BLOCKED_ELIMINATION,
    BLOCKED_LITERALS,
)
from cython.cimports.qsolve.preprocessing.store.prefix import is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    FOR_BLOCKED_LITERALS,
    FOR_BLOCKING,
    HUGE,
    Store,
    can_afford,
    drop,
    forget,
    is_pinned,
    is_removable,
    mark,
    may_go_on,
    occurrences,
    size_of,
    take_queue,
    touch,
)
from cython.cimports.qsolve.preprocessing.techniques.resolution import (
    clashes_outside,
    clashes_with_huge,
)


def eliminate_blocked(s: Store, universals: cython.bint) -> cython.int:
    queue = FOR_BLOCKED_LITERALS if universals else FOR_BLOCKING
    batch = cython.declare(vector[cython.int])
    clauses = cython.declare(vector[cython.int])
    while may_go_on(s) and take_queue(s, queue, cython.address(batch)):
        for index in batch:
            pulse(s)
            if is_universal(s.prefix, 2 * index) != universals or is_pinned(s, 2 * index):
                continue
            for literal in range(2 * index, 2 * index + 2):
                copy(clauses, occurrences(s, literal)[0])
                for clause in clauses:
                    if not may_go_on(s):
                        touch(s, literal)
                        break
                    spend(s, 2 * size_of(s, clause) if size_of(s, clause) <= HUGE else 2)
                    if not is_removable(s, clause) or not is_blocked(s, clause, literal):
                        continue
                    if not universals:
                        forget(s, clause, literal)
                    elif can_afford(s, clause):
                        drop(s, clause, literal, ord("u"))
                    else:
                        continue
                    s.counts[BLOCKED_LITERALS if universals else BLOCKED_ELIMINATION] += 1
    return 0


def is_blocked(s: Store, clause: cython.int, literal: cython.int) -> cython.bint:
    """A partner that does not clash moves to the front of its list, to be met first next time."""
    partners = occurrences(s, literal ^ 1)
    s.ticks -= partners.size()  # only those looked at count
    is_marked: cython.bint = size_of(s, clause) <= HUGE
    if is_marked:
        mark(s, clause, 1)
    place: cython.size_t = 0
    while place < partners.size() and (
        clashes_outside(s, partners[0][place], literal)
        if is_marked and size_of(s, partners[0][place]) <= HUGE
        else clashes_with_huge(s, clause, partners[0][place], literal)
    ):
        place += 1
    if is_marked:
        mark(s, clause, 0)
    if place == partners.size():
        return True
    witness: cython.int = partners[0][place]
    partners[0][place] = partners[0][0]
    partners[0][0] = witness
    return False
