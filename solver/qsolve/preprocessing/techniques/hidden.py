# cython: infer_types=True
"""Tautology, subsumed and blocked clause elimination with hidden and covered literals.

A *hidden* literal of a clause is one that propagation falsifies once the clause is false. If that
ends in a conflict, the extended clause is a tautology or subsumed. A *covered* literal is an outer
one that all non-tautological partners of one existential literal share. Covered literals really
are added, one proof step for each group, so a clause is first extended on trial.

This finds redundant clauses that plain blocking misses, at the cost of a propagation for each. So
it follows the eliminations of a round, and tries a clause again only once that has changed.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.counters import (
    COVERED_LITERALS,
    HIDDEN_LITERALS,
)
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer, is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    TRIED_HIDDEN,
    Store,
    add,
    can_afford,
    forget,
    hint,
    hint_partner,
    is_pinned,
    is_removable,
    literals_of,
    mark,
    may_go_on,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.hidden import BLOCKS, COVERS, NOTHING
from cython.cimports.qsolve.preprocessing.techniques.propagation import (
    Propagator,
    assume,
    assume_negation,
    explain,
    propagate,
    restart,
    true_outer_literal,
)

# Round limits on the work for one clause, so that the budget reaches many. A pivot with more
# partners is unlikely to block the clause, or to cover a literal.
TICKS_PER_CLAUSE = cython.declare(cython.int, 2000)
MOST_PARTNERS = cython.declare(cython.int, 100)
LONGEST_EXTENSION = cython.declare(cython.size_t, 100)
REPLAY_FACTOR = cython.declare(cython.int, 4)  # of the ticks: ample for all that the trial found


def eliminate_extended_clauses(s: Store, p: Propagator) -> cython.int:
    literals = cython.declare(vector[cython.int])
    for clause in range(s.clauses.size() - 1, 0, -1):
        if not may_go_on(s):
            break
        if not is_removable(s, clause) or s.clauses[clause].flags & TRIED_HIDDEN:
            continue
        s.clauses[clause].flags |= TRIED_HIDDEN
        if extend(s, p, clause, False, cython.address(literals)):
            extend(s, p, clause, True, cython.address(literals))
    return 0


def extend(
    s: Store,
    p: Propagator,
    clause: cython.int,
    acting: cython.bint,
    literals: cython.pointer[vector[cython.int]],
) -> cython.int:
    """Whether the clause can be extended until it is redundant. If `acting`, it is removed."""
    restart(s, p, clause, 0x7FFFFFFF, 0)
    assume_negation(s, p, clause, 0)
    literals.assign(literals_of(s, clause), literals_of(s, clause) + size_of(s, clause))
    technique = HIDDEN_LITERALS if s.enabled[HIDDEN_LITERALS] else COVERED_LITERALS
    allowance: cython.longlong = TICKS_PER_CLAUSE if s.enabled[HIDDEN_LITERALS] else -1
    if acting:
        allowance *= REPLAY_FACTOR
    place: cython.size_t = 0
    while True:
        before = s.ticks
        p.limit = s.ticks + allowance
        conflict = propagate(s, p)
        allowance -= s.ticks - before
        if conflict:
            if acting:
                explain(s, p, conflict)
                forget(s, clause, 0)
                s.counts[technique] += 1
            return True

        known = literals.size()
        outcome: cython.int = NOTHING
        while outcome == NOTHING and place < known:
            pivot: cython.int = literals[0][place]
            place += 1
            outcome = intersect_partners(s, p, pivot, literals)
            pulse(s)
        if outcome == NOTHING:
            return False
        if outcome == BLOCKS:
            if acting:
                forget_extended(s, p, clause, pivot, 0)
                s.counts[technique] += 1
            return True

        technique = COVERED_LITERALS
        if acting:
            copy(s.draft, literals[0])
            hint(s, clause)
            p.ignored = add(s)
            forget_extended(s, p, clause, pivot, p.ignored)
            clause = p.ignored
        for index in range(known, literals.size()):
            assume(p, literals[0][index] ^ 1, 0)
        place = 0


def intersect_partners(
    s: Store, p: Propagator, pivot: cython.int, literals: cython.pointer[vector[cython.int]]
) -> cython.int:
    """See whether the pivot blocks the extended clause, or else append what it covers."""
    if (
        is_universal(s.prefix, pivot)
        or is_pinned(s, pivot)
        or s.frequencies[pivot ^ 1] > MOST_PARTNERS
    ):
        return NOTHING
    known = literals.size()
    first: cython.bint = True
    for partner in occurrences(s, pivot ^ 1)[0]:
        if not can_afford(s, partner):
            literals.resize(known)
            return NOTHING
        if true_outer_literal(s, p, partner, pivot):
            continue
        if not first:
            mark(s, partner, 1)
            for place in range(literals.size() - 1, known - 1, -1):
                if not s.marks[literals[0][place]]:
                    literals[0][place] = literals.back()
                    literals.pop_back()
            mark(s, partner, 0)
        elif s.enabled[COVERED_LITERALS] and known < LONGEST_EXTENSION:
            for index in range(size_of(s, partner)):
                literal = literals_of(s, partner)[index]
                unassigned: cython.bint = not p.holds[literal] and not p.holds[literal ^ 1]
                if unassigned and is_outer(s.prefix, literal, pivot):
                    literals.push_back(literal)
        first = False
        s.ticks += 2 * size_of(s, partner)
        if literals.size() == known:
            return NOTHING
    return BLOCKS if first else COVERS


def forget_extended(
    s: Store, p: Propagator, clause: cython.int, pivot: cython.int, successor: cython.int
) -> cython.int:
    """Each outer resolvent is a hidden tautology, or is subsumed by the clause's successor."""
    for partner in occurrences(s, pivot ^ 1)[0]:
        literal = true_outer_literal(s, p, partner, pivot)
        if not literal:
            hint_partner(s, partner)
            hint(s, successor)
        elif p.reasons[literal >> 1]:
            hint_partner(s, partner)
            explain(s, p, p.reasons[literal >> 1])
    return forget(s, clause, pivot)
