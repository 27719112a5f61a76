# cython: infer_types=True
"""Writes facts about a graph as rewrites: it defines gates on demand, and finds the hints.

It runs once an engine has its answer, and follows the levels as the checker will have them.
"""

from collections.abc import Iterator

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import INT64_MAX, int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.circuit.graph import (
    FALSE,
    TRUE,
    Graph,
    conjoin,
    operands_of,
    size_of,
)
from cython.cimports.qsolve.circuit.splitter import (
    LEMMA,
    REFUTED,
    Splitter,
    accept,
    add_local,
    assume,
    next_conflict,
    reset,
)


@cython.cclass
class Scribe:
    def __init__(
        self,
        graph: Graph,
        formula: Formula,
        writer: TraceWriter,
        last_number: int,
        fresh_names: Iterator[int],
    ) -> None:
        self.graph = graph
        self.writer = writer
        self.last_number = last_number
        self.fresh_names = fresh_names
        self.splitter = Splitter()
        self.names.assign(formula.names.begin(), formula.names.end())
        self.levels.assign(formula.levels.begin(), formula.levels.end())
        self.is_universal.assign(formula.universal_level.begin(), formula.universal_level.end())
        self.names[0] = 0

    def declare(self, term: cython.int) -> cython.int:
        self.make_room()
        if not self.names[term >> 1]:
            self.stack.push_back(term)
        while not self.stack.empty():
            gate = self.stack.back()
            height = self.stack.size()
            for index in range(0 if self.names[gate >> 1] else size_of(self.graph, gate)):
                if not self.names[operands_of(self.graph, gate)[index] >> 1]:
                    self.stack.push_back(operands_of(self.graph, gate)[index])
            if self.stack.size() == height:
                self.stack.pop_back()
                if not self.names[gate >> 1]:
                    self.define(gate >> 1)
        return 0

    def declare_input(self, node: cython.int, level: cython.int) -> cython.int:
        self.make_room()
        self.names[node], self.levels[node] = next(self.fresh_names), level
        step = cython.declare(cython.int[2], [self.names[node], level])
        self.written += 1
        return self.writer.rewrite(ord("n"), step, 2, cython.NULL, 0)

    def make_room(self) -> cython.int:
        if self.first_clauses.size() < self.graph.nodes.size():
            self.names.resize(self.graph.nodes.size())
            self.levels.resize(self.graph.nodes.size())
            self.first_clauses.resize(self.graph.nodes.size())
        return 0

    def define(self, node: cython.int) -> cython.int:
        """Each clause is blocked on the new variable, and so needs no hints."""
        operands, size = operands_of(self.graph, 2 * node), size_of(self.graph, 2 * node)
        self.declare_input(node, self.level_for(node))
        self.gates.push_back(node)
        step = cython.declare(cython.int[2])
        self.numbers.push_back(self.names[node])
        for index in range(size):
            step[0], step[1] = -self.names[node], self.name_of(operands[index])
            self.writer.rewrite(ord("l"), step, 2, cython.NULL, 0)
            self.numbers.push_back(-step[1])
        self.writer.rewrite(ord("l"), self.numbers.data(), size + 1, cython.NULL, 0)
        self.numbers.clear()
        self.first_clauses[node] = self.last_number + 1
        self.last_number += size + 1
        self.written += size + 1
        return 0

    def level_for(self, node: cython.int) -> cython.int:
        """The outermost existential level that sees the gate's operands."""
        level: cython.size_t = 1
        for index in range(size_of(self.graph, 2 * node)):
            level = max(level, self.levels[operands_of(self.graph, 2 * node)[index] >> 1])
        level += level < self.is_universal.size() and self.is_universal[level]
        if level == self.is_universal.size():
            self.is_universal.push_back(False)
        return level

    def name_of(self, term: cython.int) -> cython.int:
        return -self.names[term >> 1] if term & 1 else self.names[term >> 1]

    def add(self) -> cython.int:
        for term in self.literals:
            self.declare(term)
        for term in self.literals:
            self.numbers.push_back(self.name_of(term))
        self.literals.clear()
        self.commit(ord("l"))
        self.last_number += 1
        return self.last_number

    def rewrite(self, letter: cython.char, clause: cython.int, term: cython.int) -> cython.int:
        self.numbers.push_back(clause)
        if term >= 0:
            self.numbers.push_back(self.name_of(term))
        return self.commit(letter)

    def commit(self, letter: cython.char) -> cython.int:
        self.writer.rewrite(
            letter, self.numbers.data(), self.numbers.size(), self.hints.data(), self.hints.size()
        )
        self.numbers.clear()
        self.hints.clear()
        self.written += 1
        return PyErr_CheckSignals()

    def begin(self) -> cython.int:
        reset(self.splitter)
        return self.offer_gate(TRUE)

    def offer(
        self, literals: cython.p_const_int, size: cython.size_t, number: cython.int
    ) -> cython.int:
        return add_local(self.splitter, literals, size, number) if number else 0

    def offer_pair(self, first: cython.int, second: cython.int, number: cython.int) -> cython.int:
        pair = cython.declare(cython.int[2], [first, second])
        return self.offer(pair, 1 + (first != second), number)

    def offer_gate(self, term: cython.int) -> cython.int:
        gate: cython.int = term & ~1
        size = size_of(self.graph, gate)
        if size < 0:
            return 0
        self.declare(gate)
        for index in range(size):
            operand = operands_of(self.graph, gate)[index]
            self.offer_pair(gate ^ 1, operand, self.first_clauses[gate >> 1] + index)
            self.stack.push_back(operand ^ 1)
        self.stack.push_back(gate)
        self.offer(self.stack.data(), size + 1, self.first_clauses[gate >> 1] + size)
        self.stack.clear()
        return 0

    def offer_conjunction(self, terms: cython.pointer[vector[cython.int]]) -> cython.int:
        term = conjoin(self.graph, terms.data(), terms.size())
        for gate in self.graph.built:
            self.offer_gate(gate)
        return term

    def prove(self) -> cython.int:
        s = self.splitter
        for term in self.literals:
            if term != FALSE:
                assume(s, term ^ 1)
        self.literals.clear()
        if s.is_absurd:
            return 0
        budget: int64_t = INT64_MAX
        while True:
            outcome = next_conflict(s, cython.address(budget))
            if outcome not in (LEMMA, REFUTED):
                raise AssertionError("a step of the proof does not follow")
            self.literals.assign(s.lemma.begin(), s.lemma.end())
            self.hints.assign(s.hints.begin(), s.hints.end())
            number = self.add()
            if outcome == REFUTED:
                return number
            accept(s, number)

    def find_hints(self) -> cython.int:
        s = self.splitter
        for term in self.literals:
            assume(s, term ^ 1)
        self.literals.clear()
        budget: int64_t = 0
        if next_conflict(s, cython.address(budget)) != REFUTED:
            raise AssertionError("a step of the proof does not follow by propagation")
        self.hints.insert(self.hints.end(), s.hints.begin(), s.hints.end())
        return 0

    def negate(self, output_clause: cython.int) -> cython.int:
        """Returns the number of the negated output, which must be a unit."""
        self.numbers.push_back(output_clause)
        for node in self.gates:
            self.numbers.push_back(self.names[node])
        self.commit(ord("z"))
        for level in range(1, self.is_universal.size()):
            self.is_universal[level] = not self.is_universal[level]
        for node in self.gates:
            self.levels[node] = self.level_for(node)
        self.last_number += 1
        return self.last_number

    def split(self, inputs: cython.pointer[vector[cython.int]]) -> cython.int:
        """Give each of these variables of one block its own level. No gate is declared yet."""
        level = self.levels[inputs[0][0]]
        for _ in range(2 * inputs.size()):
            self.is_universal.push_back(not self.is_universal.back())
        for node in range(self.levels.size()):
            if self.levels[node] > level:
                self.levels[node] += 2 * inputs.size()
        for index in range(inputs.size()):
            self.levels[inputs[0][index]] = level + 2 * index + 2
            self.numbers.push_back(self.names[inputs[0][index]])
        return self.commit(ord("j"))
