"""Elaborates the rewrites: with clause numbers, closed sets of exits, and the new levels."""

from __future__ import annotations

import cython
from cython.cimports.libcpp.algorithm import reverse, sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.extended_reduction import Paths
from cython.cimports.qcheck.rules.independence import Independence
from cython.cimports.qcheck.rules.matrix import (
    Matrix,
    depends_on,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.rules.negation import Negation
from cython.cimports.qcheck.rules.proof import Proof
from cython.cimports.qcheck.tools.elaboration.tape import Tape
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite

from qcheck.rules.verdict import Rejection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


@cython.final
@cython.cclass
class Rewrites:
    tape: Tape
    proof: Proof
    claim: cython.bint
    matrix: Matrix
    step: Rewrite
    independence: Independence
    paths: Paths
    dropped: cython.int  # the literal of the `x` steps that are gathered in `shortened`
    shortened: vector[cython.int]
    listed: vector[cython.int]  # by literal: the length of its list in the verified checker
    dead: vector[cython.int]  # and how much of that is out of date

    def __init__(self, tape: Tape, proof: Proof, claim: bool) -> None:
        clause: cython.size_t
        self.tape = tape
        self.proof = proof
        self.claim = claim
        self.step = Rewrite()
        self.listed.resize(2 * proof.formula.names.size())
        self.dead.resize(self.listed.size())
        for literal in proof.formula.literals:
            self.listed[literal] += 1
        for clause in range(proof.formula.tautology.size()):
            if proof.formula.tautology[clause]:
                self.write_forgetting(clause + 1, 0)

    def write_before_steps(self) -> Sequence[int]:
        """Sets the proof's formula, and returns the numbers that its clauses go by."""
        if not self.proof.trace.rewrite_count and not self.proof.formula.is_dqbf:
            return range(1, self.proof.formula.clause_count + 1)
        self.write_each()
        self.merge(True)
        self.proof.formula = self.matrix.to_formula()
        return [
            clause
            for clause in range(self.matrix.clauses.size())
            if is_present(self.matrix, clause)
        ]

    def write_all(self) -> Formula:
        self.write_each()
        self.merge(False)
        return self.matrix.to_formula()

    @cython.cfunc
    def write_each(self) -> cython.int:
        self.matrix = Matrix(self.proof.formula)
        self.paths = Paths(self.matrix)
        self.independence = Independence(self.matrix)
        while self.proof.next_rewrite(self.step):
            if self.step.letter != ord("x"):
                self.end_extended_reduction()
            self.write_step(self.step.letter, self.step.numbers.data(), self.step.numbers.size())
        return self.end_extended_reduction()

    @cython.cfunc
    def write_step(
        self, letter: cython.char, numbers: cython.p_int, count: cython.size_t
    ) -> cython.int:
        is_dqbf: cython.bint = self.matrix.variables.is_dqbf
        if letter == ord("l"):
            return self.add_clause(numbers, count)
        if letter == ord("f") and count:
            return self.forget_clause(numbers[0], numbers[1] if count > 1 else 0)
        if letter in b"sux" and count == 2:
            return self.drop_literal(letter, numbers[0], self.code_of(numbers[1]))
        if letter == ord("n") and count == 2 and not is_dqbf:
            return self.declare(numbers[0], numbers[1])
        if letter == ord("v") and count and is_dqbf:
            return self.declare_dependent(numbers, count)
        if letter == ord("i") and count and is_dqbf:
            return self.remove_dependencies(self.code_of(numbers[0]), numbers + 1, count - 1)
        if letter in b"mq":
            return self.merge(letter == ord("q"))
        if letter == ord("j") and count and not is_dqbf:
            return self.split_block(numbers, count)
        if letter == ord("z") and count and not is_dqbf:
            return self.negate()
        raise Rejection("rewrite", f"this '{chr(letter)}' is malformed")

    @cython.cfunc
    def add_clause(self, literals: cython.p_int, size: cython.size_t) -> cython.int:
        at: cython.size_t
        for at in range(size):
            literals[at] = self.code_of(literals[at])
            self.listed[literals[at]] += 1
        clause: cython.int = self.matrix.add(literals, size)
        if not is_present(self.matrix, clause):
            return 0
        if size and not self.claim:
            self.tidy(literals[0] ^ 1)
        self.tape.begin(ord("l"))
        self.tape.number(clause)
        self.tape.clause(
            self.matrix.variables, literals_of(self.matrix, clause), size_of(self.matrix, clause), 0
        )
        return self.write_hints(not self.claim)

    @cython.cfunc
    def forget_clause(self, clause: cython.int, pivot: cython.int) -> cython.int:
        literal: cython.int
        if not is_present(self.matrix, clause):
            return 0
        if pivot and self.claim:
            self.tidy(self.code_of(-pivot))
        for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
            self.dead[literal] += 1
        self.matrix.forget(clause)
        return self.write_forgetting(clause, pivot)

    @cython.cfunc
    def write_forgetting(self, clause: cython.int, pivot: cython.int) -> cython.int:
        self.tape.begin(ord("f"))
        self.tape.number(clause)
        self.tape.literal(pivot)
        return self.write_hints(self.claim)

    @cython.cfunc
    def drop_literal(
        self, letter: cython.char, clause: cython.int, literal: cython.int
    ) -> cython.int:
        if not is_present(self.matrix, clause) or not self.matrix.holds(clause, literal):
            raise Rejection("rewrite", f"clause {clause} does not hold the literal")
        if letter == ord("x"):
            if literal != self.dropped:
                self.end_extended_reduction()
                self.dropped = literal
                if not self.claim:
                    self.paths.explore(literal)
            self.shortened.push_back(clause)
        else:
            if letter == ord("u") and not self.claim:
                self.tidy(literal ^ 1)
            self.tape.begin(letter)
            self.tape.number(clause)
            self.tape.literal(self.matrix.variables.literal_of(literal))
            self.write_hints(not self.claim)
        self.dead[literal] += 1
        self.matrix.drop(clause, literal)

    @cython.cfunc
    def end_extended_reduction(self) -> cython.int:
        if self.dropped:
            for literal in self.paths.exits:
                self.tidy(literal ^ 1)
            self.tape.begin(ord("x"))
            self.tape.literal(self.matrix.variables.literal_of(self.dropped))
            self.write_exits(self.paths)
            self.tape.numbers(self.shortened.data(), self.shortened.size())
            self.shortened.clear()
            self.dropped = 0

    @cython.cfunc
    def write_exits(self, paths: Paths) -> cython.int:
        return self.tape.clause(self.matrix.variables, paths.exits.data(), paths.exits.size(), 0)

    @cython.cfunc
    def write_hints(self, are_needed: cython.bint) -> cython.int:
        """As signed numbers."""
        self.tape.number(self.step.hints.size() if are_needed else 0)
        if are_needed:
            for hint in self.step.hints:
                self.tape.literal(hint)

    @cython.cfunc
    def tidy(self, literal: cython.int) -> cython.int:
        """Only when half of the list is out of date, so that it takes linear time in all."""
        if 2 * self.dead[literal] > self.listed[literal]:
            self.tape.begin(ord("t"))
            self.tape.literal(self.matrix.variables.literal_of(literal))
            self.listed[literal] -= self.dead[literal]
            self.dead[literal] = 0

    @cython.cfunc
    def declare(self, name: cython.int, level: cython.int) -> cython.int:
        if (
            not 0
            < cython.cast(cython.size_t, level)
            <= self.matrix.variables.universal_level.size()
        ):
            raise Rejection("fresh-variable", f"there is no level {level}")
        self.begin_declaration(ord("n"), name)
        self.tape.number(level)
        return self.matrix.declare(name, level)

    @cython.cfunc
    def declare_dependent(self, numbers: cython.p_int, count: cython.size_t) -> cython.int:
        at: cython.size_t
        members = cython.declare(vector[cython.int])
        names = cython.declare(vector[cython.int])
        for at in range(1, count):
            if not is_universal(self.matrix, self.code_of(numbers[at])):
                raise Rejection("rewrite", f"{numbers[at]} is not universal")
            members.push_back(self.code_of(numbers[at]) >> 1)
            names.push_back(abs(numbers[at]))
        sort(names.begin(), names.end())
        names.erase(unique(names.begin(), names.end()), names.end())
        reverse(names.begin(), names.end())
        self.begin_declaration(ord("v"), numbers[0])
        self.tape.numbers(names.data(), names.size())
        return self.matrix.declare_dependent(numbers[0], cython.address(members))

    @cython.cfunc
    def begin_declaration(self, letter: cython.char, name: cython.int) -> cython.int:
        if name < 0 or self.matrix.variables.index_of(name):
            raise Rejection("fresh-variable", f"{name} is not a new variable")
        self.listed.resize(self.listed.size() + 2)
        self.dead.resize(self.listed.size())
        self.tape.begin(letter)
        return self.tape.number(name)

    @cython.cfunc
    def remove_dependencies(
        self, universal: cython.int, named: cython.p_int, count: cython.size_t
    ) -> cython.int:
        """The guarded ones go first, which can only cut paths."""
        at: cython.size_t
        hints: cython.pointer[vector[cython.int]] = cython.address(self.step.hints)
        others = cython.declare(vector[cython.int])
        for at in range(count):
            literal: cython.int = self.code_of(named[at])
            if not depends_on(self.matrix, literal, universal):
                continue
            if not hints.empty():
                self.detach(ord("e"), universal, cython.address(literal), 1)
                self.tape.number(abs(hints.front()))
                self.tape.number(abs(hints.back()))
            elif not self.claim and self.independence.is_guarded(literal, universal):
                self.detach(ord("g"), universal, cython.address(literal), 1)
            else:
                others.push_back(literal)
        if not others.empty():
            if not self.claim:
                self.independence.from_negation.explore(universal)
                self.independence.from_literal.explore(universal ^ 1)
            self.detach(ord("p"), universal, others.data(), others.size())
            self.write_exits(self.independence.from_negation)
            self.write_exits(self.independence.from_literal)

    @cython.cfunc
    def detach(
        self,
        letter: cython.char,
        universal: cython.int,
        literals: cython.p_int,
        count: cython.size_t,
    ) -> cython.int:
        literal: cython.int
        self.tape.begin(letter)
        self.tape.literal(self.matrix.variables.literal_of(universal))
        self.tape.number(count)
        for literal in literals[:count]:
            self.tape.number(self.matrix.variables.names[literal >> 1])
            if depends_on(self.matrix, literal, universal):
                self.matrix.remove_dependency(literal, universal)

    @cython.cfunc
    def merge(self, to_qbf: cython.bint) -> cython.int:
        variables: Formula = self.matrix.variables
        if variables.is_dqbf and not to_qbf:
            self.retire_universals()
            return self.matrix.merge_blocks()
        earlier = cython.declare(vector[cython.int])
        earlier.assign(variables.levels.begin(), variables.levels.end())
        if self.matrix.linearize():
            raise Rejection("rewrite", "the dependencies fit into no chain")
        return self.tape.levels(ord("m"), variables, cython.address(earlier))

    @cython.cfunc
    def retire_universals(self) -> cython.int:
        """No path leads from one that is in no clause, so nothing need depend on it."""
        index: cython.int
        dependents = cython.declare(vector[cython.int])
        for universal in self.matrix.sets.universals:
            if not self.matrix.uses[universal]:
                dependents.clear()
                for index in range(1, cython.cast(cython.int, self.matrix.uses.size())):
                    if self.matrix.uses[index] and depends_on(
                        self.matrix, 2 * index, 2 * universal
                    ):
                        dependents.push_back(2 * index)
                self.detach(ord("p"), 2 * universal, dependents.data(), dependents.size())
                self.tape.number(0)
                self.tape.number(0)

    @cython.cfunc
    def split_block(self, members: cython.p_int, count: cython.size_t) -> cython.int:
        at: cython.size_t
        variables: Formula = self.matrix.variables
        earlier = cython.declare(vector[cython.int])
        earlier.assign(variables.levels.begin(), variables.levels.end())
        for at in range(count):
            members[at] = self.code_of(members[at])
        self.matrix.split_block(members, count)
        return self.tape.levels(ord("m"), variables, cython.address(earlier))

    @cython.cfunc
    def negate(self) -> cython.int:
        clause: cython.size_t
        variables: Formula = self.matrix.variables
        negation: Negation = Negation(self.matrix, self.step)
        first_unit: cython.size_t = self.matrix.clauses.size()
        negation.apply()
        self.claim = self.proof.cubes = False
        self.tape.begin(ord("z"))
        self.tape.number(negation.output)
        self.tape.number(negation.gates.size())
        reverse(negation.gates.begin(), negation.gates.end())
        for gate in negation.gates:
            self.tape.number(variables.names[gate >> 1])
            self.tape.number(level_of(self.matrix, gate))
        self.tape.number(self.matrix.clauses.size() - first_unit)
        for clause in range(first_unit, self.matrix.clauses.size()):
            self.tape.number(clause)
            self.tape.literal(variables.literal_of(literals_of(self.matrix, clause)[0]))
        return self.tape.levels(ord("m"), variables, cython.NULL)

    @cython.cfunc
    def code_of(self, named: cython.int) -> cython.int:
        literal: cython.int = self.matrix.variables.code_of(named)
        if not level_of(self.matrix, literal):
            raise Rejection("rewrite", f"the variable of {named} is undeclared or retired")
        return literal
