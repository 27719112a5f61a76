"""The leaves of a refutation: each must be a clause of the formula, as a set of literals."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.proof import INPUT_CLAUSE, Proof, Rule
from cython.cimports.qformats.trace import GENERALIZED, Step

from qcheck.verdict import Rejection


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _scramble(literal: uint64_t) -> uint64_t:
    """Summed over a clause, this gives a hash that ignores the order of the literals."""
    multiplier: uint64_t = 0x5851F42D4C957F2D
    mixed: uint64_t = literal * multiplier
    return (mixed ^ mixed >> 29) * multiplier >> 24


@cython.final
@cython.cclass
class InputClauses(Rule):
    first: vector[cython.int]  # by hash: a clause with that hash, or -1
    following: vector[cython.int]  # by clause: the next one with the same hash, or -1
    stated: vector[cython.char]  # by literal: whether the step holds it

    def __init__(self, proof: Proof) -> None:
        Rule.__init__(self, proof)
        clause: cython.size_t
        position: cython.size_t
        self.stated.resize(2 * self.formula.names.size())
        self.first.resize(2 * self.formula.tautology.size() + 1, -1)
        self.following.resize(self.formula.tautology.size())
        for clause in range(self.formula.tautology.size()):
            key: uint64_t = 0
            for position in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
                key += _scramble(self.formula.literals[position])
            self.following[clause] = self.first[key % self.first.size()]
            self.first[key % self.first.size()] = clause

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check(self, step: Step) -> cython.int:
        literal: cython.int
        if step.kind == GENERALIZED:
            raise Rejection("generalized-cube", "a refutation cannot rest on a cube")
        key: uint64_t = 0
        size: cython.size_t = 0
        for literal in step.literals:
            if self.stated[literal ^ 1]:
                raise self.proof.rejection(
                    INPUT_CLAUSE, "a tautology is no premise: it has {} and its negation", literal
                )
            if not self.stated[literal]:
                self.stated[literal] = True
                key += _scramble(literal)
                size += 1
        clause: cython.int = self.first[key % self.first.size()]
        while clause >= 0 and not self.is_stated(clause, size):
            clause = self.following[clause]
        if clause < 0:
            raise Rejection("input-clause", "the formula has no such clause")
        for literal in step.literals:
            self.stated[literal] = False
        self.proof.use(INPUT_CLAUSE)

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_stated(self, clause: cython.int, size: cython.size_t) -> cython.bint:
        """Whether the clause consists of the `size` literals of the step."""
        position: cython.size_t
        for position in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
            if not self.stated[self.formula.literals[position]]:
                return False
        return self.formula.starts[clause + 1] - self.formula.starts[clause] == size
