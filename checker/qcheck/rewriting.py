"""Replays the rewrite section, which turns the formula into the one that the other steps see.

A step that adds a clause or drops a literal can only make a true formula false, and one that
forgets a clause can only make a false formula true. So each answer rests on one of the two kinds.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.qcheck.extended_reduction import Paths
from cython.cimports.qcheck.matrix import (
    TAUTOLOGY,
    Matrix,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.proof import EXTENDED_REDUCTION, FRESH_VARIABLE, REDUCTION, Proof
from cython.cimports.qcheck.redundancy import Redundancy
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite

from qcheck.input_clauses import ClauseSet
from qcheck.verdict import Rejection


def rewrite(proof: Proof, both_directions: bool) -> Formula:
    """Returns the resulting formula, or raises Rejection."""
    rewriter: _Rewriter = _Rewriter(proof, both_directions)
    offset: cython.size_t = 0
    try:
        for _ in range(proof.trace.rewrite_count):
            PyErr_CheckSignals()
            offset = proof.trace.load_rewrite(offset, rewriter.step)
            rewriter.apply()
    except Rejection as rejection:
        raise proof.placed(rejection, rewriter.step.place) from None
    except OverflowError as error:
        raise proof.placed(Rejection("rewrite", str(error)), rewriter.step.place) from None
    return rewriter.matrix.to_formula()


def check_outcome(outcome: Formula, given: Formula) -> None:
    """The given formula must be the outcome of the rewrites, apart from order and repeats."""
    index: cython.size_t
    given = Matrix(given).to_formula()
    if _has_empty_clause(outcome) and _has_empty_clause(given):
        return
    for one, other in ((outcome, given), (given, outcome)):
        first: Formula = one
        second: Formula = other
        for index in range(1, first.names.size()):
            name: cython.int = first.names[index]
            twin: cython.int = second.index_of(name)
            if (
                first.levels[index] != second.levels[twin]
                or first.universal[index] != second.universal[twin]
            ):
                cause = f"the rewritten formula and the trace's outcome differ on variable {name}"
                raise Rejection("result", cause, name)
    if (clause := ClauseSet(given).first_missing(outcome)) is not None:
        raise Rejection("result", f"the rewritten formula lacks the clause {clause}")
    if (clause := ClauseSet(outcome).first_missing(given)) is not None:
        raise Rejection("result", f"the trace's outcome lacks the clause {clause}")


@cython.cfunc
def _has_empty_clause(formula: Formula) -> cython.bint:
    clause: cython.size_t
    empty: cython.bint = False
    for clause in range(formula.tautology.size()):
        empty |= formula.starts[clause] == formula.starts[clause + 1]
    return empty


@cython.final
@cython.cclass
class _Rewriter:
    proof: Proof
    matrix: Matrix
    step: Rewrite
    redundancy: Redundancy
    paths: Paths
    checks_strengthening: cython.bint
    checks_forgetting: cython.bint

    def __init__(self, proof: Proof, both_directions: bool) -> None:
        self.proof = proof
        self.matrix = Matrix(proof.original)
        self.step = Rewrite()
        self.redundancy = Redundancy(proof, self.matrix, self.step)
        self.paths = Paths(self.matrix)
        self.checks_strengthening = both_directions or proof.trace.answer is not True
        self.checks_forgetting = both_directions or proof.trace.answer is not False

    @cython.cfunc
    def apply(self) -> cython.int:
        letter: cython.char = self.step.letter
        count: cython.size_t = self.step.numbers.size()
        if letter == ord("l"):
            self.add_clause()
        elif letter == ord("f") and 1 <= count <= 2:
            self.forget_clause(self.step.numbers[0], self.step.numbers[1] if count == 2 else 0)
        elif letter in b"sux" and count == 2:
            self.drop_literal(self.step.numbers[0], self.step.numbers[1])
        elif letter == ord("n") and count == 2:
            self.declare_variable(self.step.numbers[0], self.step.numbers[1])
        elif letter == ord("m") and count == 0:
            self.matrix.merge_blocks()
        else:
            raise Rejection("rewrite", f"'{chr(letter)}' does not take {count} numbers")

    @cython.cfunc
    def add_clause(self) -> cython.int:
        at: cython.size_t
        clause: cython.p_int = self.step.numbers.data()
        size: cython.size_t = self.step.numbers.size()
        for at in range(size):
            clause[at] = self.code_of(clause[at])
        if self.checks_strengthening:
            has_pivot: cython.bint = size > 0 and not is_universal(self.matrix, clause[0])
            self.redundancy.check(clause, size, 0, clause[0] if has_pivot else 0)
        self.matrix.add(clause, size)
        self.paths.universal = 0

    @cython.cfunc
    def forget_clause(self, clause: cython.int, named_pivot: cython.int) -> cython.int:
        numbered: cython.bint = cython.cast(cython.size_t, clause) < self.matrix.clauses.size()
        if numbered and size_of(self.matrix, clause) == TAUTOLOGY:
            return 0
        pivot: cython.int = self.find(clause, named_pivot)
        size: cython.int = size_of(self.matrix, clause)
        self.matrix.forget(clause)
        if self.checks_forgetting:
            if is_universal(self.matrix, pivot):
                raise Rejection("qrat", f"the pivot {named_pivot} is universal", named_pivot)
            self.redundancy.check(literals_of(self.matrix, clause), size, 0, pivot)

    @cython.cfunc
    def drop_literal(self, clause: cython.int, named: cython.int) -> cython.int:
        literal: cython.int = self.find(clause, named)
        if self.step.letter != ord("s") and not is_universal(self.matrix, literal):
            raise Rejection("rewrite", f"{named} is not universal", named)
        if self.checks_strengthening:
            self.check_dropping(clause, literal, named)
        self.matrix.drop(clause, literal)

    @cython.cfunc
    def check_dropping(
        self, clause: cython.int, literal: cython.int, named: cython.int
    ) -> cython.int:
        literals: cython.p_int = literals_of(self.matrix, clause)
        if self.step.letter == ord("s"):
            self.redundancy.check(literals, size_of(self.matrix, clause), literal, 0)
        elif self.step.letter == ord("x"):
            if self.paths.link(clause, literal):
                cause = f"a resolution path links the clause to one with {-named}"
                raise Rejection("extended-reduction", cause, named)
            self.proof.use(EXTENDED_REDUCTION)
        elif self.matrix.is_reducible(clause, literal):
            self.proof.use(REDUCTION)
        else:
            self.redundancy.check(literals, size_of(self.matrix, clause), literal, literal)

    @cython.cfunc
    def declare_variable(self, name: cython.int, level: cython.int) -> cython.int:
        variables: Formula = self.matrix.variables
        if name < 0 or variables.index_of(name):
            raise Rejection("fresh-variable", f"{name} is not a new variable", name)
        last: cython.int = variables.universal_level.size() - 1
        opens_block: cython.bint = level == last + 1 and (
            not last or variables.universal_level[last]
        )
        if not opens_block and not (1 <= level <= last and not variables.universal_level[level]):
            raise Rejection("fresh-variable", f"{level} is not an existential level", name)
        self.proof.use(FRESH_VARIABLE)
        self.matrix.declare(name, level)

    @cython.cfunc
    def find(self, clause: cython.int, named: cython.int) -> cython.int:
        """The code of a literal that the clause must hold; 0 stays 0."""
        if not is_present(self.matrix, clause):
            raise Rejection("rewrite", f"clause {clause} is absent")
        literal: cython.int = self.matrix.variables.code_of(named)
        if named and not self.matrix.holds(clause, literal):
            raise Rejection("rewrite", f"clause {clause} does not hold {named}", named)
        return literal

    @cython.cfunc
    def code_of(self, named: cython.int) -> cython.int:
        literal: cython.int = self.matrix.variables.code_of(named)
        if not level_of(self.matrix, literal):
            raise Rejection("rewrite", f"the variable of {named} is undeclared or retired", named)
        return literal
