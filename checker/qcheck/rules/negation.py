"""The `z` step, after which a proof of truth goes on as a refutation of the negated formula.

All clauses but one, the output, must define gates. The existential player can always satisfy those,
so the game is about the output alone, and the players can change sides.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.qcheck.rules.matrix import (
    Matrix,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite

from qcheck.rules.verdict import Rejection


class Negation:
    def __init__(self, matrix: Matrix, step: Rewrite) -> None:
        """Reads the step, which has at least one number, and gives each clause its owner."""
        at: cython.size_t
        clause: cython.int
        self.matrix = matrix
        self.output = step.numbers[0]
        if not is_present(matrix, self.output):
            raise Rejection("negation", f"clause {self.output} is absent")
        self.ranks.resize(matrix.variables.names.size())
        self.owned.resize(2 * self.ranks.size())
        self.marked.resize(self.owned.size())
        for at in range(1, step.numbers.size()):
            self.add_gate(step.numbers[at])
        for clause in range(cython.cast(cython.int, matrix.clauses.size())):
            if clause != self.output and is_present(matrix, clause):
                self.assign_owner(clause)

    def add_gate(self, name: cython.int) -> cython.int:
        gate: cython.int = self.matrix.variables.code_of(name)
        if name < 0 or not level_of(self.matrix, gate) or is_universal(self.matrix, gate):
            raise Rejection("negation", f"{name} is no existential variable of the formula", name)
        if self.ranks[gate >> 1]:
            raise Rejection("negation", f"the gate {name} is listed twice", name)
        self.gates.push_back(gate)
        self.ranks[gate >> 1] = self.gates.size()

    def assign_owner(self, clause: cython.int) -> cython.int:
        literal: cython.int
        owner: cython.int = 0
        for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
            if self.ranks[literal >> 1] > self.ranks[owner >> 1]:
                owner = literal
        if not owner:
            raise Rejection("negation", f"clause {clause} is not the output, and holds no gate")
        self.owned[owner].push_back(clause)

    def check(self) -> cython.int:
        for gate in self.gates:
            if self.input_level(gate) > level_of(self.matrix, gate):
                name = self.matrix.variables.literal_of(gate)
                raise Rejection("negation", f"the gate {name} is outer to one of its inputs", name)
            # Starting from the side with fewer clauses takes linear time on a wide conjunction.
            self.check_clashes(gate + (self.owned[gate + 1].size() < self.owned[gate].size()))

    def check_clashes(self, owner: cython.int) -> cython.int:
        matrix: Matrix = self.matrix
        literal: cython.int
        for clause in self.owned[owner]:
            PyErr_CheckSignals()
            for literal in literals_of(matrix, clause)[: size_of(matrix, clause)]:
                self.marked[literal] = literal != owner
            for partner in self.owned[owner ^ 1]:
                for literal in literals_of(matrix, partner)[: size_of(matrix, partner)]:
                    if self.marked[literal ^ 1]:
                        break
                else:
                    name = matrix.variables.names[owner >> 1]
                    cause = f"clauses {clause} and {partner} clash only on their gate {name}"
                    raise Rejection("negation", cause, name)
            for literal in literals_of(matrix, clause)[: size_of(matrix, clause)]:
                self.marked[literal] = False

    def input_level(self, gate: cython.int) -> cython.int:
        sign: cython.int
        literal: cython.int
        level: cython.int = 0
        for sign in range(2):
            for clause in self.owned[gate + sign]:
                for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
                    if literal != gate + sign:
                        level = max(level, level_of(self.matrix, literal))
        return level

    def apply(self) -> cython.int:
        matrix: Matrix = self.matrix
        variables: Formula = matrix.variables
        at: cython.size_t
        for at in range(1, variables.universal_level.size()):
            variables.universal_level[at] = not variables.universal_level[at]
        for gate in self.gates:
            level: cython.size_t = max(1, self.input_level(gate))
            level += variables.universal_level[level]  # the quantifiers alternate
            if level == variables.universal_level.size():
                variables.universal_level.push_back(False)
            variables.levels[gate >> 1] = level
        for at in range(1, variables.names.size()):
            variables.universal[at] = variables.universal_level[variables.levels[at]]
        matrix.indexed = 0

        size: cython.size_t = size_of(matrix, self.output)
        matrix.forget(self.output)
        for at in range(size):
            unit: cython.int = literals_of(matrix, self.output)[at] ^ 1
            matrix.add(cython.address(unit), 1)
