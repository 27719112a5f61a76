# cython: infer_types=True
"""Reads the winner's values for the outermost block off a finished derivation.

The steps are read in reverse, so that each variable is set after those that its diagrams hold. An
existential follows the side that was joined, and a universal makes its cofactor false.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.bdd.derivation import CHOOSE, COFACTOR, RESOLVE, Derivation
from cython.cimports.qsolve.engines.bdd.nodes import FALSE, TRUE, high_of, low_of, top_of


def opening_move(v: Derivation, variables: cython.int) -> list[int]:
    """Of the first so many variables. In a DQBF, those with no dependencies are outermost."""
    formula, d = v.formula, v.diagrams
    is_false: cython.bint = v.false_step != 0
    levels = cython.address(v.circuit.views.levels)
    if (formula.outermost[0] == "a") != is_false:
        return []
    values = cython.declare(vector[cython.char])
    values.resize(formula.names.size())
    for unit in v.circuit.units:
        values[unit >> 1] = not unit & 1
    for index in range(v.steps.size() - 1, 0, -1):
        step = v.steps[index]
        variable = step.literal >> 1
        sets_it = v.is_needed[index] and (
            step.kind == COFACTOR if is_false else step.kind in (RESOLVE, CHOOSE)
        )
        if sets_it and levels[0][variable] == 1:
            edge: cython.int = v.edges[index if is_false else step.first]
            edge = v.choices[variable] if step.kind == CHOOSE else edge
            while edge > FALSE:
                top = top_of(d, edge)
                edge = high_of(d, edge, top) if values[top] else low_of(d, edge, top)
            values[variable] = ((edge == TRUE) != is_false) != step.literal & 1
    return [
        formula.names[each] if values[each] else -formula.names[each]
        for each in range(1, variables + 1)
        if levels[0][each] == 1
    ]
