# cython: infer_types=True
"""Constants from implication chains: a literal that propagates to a conflict is false.

One unit can set off much else, but each literal costs a propagation. So this closes each round, on
a light budget.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.preprocessing.store.counters import CHAIN_CONSTANTS
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    add,
    may_go_on,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.propagation import (
    Propagator,
    assume,
    explain,
    propagate,
    restart,
)
from cython.cimports.qsolve.preprocessing.techniques.simplify import simplify

# Enough for a chain of some thousands of clauses, and no one literal uses up the budget.
TICKS_PER_LITERAL = cython.declare(cython.int, 20_000)


def find_chain_constants(s: Store, p: Propagator) -> cython.int:
    harmless = cython.declare(
        vector[cython.char]
    )  # implied by a literal that did not fail, or a unit already
    harmless.resize(s.marks.size())
    for index in s.variables:
        for literal in range(2 * index, 2 * index + 2):
            if not may_go_on(s):
                return 0
            for clause in occurrences(s, literal ^ 1)[0]:
                harmless[literal] |= size_of(s, clause) == 1
            if harmless[literal]:
                continue
            restart(s, p, 0, 0x7FFFFFFF, TICKS_PER_LITERAL)
            assume(p, literal, 0)
            conflict = propagate(s, p)
            if conflict:
                explain(s, p, conflict)
                s.draft.push_back(literal ^ 1)
                add(s)
                s.counts[CHAIN_CONSTANTS] += 1
                simplify(s)
            else:
                for implied in p.trail:
                    harmless[implied] = True
    return 0
