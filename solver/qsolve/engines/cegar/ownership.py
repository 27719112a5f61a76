# cython: infer_types=True
"""Says which variable must yield to which clause: the clause's last one, in a given order.

By its turn all else in the clause has a value, so it alone can still satisfy it. The engine asks
this for each order that it tries, and the extraction of a strategy for each order in the proof.
The checker has its own copy, so that no verdict rests on the solver's code.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, spend

CLAUSE_TICKS = cython.declare(cython.int, 5)  # a rough cost of filing one, besides reading it


def assign_owners(
    meter: Meter,
    formula: Formula,
    order: cython.pointer[vector[cython.int]],
    owned: cython.pointer[vector[vector[cython.int]]],
) -> cython.int:
    """Fill `owned`, by literal. A clause without a variable of `order` goes to `owned[0]`."""
    ranks = cython.declare(vector[cython.int])
    ranks.resize(formula.names.size())
    for place in range(order.size()):
        ranks[order[0][place]] = place + 1
    owned.clear()
    owned.resize(2 * formula.names.size())
    for clause in range(formula.tautology.size()):
        if not formula.tautology[clause]:
            start, end = formula.starts[clause], formula.starts[clause + 1]
            owner: cython.int = 0
            for at in range(start, end):
                if ranks[formula.literals[at] >> 1] > ranks[owner >> 1]:
                    owner = formula.literals[at]
            owned[0][owner].push_back(clause)
            spend(meter, CLAUSE_TICKS + end - start)
    return 0
