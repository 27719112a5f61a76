# cython: infer_types=True
"""The values of existentials at single moves, and a SAT solver that keeps them consistent.

A lemma about existentials that cannot see each other is no rule for any one of them. So it is
*instantiated* for the move at hand, with a copy of each existential for its own part of that move.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.views import Views, list_universals
from cython.cimports.qsolve.engines.instantiation.candidate import Candidate, add_exception
from cython.cimports.qsolve.engines.instantiation.copies import Copy, Instance
from cython.cimports.qsolve.sat.solver import (
    Sat,
    add_premise,
    add_variable,
    charge,
    suggest_phase,
    value_of,
)

LOOKUP_TICKS = cython.declare(cython.int, 50)


@cython.cclass
class Copies:
    def __init__(self, views: Views, candidate: Candidate, sat: Sat) -> None:
        self.sat = sat
        self.views = views
        self.candidate = candidate
        self.known = {}
        self.all.resize(1)

    def instantiate(
        self,
        lemma: cython.pointer[vector[cython.int]],
        source: int64_t,
        move: cython.pointer[vector[cython.int]],
    ) -> cython.int:
        clause = cython.declare(vector[cython.int])
        for literal in lemma[0]:
            if not self.views.formula.universal[literal >> 1]:
                clause.push_back(self.copy_of(literal, move))
        start = self.literals.size()
        for literal in lemma[0]:
            if self.views.formula.universal[literal >> 1]:
                self.literals.push_back(literal)
        middle = self.literals.size()
        self.literals.insert(self.literals.end(), clause.begin(), clause.end())
        step = add_premise(self.sat, clause.data(), clause.size())
        self.instances.push_back(Instance(step, source, start, middle, self.literals.size()))
        return 0

    def copy_of(self, literal: cython.int, move: cython.pointer[vector[cython.int]]) -> cython.int:
        variable: cython.int = literal >> 1
        list_universals(self.views, variable, cython.address(self.cube))
        signs = bytearray(self.cube.size())
        for at in range(self.cube.size()):
            self.cube[at] = move[0][self.cube[at]]
            signs[at] = self.cube[at] & 1
        charge(self.sat, LOOKUP_TICKS + self.cube.size())
        copy: cython.int = self.known.setdefault((variable, bytes(signs)), self.all.size())
        if copy == cython.cast(cython.int, self.all.size()):
            add_variable(self.sat)
            suggest_phase(self.sat, 2 * copy + (literal & 1 ^ 1))  # as the candidate had it
            exception = add_exception(self.candidate, variable, cython.address(self.cube))
            self.all.push_back(Copy(variable, exception, self.literals.size(), False))
            self.literals.insert(self.literals.end(), self.cube.begin(), self.cube.end())
        return 2 * copy + (literal & 1)

    def keep_model(self) -> cython.int:
        for copy in range(1, self.all.size()):
            self.all[copy].is_true = value_of(self.sat, 2 * copy) > 0
        return 0

    def list_exceptions(self, assumptions: cython.pointer[vector[cython.int]]) -> cython.int:
        for at in range(1, self.all.size()):
            copy = self.all[at]
            is_usual: cython.bint = (
                self.candidate.functions[copy.original].usual & 1 != copy.is_true
            )
            assumptions.push_back(copy.exception ^ is_usual)
        charge(self.sat, self.all.size())
        return 0
