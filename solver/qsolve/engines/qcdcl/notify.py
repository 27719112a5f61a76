# cython: infer_types=True
"""Notification lists: when a witness clause stops being live, those who waited on it look anew.

A candidate that finds no other witness, or has no need to look, stays in the list. Backtracking
revives that clause no later than it revives the need, so the lists are never repaired.
"""

import cython
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.qcdcl.layout import QBCE_DYNAMIC
from cython.cimports.qsolve.engines.qcdcl.matrix import LIVE, NOBODY, Matrix, is_empty, wait_on
from cython.cimports.qsolve.engines.qcdcl.pure import find_live_occurrence
from cython.cimports.qsolve.engines.qcdcl.qbce import find_witness
from cython.cimports.qsolve.engines.qcdcl.state import State


def notify(s: State, m: Matrix) -> cython.int:
    """Block clauses to the fixpoint, and collect the literals that have vanished."""
    blocking: cython.bint = s.settings.qbce == QBCE_DYNAMIC or s.decisions.empty()
    while m.notified < m.disposed.size() and not is_empty(m):
        clause = m.disposed[m.notified]
        m.notified += 1
        link = cython.address(m.waiting[clause])
        while link[0] != NOBODY:
            s.ticks += 2
            index = link[0]
            candidate = cython.address(m.candidates[index])
            witness: cython.int = NOBODY
            if not s.values[candidate.literal]:
                if candidate.clause == NOBODY:
                    witness = find_live_occurrence(s, m, index)
                elif blocking and m.rests[candidate.clause] == LIVE:
                    witness = find_witness(s, m, index)
            if witness in (NOBODY, clause):
                link = cython.address(candidate.next)
            else:
                link[0] = candidate.next
                wait_on(m, index, witness)
        spend(s, 2)
    return 0
