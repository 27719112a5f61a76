# cython: infer_types=True
"""A formula with one universal block, split into its blocks, and its clauses by last variable.

It is made once, as the engine starts, so that a response or an instance is one pass over the inner
variables, in which each clause comes up when all its variables have been met.
"""

from collections.abc import Callable

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, pulse, spend
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.engines.cegar.layers import clause_size, clause_start
from cython.cimports.qsolve.engines.cegar.ownership import assign_owners


@cython.cclass
class Layers(Meter):
    def __init__(self, formula: Formula, heartbeat: Callable[[], object]) -> None:
        self.formula = formula
        self.heartbeat = heartbeat
        self.marks.resize(2 * formula.names.size())
        for clause in range(formula.tautology.size()):
            if not formula.tautology[clause]:
                mark_clause(self, clause, True)
                pulse(self)
        inner = cython.declare(vector[cython.int])
        for index in range(1, formula.names.size()):
            if self.marks[2 * index] or self.marks[2 * index + 1]:
                self.marks[2 * index] = self.marks[2 * index + 1] = False
                if formula.universal[index]:
                    self.universals.push_back(index)
                elif formula.levels[index] == 1:
                    self.outer.push_back(index)
                else:
                    inner.push_back(index)
        arrange(self, cython.address(inner))


def arrange(y: Layers, order: cython.pointer[vector[cython.int]]) -> cython.int:
    """Put the inner variables into this order, and hand out the clauses."""
    copy(y.inner, order[0])
    return assign_owners(y, y.formula, order, cython.address(y.owned))


def guard(y: Layers) -> cython.int:
    """Fill `guarded`. Returns how many such clauses there are, of variables that own both signs."""
    y.guarded.clear()
    y.guarded.resize(y.formula.tautology.size())
    count: cython.int = 0
    for owner in range(2, y.owned.size()):
        for clause in y.owned[owner]:
            mark_clause(y, clause, True)
            y.marks[owner] = False
            clashes: cython.bint = True
            for partner in y.owned[owner ^ 1]:
                clashes = False
                for index in range(clause_size(y, partner)):
                    clashes |= y.marks[clause_start(y, partner)[index] ^ 1]
                spend(y, clause_size(y, partner))
                if not clashes:
                    break
            mark_clause(y, clause, False)
            spend(y, 2 * clause_size(y, clause))  # for the two passes of marking
            y.guarded[clause] = clashes
            count += clashes and not y.owned[owner ^ 1].empty()
    return count


def mark_clause(y: Layers, clause: cython.int, mark: cython.char) -> cython.void:
    for index in range(clause_size(y, clause)):
        y.marks[clause_start(y, clause)[index]] = mark
