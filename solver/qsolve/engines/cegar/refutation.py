# cython: infer_types=True
"""Writes the refutation of some instances with the rules of preprocessing.

It runs once, when no opening is left, so that the checker needs no rule for instances.

Each copy is declared equal to its original, so that an instance's clause follows from its source
while it keeps its universals. Then all else is forgotten. Resolution paths now stay within one
instance, where a universal has one sign, so extended reduction drops them all.
"""

from collections.abc import Iterator, Sequence

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.engines.cegar.instances import Instances
from cython.cimports.qsolve.engines.cegar.layers import Layers, clause_size, clause_start
from cython.cimports.qsolve.proof.tracer import Record, is_needed, literals_in
from cython.cimports.qsolve.sat.solver import blamed_step, tracer_of

from qsolve.proof.steps import write_selected


@cython.final
@cython.cclass
class Refutation:
    """`numbers` are those of the formula's clauses in the trace, which has used `last_number`."""

    instances: Instances
    layers: Layers
    writer: TraceWriter
    fresh_names: Iterator[int]
    numbers: vector[cython.int]
    last_number: cython.int
    written: int64_t
    outcome: Formula  # only its names, by the SAT solver's variable; 0 for an undeclared copy
    links: vector[cython.int]  # by the SAT solver's literal: the clause (it, or not its original)
    holders: vector[vector[cython.int]]  # by universal literal: the new clauses that still hold it
    literals: vector[cython.int]
    hints: vector[cython.int]

    def __init__(
        self,
        x: Instances,
        writer: TraceWriter,
        fresh_names: Iterator[int],
        numbers: Sequence[int],
        last_number: int,
    ) -> None:
        self.instances = x
        self.layers = x.layers
        self.writer = writer
        self.fresh_names = fresh_names
        for number in numbers:
            self.numbers.push_back(number)
        self.last_number = last_number
        self.outcome = Formula()
        self.outcome.names.resize(x.originals.size())
        for index in range(1, x.layers.outer.size() + 1):
            self.outcome.names[index] = x.layers.formula.names[x.originals[index]]
        self.links.resize(2 * x.originals.size())
        self.holders.resize(x.layers.marks.size())

    def write(self) -> int:
        """Returns the number of steps."""
        sat, formula = self.instances.sat, self.layers.formula
        tracer = tracer_of(sat)
        last_step: int64_t = blamed_step(sat)
        tracer.select(cython.address(last_step), 1)
        premise: cython.size_t = 0
        while (header := tracer.advance()) != cython.NULL:
            if not header.count:
                if is_needed(tracer, tracer.current_id):
                    self.derive(header, self.instances.sources[premise])
                premise += 1
        tracer.rewind()

        for link in self.links:
            if link:
                self.step(ord("f"), link, 0)
        for clause in range(self.numbers.size()):
            if not formula.tautology[clause]:
                self.step(ord("f"), self.numbers[clause], 0)
        for variable in self.layers.universals:
            for code in range(2 * variable, 2 * variable + 2):
                letter = ord("u") if self.holders[code ^ 1].empty() else ord("x")
                for number in self.holders[code]:
                    self.step(letter, number, formula.literal_of(code))
                self.holders[code].clear()
        self.writer.continue_with(self.outcome)
        return self.written + write_selected(self.writer, tracer, self.outcome, False)

    @cython.cfunc
    def derive(self, header: cython.pointer[Record], source: cython.int) -> cython.int:
        y, outers = self.layers, self.layers.outer.size()
        copied = literals_in(header)
        for index in range(header.size):
            if not self.outcome.names[copied[index] >> 1]:
                self.declare(copied[index] >> 1)
        for index in range(header.size):
            self.literals.push_back(self.outcome.literal_of(copied[index]))
            if cython.cast(cython.size_t, copied[index] >> 1) > outers:
                self.hints.push_back(self.links[copied[index]])
        reducible: cython.bint = self.hints.empty()
        self.hints.push_back(self.numbers[source])
        sourced = clause_start(y, source)
        for index in range(clause_size(y, source)):
            if y.formula.universal[sourced[index] >> 1]:
                self.literals.push_back(y.formula.literal_of(sourced[index]))
        self.commit(ord("l"))
        for index in range(clause_size(y, source)):
            if not y.formula.universal[sourced[index] >> 1]:
                continue
            if reducible:
                self.step(ord("u"), self.last_number, y.formula.literal_of(sourced[index]))
            else:
                self.holders[sourced[index]].push_back(self.last_number)
        return 0

    @cython.cfunc
    def declare(self, copy: cython.int) -> cython.int:
        formula, original = self.layers.formula, self.instances.originals[copy]
        name: cython.int = next(self.fresh_names)
        self.outcome.names[copy] = name
        self.step(ord("n"), name, formula.levels[original])
        for sign in range(2):
            self.step(
                ord("l"), -name if sign else name, formula.literal_of((2 * original + sign) ^ 1)
            )
            self.links[2 * copy + sign] = self.last_number
        return 0

    @cython.cfunc
    def step(self, letter: cython.char, first: cython.int, second: cython.int) -> cython.int:
        self.literals.push_back(first)
        if second:
            self.literals.push_back(second)
        return self.commit(letter)

    @cython.cfunc
    def commit(self, letter: cython.char) -> cython.int:
        self.writer.rewrite(
            letter, self.literals.data(), self.literals.size(), self.hints.data(), self.hints.size()
        )
        self.literals.clear()
        self.hints.clear()
        self.last_number += letter == ord("l")
        self.written += 1
        return 0
