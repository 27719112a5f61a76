# cython: infer_types=True
"""The quantifier prefix while it is being rewritten; prefix.pxd has the questions it answers."""

import cython
from cython.cimports.qsolve.vectors import copy
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula


@cython.cclass
class Prefix:
    def __init__(self, formula: Formula) -> None:
        copy(self.levels, formula.levels)
        self.universal.assign(formula.universal.begin(), formula.universal.end())
        self.levels[0] = 0
        for level in self.levels:
            self.depth = max(self.depth, level)


def regroup(p: Prefix, variables: cython.pointer[cython.const[vector[cython.int]]]) -> cython.bint:
    """Keep only these variables, merging the blocks that then meet. True if a block vanished."""
    kinds: vector[cython.int]
    kinds.resize(p.depth + 1, -1)
    for place in range(variables.size()):
        kinds[p.levels[variables[0][place]]] = p.universal[variables[0][place]]
    renumbered: vector[cython.int]
    renumbered.resize(p.depth + 1)
    depth: cython.int = 0
    last: cython.int = -1
    for level in range(1, p.depth + 1):
        if kinds[level] >= 0 and kinds[level] != last:
            last = kinds[level]
            depth += 1
        renumbered[level] = depth
    if depth == p.depth:
        return False
    p.depth = depth
    for place in range(variables.size()):
        p.levels[variables[0][place]] = renumbered[p.levels[variables[0][place]]]
    return True
