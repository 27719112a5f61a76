"""The leaves of a refutation: each must be a clause of the formula, as a set of literals."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import INPUT_CLAUSE, Proof, Rule
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Step

from qcheck.rules.verdict import Rejection


def scramble(literal: uint64_t) -> uint64_t:
    multiplier: uint64_t = 0x5851F42D4C957F2D
    mixed: uint64_t = literal * multiplier
    mixed = (mixed ^ mixed >> 29) * multiplier
    return mixed ^ mixed >> 32


class ClauseSet:
    """The clauses of a formula, without its tautologies, as a set of sets of literals."""

    def __init__(self, formula: Formula) -> None:
        clause: cython.size_t
        position: cython.size_t
        self.formula = formula
        self.sought.resize(2 * formula.names.size())
        self.first.resize(2 * formula.tautology.size() + 1, -1)
        self.following.resize(formula.tautology.size())
        for clause in range(formula.tautology.size()):
            PyErr_CheckSignals()
            if not formula.tautology[clause]:
                key: uint64_t = 0
                for position in range(formula.starts[clause], formula.starts[clause + 1]):
                    key += scramble(formula.literals[position])
                self.following[clause] = self.first[key % self.first.size()]
                self.first[key % self.first.size()] = clause

    def first_missing(self, other: Formula) -> list[int] | None:
        """A clause of `other` that is not in the set. The two must have the same variables."""
        clause: cython.size_t
        position: cython.size_t
        codes = cython.declare(vector[cython.int])
        for clause in range(other.tautology.size()):
            PyErr_CheckSignals()
            codes.clear()
            for position in range(other.starts[clause], other.starts[clause + 1]):
                codes.push_back(self.formula.code_of(other.literal_of(other.literals[position])))
            if self.find(cython.address(codes)) < 0:
                return [self.formula.literal_of(code) for code in codes]
        return None

    def find(self, literals: cython.pointer[vector[cython.int]]) -> cython.int:
        literal: cython.int
        key: uint64_t = 0
        size: cython.size_t = 0
        for literal in literals[0]:
            if not self.sought[literal]:
                self.sought[literal] = True
                key += scramble(literal)
                size += 1
        clause: cython.int = self.first[key % self.first.size()]
        while clause >= 0 and not self.is_sought(clause, size):
            clause = self.following[clause]
        for literal in literals[0]:
            self.sought[literal] = False
        return clause

    def is_sought(self, clause: cython.int, size: cython.size_t) -> cython.bint:
        position: cython.size_t
        for position in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
            if not self.sought[self.formula.literals[position]]:
                return False
        return self.formula.starts[clause + 1] - self.formula.starts[clause] == size


@cython.final
@cython.cclass
class InputClauses(Rule):
    clauses: ClauseSet

    def __init__(self, proof: Proof) -> None:
        Rule.__init__(self, proof)
        self.clauses = ClauseSet(self.formula)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check(self, step: Step) -> cython.int:
        if step.kind == GENERALIZED:
            raise Rejection("generalized-cube", "a refutation cannot rest on a cube")
        if self.clauses.find(cython.address(step.literals)) < 0:
            raise self.explain(step.literals)
        self.proof.use(INPUT_CLAUSE)

    def explain(self, literals: list[int]) -> Rejection:
        members = set(literals)
        for literal in literals:
            if literal ^ 1 in members:
                cause = "a tautology is no premise: it has {} and its negation"
                return self.proof.rejection(INPUT_CLAUSE, cause, literal)
        return Rejection("input-clause", "the formula has no such clause")
