"""The three reasons for which an existential of a DQBF may stop depending on a universal."""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.extended_reduction import Paths
from cython.cimports.qcheck.rules.matrix import Matrix, depends_on, is_present, literals_of, size_of


class Independence:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.from_negation = Paths(matrix)
        self.from_literal = Paths(matrix)
        self.explored = False

    def holds(
        self, literal: cython.int, universal: cython.int, hints: cython.pointer[vector[cython.int]]
    ) -> cython.bint:
        if hints.empty():
            return self.is_guarded(literal, universal) or self.is_off_the_paths(literal, universal)
        twin: cython.int = self.equivalent(literal, hints.front(), hints.back())
        return (
            twin != 0
            and twin >> 1 != universal >> 1
            and not depends_on(self.matrix, twin, universal)
        )

    def is_guarded(self, literal: cython.int, universal: cython.int) -> cython.bint:
        """Whether every clause with the literal's variable holds the universal literal."""
        sign: cython.int
        for sign in range(2):
            for clause in self.matrix.clauses_with(literal ^ sign)[0]:
                if not self.matrix.holds(clause, universal):
                    return False
        return True

    def is_off_the_paths(self, literal: cython.int, universal: cython.int) -> cython.bint:
        """Whether no resolution path between the universal's two literals passes the variable."""
        if not self.explored:
            self.from_negation.explore(universal)
            self.from_literal.explore(universal ^ 1)
            self.explored = True
        return not (
            (self.from_literal.is_exit[literal] and self.from_negation.is_exit[literal ^ 1])
            or (self.from_literal.is_exit[literal ^ 1] and self.from_negation.is_exit[literal])
        )

    def equivalent(self, literal: cython.int, first: cython.int, second: cython.int) -> cython.int:
        """A literal that the two binary clauses make equal to `literal` or its negation, or 0."""
        matrix: Matrix = self.matrix
        if not (is_present(matrix, first) and is_present(matrix, second)):
            return 0
        if size_of(matrix, first) != 2 or size_of(matrix, second) != 2:
            return 0
        left: cython.int = literals_of(matrix, first)[0]
        right: cython.int = literals_of(matrix, first)[1]
        if not (matrix.holds(second, left ^ 1) and matrix.holds(second, right ^ 1)):
            return 0
        if left >> 1 == literal >> 1:
            return right
        return left if right >> 1 == literal >> 1 else 0
