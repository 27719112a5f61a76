# cython: infer_types=True
"""An existential unit clause satisfies some clauses and shortens the others, and then goes too.

That removes a variable for nothing, so `simplify` does it as soon as a unit turns up.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    forget,
    hint,
    literals_of,
    occurrences,
)
from cython.cimports.qsolve.preprocessing.techniques.shortening import is_doomed, remove_literal


def propagate_unit(s: Store, unit: cython.int) -> cython.int:
    literal = literals_of(s, unit)[0]
    if is_doomed(s, literal ^ 1):  # it has been propagated, and waits for a long clause
        return 0
    clauses = cython.declare(vector[cython.int])
    copy(clauses, occurrences(s, literal)[0])
    for clause in clauses:
        if clause != unit:
            hint(s, unit)
            forget(s, clause, 0)
    return remove_literal(s, literal ^ 1, unit)
