"""Replays the rewrite section, which turns the formula into the one that the other steps see.

A step that adds a clause, or drops a literal or a dependency, can only make a true formula false.
One that forgets a clause can only make a false formula true. So each answer rests on one kind,
and after a negation on the other.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.extended_reduction import Paths
from cython.cimports.qcheck.rules.independence import Independence
from cython.cimports.qcheck.rules.matrix import (
    TAUTOLOGY,
    Matrix,
    depends_on,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.rules.negation import Negation
from cython.cimports.qcheck.rules.proof import (
    EXTENDED_REDUCTION,
    FRESH_VARIABLE,
    INDEPENDENCE,
    NEGATION,
    REDUCTION,
    Proof,
)
from cython.cimports.qcheck.rules.redundancy import Redundancy
from cython.cimports.qformats.dependency_sets import (
    DependencySets,
    has_dependency,
    leading_count,
    load_sets,
    set_size,
)
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite

from qcheck.rules.input_clauses import ClauseSet
from qcheck.rules.verdict import Rejection


def rewrite(proof: Proof, aim: bool | None) -> Formula:
    """Returns the resulting formula, a QBF if the trace has an answer, or raises Rejection.

    It tests the conditions that the answer `aim` rests on, and with None all of them.
    Gates and responses are left to `list_duties`.
    """
    rewriter: _Rewriter = _Rewriter(proof, aim)
    try:
        while proof.next_rewrite(rewriter.step):
            PyErr_CheckSignals()
            rewriter.apply()
        if proof.response_steps and not proof.trace.answer:
            raise Rejection("rewrite", "gates and responses can only prove a formula true")
        if proof.response_steps and not proof.cubes:
            raise Rejection("rewrite", "gates and responses cannot follow a negation")
        if proof.trace.answer is not None:
            rewriter.step.place = proof.trace.answer_place
            rewriter.linearize()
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
    by_levels: cython.bint = not outcome.is_dqbf and not given.is_dqbf
    for one, other in ((outcome, given), (given, outcome)):
        first: Formula = one
        second: Formula = other
        for index in range(1, first.names.size()):
            name: cython.int = first.names[index]
            twin: cython.int = second.index_of(name)
            if (
                not twin
                or (by_levels and first.levels[index] != second.levels[twin])
                or first.universal[index] != second.universal[twin]
            ):
                raise _differing(name)
    if not by_levels:
        _compare_dependencies(outcome, given)
    if (clause := ClauseSet(given).first_missing(outcome)) is not None:
        raise Rejection("result", f"the rewritten formula lacks the clause {clause}")
    if (clause := ClauseSet(outcome).first_missing(given)) is not None:
        raise Rejection("result", f"the trace's outcome lacks the clause {clause}")


@cython.cfunc
def _compare_dependencies(outcome: Formula, given: Formula) -> cython.int:
    """The two have the same variables, but may list the universals in different orders."""
    index: cython.size_t
    at: cython.size_t
    place: cython.int
    ours: DependencySets = DependencySets()
    theirs: DependencySets = DependencySets()
    load_sets(ours, outcome)
    load_sets(theirs, given)
    twins = cython.declare(vector[cython.int])  # by our place: their variable
    reach = cython.declare(vector[cython.int])  # our first k universals lie in their first reach[k]
    reach.push_back(0)
    for index in ours.universals:
        twins.push_back(given.index_of(outcome.names[index]))
        reach.push_back(max(reach.back(), theirs.places[twins.back()] + 1))
    for index in range(1, outcome.names.size()):
        PyErr_CheckSignals()
        twin: cython.int = given.index_of(outcome.names[index])
        if set_size(ours, index) != set_size(theirs, twin):
            raise _differing(outcome.names[index])
        known: cython.int = leading_count(ours, index)
        if reach[known] > leading_count(theirs, twin):
            known = 0
        for at in range(0, ours.bounds[index].size(), 2):
            for place in range(max(known, ours.bounds[index][at]), ours.bounds[index][at + 1]):
                if not has_dependency(theirs, twin, twins[place]):
                    raise _differing(outcome.names[index])


def _differing(name: int) -> Rejection:
    cause = f"the rewritten formula and the trace's outcome differ on variable {name}"
    return Rejection("result", cause, name)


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
    independence: Independence
    checks_strengthening: cython.bint
    checks_forgetting: cython.bint

    def __init__(self, proof: Proof, aim: bool | None) -> None:
        self.proof = proof
        self.matrix = Matrix(proof.original)
        self.step = Rewrite()
        self.redundancy = Redundancy(proof, self.matrix, self.step)
        self.paths = Paths(self.matrix)
        self.independence = Independence(self.matrix)
        self.checks_strengthening = aim is not True
        self.checks_forgetting = aim is not False

    @cython.cfunc
    def apply(self) -> cython.int:
        letter: cython.char = self.step.letter
        count: cython.size_t = self.step.numbers.size()
        if letter in b"nvi" and self.matrix.variables.is_dqbf == (letter == ord("n")):
            kind = "a QBF" if letter == ord("n") else "a DQBF"
            raise Rejection("rewrite", f"'{chr(letter)}' is only for {kind}")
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
        elif letter == ord("v") and count >= 1:
            self.declare_dependent(self.step.numbers[0])
        elif letter == ord("i") and count >= 2:
            self.remove_dependencies(self.step.numbers[0])
        elif letter == ord("q") and count == 0:
            self.linearize()
        elif letter == ord("z") and count >= 1:
            self.negate()
        elif letter == ord("j") and count >= 1:
            self.split_block()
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
        self.require_new(name)
        last: cython.int = variables.universal_level.size() - 1
        opens_block: cython.bint = level == last + 1 and (
            not last or variables.universal_level[last]
        )
        if not opens_block and not (1 <= level <= last and not variables.universal_level[level]):
            raise Rejection("fresh-variable", f"{level} is not an existential level", name)
        self.proof.use(FRESH_VARIABLE)
        self.matrix.declare(name, level)

    @cython.cfunc
    def declare_dependent(self, name: cython.int) -> cython.int:
        at: cython.size_t
        members = cython.declare(vector[cython.int])
        self.require_new(name)
        for at in range(1, self.step.numbers.size()):
            members.push_back(self.universal_of(self.step.numbers[at]) >> 1)
        self.proof.use(FRESH_VARIABLE)
        self.matrix.declare_dependent(name, cython.address(members))

    @cython.cfunc
    def remove_dependencies(self, named_universal: cython.int) -> cython.int:
        at: cython.size_t
        universal: cython.int = self.universal_of(named_universal)
        hints: cython.pointer[vector[cython.int]] = cython.address(self.step.hints)
        self.independence.explored = False
        for at in range(1, self.step.numbers.size()):
            named: cython.int = self.step.numbers[at]
            literal: cython.int = self.code_of(named)
            if is_universal(self.matrix, literal):
                raise Rejection("rewrite", f"{named} is not existential", named)
            if not depends_on(self.matrix, literal, universal):
                continue
            if self.checks_strengthening and not self.independence.holds(literal, universal, hints):
                cause = f"{named} is not shown to be independent of {named_universal}"
                raise Rejection("independence", cause, named)
            self.matrix.remove_dependency(literal, universal)
        if self.checks_strengthening:
            self.proof.use(INDEPENDENCE)

    @cython.cfunc
    def linearize(self) -> cython.int:
        index: cython.int = self.matrix.linearize()
        if index:
            name = self.matrix.variables.names[index]
            cause = f"a QBF is needed, but the dependencies of {name} fit into no chain"
            raise Rejection("rewrite", cause, name)

    @cython.cfunc
    def negate(self) -> cython.int:
        if not self.proof.cubes:
            raise Rejection("negation", "only a proof of truth can negate, and only once")
        if self.matrix.variables.is_dqbf:
            raise Rejection("rewrite", "'z' is only for a QBF")
        self.proof.use(NEGATION)
        negation: Negation = Negation(self.matrix, self.step)
        negation.check()
        negation.apply()
        self.proof.cubes = False
        self.checks_forgetting = self.checks_strengthening  # so, only if both were checked
        self.checks_strengthening = True
        self.paths.universal = 0

    @cython.cfunc
    def split_block(self) -> cython.int:
        at: cython.size_t
        members: cython.p_int = self.step.numbers.data()
        if self.matrix.variables.is_dqbf:
            raise Rejection("rewrite", "'j' is only for a QBF")
        for at in range(self.step.numbers.size()):
            named: cython.int = members[at]
            members[at] = self.code_of(named)
            if level_of(self.matrix, members[at]) != level_of(self.matrix, members[0]):
                raise Rejection("rewrite", f"{named} is not in the block that is split", named)
        self.matrix.split_block(members, self.step.numbers.size())

    @cython.cfunc
    def require_new(self, name: cython.int) -> cython.int:
        if name < 0 or self.matrix.variables.index_of(name):
            raise Rejection("fresh-variable", f"{name} is not a new variable", name)

    @cython.cfunc
    def universal_of(self, named: cython.int) -> cython.int:
        literal: cython.int = self.code_of(named)
        if not is_universal(self.matrix, literal):
            raise Rejection("rewrite", f"{named} is not universal", named)
        return literal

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
