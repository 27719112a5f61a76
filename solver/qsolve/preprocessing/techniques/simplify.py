# cython: infer_types=True
"""The cheap techniques, which run to their fixpoint after every other change.

They only ever shrink the formula, and the costlier techniques then judge it by its true size.
"""

import cython
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.preprocessing.store.counters import (
    PURE_ELIMINATION,
    REDUCTION,
    SELF_SUBSUMPTION,
    SUBSUMPTION,
    UNITS,
)
from cython.cimports.qsolve.preprocessing.store.prefix import is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    FOR_PURITY,
    TO_SUBSUME,
    Store,
    is_gone,
    literals_of,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.pure import eliminate_pure_literals
from cython.cimports.qsolve.preprocessing.techniques.reduction import reduce_clause
from cython.cimports.qsolve.preprocessing.techniques.shortening import shorten_waiting
from cython.cimports.qsolve.preprocessing.techniques.subsumption import check_subsumption
from cython.cimports.qsolve.preprocessing.techniques.units import propagate_unit


def simplify(s: Store) -> cython.int:
    """Reduction, units and pure literals take linear time in all; subsumption obeys the budget."""
    while not s.refuted:
        pulse(s)
        if not s.unsettled.empty():
            clause: cython.int = s.unsettled.back()
            s.unsettled.pop_back()
            if s.enabled[REDUCTION] and not is_gone(s, clause):
                reduce_clause(s, clause)
            if not s.enabled[UNITS] or is_gone(s, clause) or size_of(s, clause) != 1:
                continue
            if not is_universal(s.prefix, literals_of(s, clause)[0]):
                s.counts[UNITS] += 1
                propagate_unit(s, clause)
        elif s.enabled[PURE_ELIMINATION] and not s.queues[FOR_PURITY].empty():
            eliminate_pure_literals(s)
        elif not s.doomed.empty():
            shorten_waiting(s)
        elif not s.unchecked.empty() and s.ticks < s.limit:
            clause = s.unchecked.back()
            s.unchecked.pop_back()
            s.clauses[clause].flags &= ~TO_SUBSUME
            if (s.enabled[SUBSUMPTION] or s.enabled[SELF_SUBSUMPTION]) and not is_gone(s, clause):
                check_subsumption(s, clause)
        else:
            break
    return 0
