# cython: infer_types=True
"""Universal reduction: a universal literal goes if nothing in its clause depends on it."""

import cython
from cython.cimports.qsolve.preprocessing.prefix import depends_on, is_universal
from cython.cimports.qsolve.preprocessing.store import Store, drop, literals_of, size_of
from cython.cimports.qsolve.preprocessing.techniques import REDUCTION


def reduce_clause(s: Store, clause: cython.int) -> cython.int:
    literals = literals_of(s, clause)
    dependent: cython.int = 0  # the literal that saved the last universal is likely to save more
    for index in range(size_of(s, clause) - 1, -1, -1):
        literal = literals[index]
        if not is_universal(s.prefix, literal) or depends_on(s.prefix, dependent, literal):
            continue
        for other in range(size_of(s, clause)):
            if depends_on(s.prefix, literals[other], literal):
                dependent = literals[other]
                break
        else:
            drop(s, clause, literal, ord("u"))
            s.counts[REDUCTION] += 1
    return 0
