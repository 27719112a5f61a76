# cython: infer_types=True
"""QRAT and QRAT+ elimination of clauses and of universal literals (Lonsing and Egly, IJCAR 2018).

A clause has QRAT on a pivot if propagation refutes the negation of each of its outer resolvents.
QRAT+ lets that propagation reduce the universals that are inner to the whole clause. Neither it nor
QRAT on a universal is used on a DQBF.

This goes beyond blocking, but takes a propagation for each partner. So it runs once, on what the
cheaper techniques have left.
"""

import cython
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.preprocessing.store.counters import (
    QRAT_CLAUSES,
    QRAT_LITERALS,
    QRAT_PLUS,
)
from cython.cimports.qsolve.preprocessing.store.prefix import deepest, is_outer, is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    LONG,
    TRIED_QRAT,
    Store,
    can_afford,
    drop,
    forget,
    hint_partner,
    is_pinned,
    is_removable,
    literals_of,
    may_go_on,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.propagation import (
    Propagator,
    assume,
    assume_negation,
    explain,
    propagate,
    restart,
    true_outer_literal,
    undo,
)

# Round limits, so that the budget reaches many clauses. A pivot needs a trial for each partner,
# and every one of them has to succeed.
TICKS_PER_TRIAL = cython.declare(cython.int, 4000)
MOST_PARTNERS = cython.declare(cython.int, 50)


def eliminate_by_qrat(s: Store, p: Propagator) -> cython.int:
    for clause in range(s.clauses.size() - 1, 0, -1):
        if not may_go_on(s):
            break
        if not is_removable(s, clause) or s.clauses[clause].flags & TRIED_QRAT:
            continue
        s.clauses[clause].flags |= TRIED_QRAT
        if s.enabled[QRAT_CLAUSES] and try_clause(s, p, clause):
            s.counts[QRAT_CLAUSES] += 1
            s.counts[QRAT_PLUS] += p.reduced
        elif s.enabled[QRAT_LITERALS]:
            try_literals(s, p, clause)
    return 0


def try_clause(s: Store, p: Propagator, clause: cython.int) -> cython.int:
    conflict = begin_trial(s, p, clause, 0)
    if conflict:
        explain(s, p, conflict)
        forget(s, clause, 0)
        return True
    for index in range(size_of(s, clause)):
        pivot = literals_of(s, clause)[index]
        if not is_universal(s.prefix, pivot) and has_qrat(s, p, pivot):
            forget(s, clause, pivot)
            return True
        if is_overdue(s, clause):
            break
    return False


def try_literals(s: Store, p: Propagator, clause: cython.int) -> cython.int:
    for index in range(size_of(s, clause) - 1, -1, -1):
        pivot = literals_of(s, clause)[index]
        if not is_universal(s.prefix, pivot) or s.frequencies[pivot ^ 1] > MOST_PARTNERS:
            continue
        if not can_afford(s, clause):
            break
        conflict = begin_trial(s, p, clause, pivot)
        if conflict:
            explain(s, p, conflict)
            drop(s, clause, pivot, ord("s"))
        elif s.prefix.linear and has_qrat(s, p, pivot):
            drop(s, clause, pivot, ord("u"))
        elif may_go_on(s):
            continue
        else:
            break
        s.counts[QRAT_LITERALS] += 1
        s.counts[QRAT_PLUS] += p.reduced
        if is_overdue(s, clause):
            break
    return 0


def is_overdue(s: Store, clause: cython.int) -> cython.int:
    """Whether to leave a clause unfinished. Only a long one can take much more than the budget."""
    pulse(s)
    return size_of(s, clause) > LONG and not may_go_on(s)


def begin_trial(s: Store, p: Propagator, clause: cython.int, spared: cython.int) -> cython.int:
    """Propagate the negated clause, less one literal. Returns a false clause, or 0."""
    restart(s, p, clause, 0x7FFFFFFF, TICKS_PER_TRIAL)
    assume_negation(s, p, clause, spared)
    if s.enabled[QRAT_PLUS]:
        p.abstraction = deepest(s.prefix, literals_of(s, clause), size_of(s, clause))
    return propagate(s, p)


def has_qrat(s: Store, p: Propagator, pivot: cython.int) -> cython.int:
    """If so, the hints for the step have been given."""
    if is_pinned(s, pivot) or s.frequencies[pivot ^ 1] > MOST_PARTNERS:
        return False
    p.reduced = False
    for partner in occurrences(s, pivot ^ 1)[0]:
        if not can_afford(s, partner):
            s.journal.hints.clear()
            return False
        literal = true_outer_literal(s, p, partner, pivot)
        if literal and p.reasons[literal >> 1]:
            hint_partner(s, partner)
            explain(s, p, p.reasons[literal >> 1])
        elif not literal and not refute_partner(s, p, partner, pivot):
            s.journal.hints.clear()
            return False
    return True


def refute_partner(s: Store, p: Propagator, partner: cython.int, pivot: cython.int) -> cython.int:
    length = p.trail.size()
    for index in range(size_of(s, partner)):
        literal = literals_of(s, partner)[index]
        if literal != pivot ^ 1 and not p.holds[literal ^ 1] and is_outer(s.prefix, literal, pivot):
            assume(p, literal ^ 1, 0)
    p.limit = s.ticks + TICKS_PER_TRIAL
    conflict = propagate(s, p)
    if conflict:
        hint_partner(s, partner)
        explain(s, p, conflict)
    undo(p, length)
    return conflict != 0
