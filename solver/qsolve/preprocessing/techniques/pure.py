# cython: infer_types=True
"""A pure existential literal takes its clauses with it; a pure universal one just leaves them.

Its owner has no reason to choose the other value. Any removal can make a literal pure, and the
frequencies show it at once, so `simplify` runs this after every change.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.counters import PURE_ELIMINATION
from cython.cimports.qsolve.preprocessing.store.prefix import is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    FOR_PURITY,
    Store,
    forget,
    is_pinned,
    occurrences,
    take_queue,
)
from cython.cimports.qsolve.preprocessing.techniques.shortening import (
    PURE,
    is_doomed,
    remove_literal,
)


def eliminate_pure_literals(s: Store) -> cython.int:
    batch = cython.declare(vector[cython.int])
    clauses = cython.declare(vector[cython.int])
    take_queue(s, FOR_PURITY, cython.address(batch))
    for index in batch:
        pulse(s)
        literal = 2 * index + (not s.frequencies[2 * index])
        if s.frequencies[literal ^ 1] or not s.frequencies[literal]:
            continue
        if is_pinned(s, literal) or is_doomed(s, literal):
            continue
        s.counts[PURE_ELIMINATION] += 1
        if is_universal(s.prefix, literal):
            remove_literal(s, literal, PURE)
            continue
        copy(clauses, occurrences(s, literal)[0])
        for clause in clauses:
            forget(s, clause, literal)
    return 0
