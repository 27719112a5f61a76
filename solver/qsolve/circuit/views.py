# cython: infer_types=True
"""What an existential may read, so that one search for gates serves a QBF and a DQBF."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.dependency_sets import (
    DependencySets,
    has_dependency,
    includes,
    list_difference,
    load_sets,
    set_size,
)
from cython.cimports.qformats.formula import Formula


@cython.cclass
class Views:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.levels.assign(formula.levels.begin(), formula.levels.end())
        self.depth = formula.universal_level.size() - 1
        if not formula.is_dqbf:
            return
        self.sets = DependencySets()
        load_sets(self.sets, formula)
        for variable in range(1, self.levels.size()):
            size = -1 if formula.universal[variable] else set_size(self.sets, variable)
            self.levels[variable] = 1 + size
            self.depth = max(self.depth, 1 + size)


def sees(w: Views, variable: cython.int, other: cython.int) -> cython.bint:
    if w.formula.universal[other]:
        return has_dependency(w.sets, variable, other)
    return includes(w.sets, variable, other)


def list_universals(
    w: Views, variable: cython.int, universals: cython.pointer[vector[cython.int]]
) -> cython.int:
    return list_difference(w.sets, variable, 0, universals)


def sees_clause(w: Views, variable: cython.int, clause: cython.int) -> cython.bint:
    if w.formula.is_dqbf and not w.formula.universal[variable]:
        for at in range(w.formula.starts[clause], w.formula.starts[clause + 1]):
            if not sees(w, variable, w.formula.literals[at] >> 1):
                return False
    return True
