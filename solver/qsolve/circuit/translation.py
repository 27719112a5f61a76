# cython: infer_types=True
"""The first part of a proof on a circuit: from the formula's clauses to the gates and one unit.

Each defined variable gets two *links*, which make it equal to its term. A refutation derives the
links and the output from the clauses. A proof of truth may add them freely, but must then show that
the clauses follow from them, forget the links, and negate what is left.
"""

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.definitions import (
    CONSTRAINT,
    IMPLIED,
    Definition,
    Definitions,
    clause_size,
    clause_start,
)
from cython.cimports.qsolve.circuit.graph import FALSE, TRUE, conjoin, operands_of, size_of
from cython.cimports.qsolve.circuit.scribe import Scribe


@cython.final
@cython.cclass
class Translation:
    """`numbers` are those of the formula's clauses in the trace."""

    circuit: Circuit
    formula: Formula
    definitions: Definitions
    scribe: Scribe
    numbers: vector[cython.int]
    links: vector[cython.int]  # by literal: the clause (its negation, or its term)
    parts: vector[cython.int]  # the terms of one conjunction,
    clauses: vector[cython.int]  # and the clauses that they stand for
    draft: vector[cython.int]
    parents: vector[cython.int]  # by term: the gate of that conjunction which has it as operand
    steps: vector[cython.int]  # and the clause by which that gate implies it

    def __init__(self, circuit: Circuit, scribe: Scribe, numbers: Sequence[int]) -> None:
        self.circuit = circuit
        self.formula = circuit.formula
        self.definitions = circuit.definitions
        self.scribe = scribe
        for number in numbers:
            self.numbers.push_back(number)
        self.links.resize(circuit.terms.size())

    def write(self, answer: bool, apart: Iterable[int]) -> int:
        """Returns the number of the unit clause that the loser must keep, or of the empty one.

        The inputs `apart` first get blocks of their own, in order, so that a reduction can take one
        and leave the gates on those before it.
        """
        s = self.scribe
        blocks: dict[int, list[int]] = {}
        for node in apart:
            blocks.setdefault(s.levels[node], []).append(node)
        for definition in self.definitions.found:  # each must still see its inputs
            blocks.get(s.levels[definition.literal >> 1], []).append(definition.literal >> 1)
        inputs = cython.declare(vector[cython.int])
        for block in blocks.values():
            inputs.clear()
            for member in block:
                inputs.push_back(member)
            s.split(cython.address(inputs))
        s.declare(TRUE)
        s.declare(self.circuit.output)
        number = self.negate_output() if answer else self.derive_output()
        if self.circuit.output > FALSE:
            return number
        s.hints.push_back(s.first_clauses[TRUE])
        s.hints.push_back(number)
        return s.add()

    def derive_output(self) -> int:
        """Returns the number of the unit clause that asserts the output."""
        s = self.scribe
        for definition in self.definitions.found:
            literal, term = definition.literal, self.circuit.terms[definition.literal]
            self.list_parts(cython.address(definition))
            if definition.is_forced:
                s.begin()
                for at in range(definition.start, definition.end):
                    self.offer_clause(self.definitions.members[at])
                for at in range(definition.start, definition.end):
                    self.offer_rest(self.definitions.members[at], literal, at < definition.middle)
                s.offer_conjunction(cython.address(self.parts))
            else:
                self.map_conjunction()
                for clause in self.clauses:
                    self.add_partner_group(clause, literal)
            s.literals.push_back(literal)
            s.literals.push_back(term ^ 1)
            self.links[literal ^ 1] = s.prove() if definition.is_forced else s.add()
            self.links[literal] = self.derive_conjunction(literal)
        self.list_parts(cython.NULL)
        return self.derive_conjunction(TRUE)

    def negate_output(self) -> int:
        """Returns the number of the unit clause that denies the output, after the negation."""
        s, terms = self.scribe, cython.address(self.circuit.terms)
        for definition in self.definitions.found:
            for literal in range(definition.literal & ~1, (definition.literal | 1) + 1):
                s.literals.push_back(literal ^ 1)
                s.literals.push_back(terms[0][literal])
                self.links[literal] = s.add()
        s.literals.push_back(self.circuit.output)
        self.links[TRUE] = s.add()

        self.list_parts(cython.NULL)
        self.forget_parts(TRUE, self.circuit.output)
        for definition in self.definitions.found:
            self.list_parts(cython.address(definition))
            self.forget_parts(definition.literal, terms[0][definition.literal])
        for clause in range(self.numbers.size()):
            if self.definitions.roles[clause] == IMPLIED:
                owner = cython.address(self.definitions.found[self.definitions.owners[clause]])
                self.list_parts(owner)
                s.begin()
                self.offer_links(clause)
                for defining in self.clauses:
                    self.offer_rest(defining, owner.literal, True)
                s.offer_conjunction(cython.address(self.parts))
                self.forget(clause)
        for definition in self.definitions.found:
            s.rewrite(ord("f"), self.links[definition.literal], definition.literal ^ 1)
            s.rewrite(ord("f"), self.links[definition.literal ^ 1], definition.literal)
        return s.negate(self.links[TRUE])

    @cython.cfunc
    def list_parts(self, definition: cython.pointer[Definition]) -> cython.int:
        """Those of a definition, or else of the output."""
        self.clauses.clear()
        self.parts.clear()
        if definition == cython.NULL:
            for clause in range(self.numbers.size()):
                if self.definitions.roles[clause] == CONSTRAINT:
                    self.clauses.push_back(clause)
        else:
            for at in range(definition.start, definition.middle):
                self.clauses.push_back(self.definitions.members[at])
        for member in self.clauses:
            self.parts.push_back(self.circuit.rests[member])
        return 0

    @cython.cfunc
    def derive_conjunction(self, literal: cython.int) -> cython.int:
        """Show that the literal implies each part, and so all."""
        s = self.scribe
        lemmas = cython.declare(vector[cython.int])
        for clause in self.clauses:
            s.begin()
            self.offer_clause(clause)
            self.offer_rest(clause, literal, True)
            s.literals.push_back(literal ^ 1)
            s.literals.push_back(self.circuit.rests[clause])
            lemmas.push_back(s.prove())
        s.begin()
        for index in range(lemmas.size()):
            s.offer_pair(literal ^ 1, self.parts[index], lemmas[index])
        term = s.offer_conjunction(cython.address(self.parts))
        s.literals.push_back(literal ^ 1)
        s.literals.push_back(term)
        return s.prove()

    @cython.cfunc
    def add_partner_group(self, clause: cython.int, literal: cython.int) -> cython.int:
        """The hints by which a one-sided literal's term implies the rest of a defining clause."""
        s = self.scribe
        s.begin()
        self.offer_way_down(self.circuit.rests[clause])
        self.offer_rest(clause, literal, True)
        s.literals.push_back(self.circuit.terms[literal ^ 1])
        for index in range(clause_size(self.formula, clause)):
            if clause_start(self.formula, clause)[index] != literal ^ 1:
                s.literals.push_back(clause_start(self.formula, clause)[index])
        s.hints.push_back(-self.numbers[clause])
        return s.find_hints()

    @cython.cfunc
    def forget_parts(self, literal: cython.int, term: cython.int) -> cython.int:
        self.map_conjunction()
        for clause in self.clauses:
            self.scribe.begin()
            self.scribe.offer_pair(literal ^ 1, term, self.links[literal])
            self.offer_way_down(self.circuit.rests[clause])
            self.offer_rest(clause, literal, True)
            self.forget(clause)
        return 0

    @cython.cfunc
    def forget(self, clause: cython.int) -> cython.int:
        literals = clause_start(self.formula, clause)
        self.scribe.literals.assign(literals, literals + clause_size(self.formula, clause))
        self.scribe.find_hints()
        return self.scribe.rewrite(ord("f"), self.numbers[clause], -1)

    @cython.cfunc
    def map_conjunction(self) -> cython.int:
        """Fill `parents`, so that a step about one part need not read all the others."""
        g = self.circuit.graph
        term = conjoin(g, self.parts.data(), self.parts.size())
        self.scribe.declare(term)
        self.parents.resize(2 * g.nodes.size())
        self.steps.resize(2 * g.nodes.size())
        for part in self.parts:
            self.parents[part] = 0
        for gate in g.built:
            for index in range(size_of(g, gate)):
                operand = operands_of(g, gate)[index]
                self.parents[operand] = gate
                self.steps[operand] = self.scribe.first_clauses[gate >> 1] + index
        self.parents[term] = 0
        return 0

    @cython.cfunc
    def offer_way_down(self, part: cython.int) -> cython.int:
        while self.parents[part]:
            self.scribe.offer_pair(self.parents[part] ^ 1, part, self.steps[part])
            part = self.parents[part]
        return 0

    @cython.cfunc
    def offer_clause(self, clause: cython.int) -> cython.int:
        literals, size = clause_start(self.formula, clause), clause_size(self.formula, clause)
        return self.scribe.offer(literals, size, self.numbers[clause])

    @cython.cfunc
    def offer_links(self, clause: cython.int) -> cython.int:
        for index in range(clause_size(self.formula, clause)):
            positive: cython.int = clause_start(self.formula, clause)[index] & ~1
            for literal in range(positive, positive + 2):
                self.scribe.offer_pair(
                    literal ^ 1, self.circuit.terms[literal], self.links[literal]
                )
        return 0

    @cython.cfunc
    def offer_rest(
        self, clause: cython.int, literal: cython.int, has_gates: cython.bint
    ) -> cython.int:
        """The links of a clause's variables, and the gates of all but the defined literal."""
        self.offer_links(clause)
        self.draft.clear()
        for index in range(clause_size(self.formula, clause) if has_gates else 0):
            member = clause_start(self.formula, clause)[index]
            if member != literal ^ 1:
                self.draft.push_back(self.circuit.terms[member ^ 1])
        return self.scribe.offer_conjunction(cython.address(self.draft))
