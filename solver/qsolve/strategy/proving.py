# cython: infer_types=True
"""Writes the proof that a strategy wins: a refutation of the formula of its defeats.

It carries out the notes that the last facts rest on. Each gets its hints by unit propagation on
just its own supports. Working copies, and gates that the circuit lacks, become new variables.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.strategy.graph import Graph
from cython.cimports.qsolve.strategy.notes import FLIPS, FORGETS, GROUP, HEAD, Notes

from qcheck.rules.defeats import Defeats

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

TRUTH = cython.declare(cython.int, 2)  # the literal of variable 1, which clause 1 makes true


class Gap(Exception):
    """A note does not hold."""


def write_proof(
    graph: Graph, notes: Notes, first_fact: int, defeats: Defeats, stream: IO[bytes], binary: bool
) -> None:
    """The graph must have given the circuit that these are the defeats of.

    The formula's clauses, on that circuit's signals, are the facts from `first_fact` on.
    """
    prover: _Prover = _Prover(graph, notes, defeats, TraceWriter(stream, defeats.formula, binary))
    if defeats.answer:
        prover.carry_out(first_fact, defeats.clause_count)
        prover.refute_selectors(first_fact, defeats.first_clause, defeats.clause_count)
    else:
        prover.take_premises(first_fact, defeats.formula, defeats.first_clause)
        prover.carry_out(notes.conclusion, 1)
    prover.writer.write_step(1, [])
    prover.writer.finish(False)


@cython.final
@cython.cclass
class _Prover(Meter):
    graph: Graph
    hashed: Graph
    notes: Notes
    writer: TraceWriter
    literals: vector[cython.int]  # of all clauses so far; a variable's name is its index
    starts: vector[cython.size_t]  # clause N is literals[starts[N - 1]:starts[N]]
    numbers: vector[cython.int]  # by fact: its clause while that is present, or 0
    codes: vector[cython.int]  # by hashed node: its literal, or 0
    definitions: vector[cython.int]  # by hashed node: the first of a gate's three clauses, or 0
    copies: vector[cython.int]  # by working copy: its literal, or 0

    is_true: vector[cython.char]  # by literal
    is_wanted: vector[cython.char]  # by variable: scratch space of `trim`
    trail: vector[cython.int]
    clause: vector[cython.int]  # the one being proved
    supports: vector[cython.int]  # its supports, without rungs
    candidates: vector[cython.int]  # their clauses; GROUP and a partner start each group
    hints: vector[cython.int]
    named: vector[cython.int]
    path: vector[cython.int]

    def __init__(self, graph: Graph, notes: Notes, defeats: Defeats, writer: TraceWriter) -> None:
        formula: Formula = defeats.formula
        self.graph, self.hashed, self.notes, self.writer = graph, graph.hashed, notes, writer
        self.heartbeat = graph.heartbeat
        self.literals.assign(formula.literals.begin(), formula.literals.end())
        self.starts.assign(formula.starts.begin(), formula.starts.end())
        self.is_true.resize(2 * formula.names.size())
        self.is_wanted.resize(formula.names.size())
        self.is_true[TRUTH] = True
        self.copies.resize(notes.copies)
        self.numbers.resize(notes.facts + 1)
        self.codes.resize(self.hashed.nodes.size())
        self.definitions.resize(self.hashed.nodes.size())
        codes: vector[cython.int] = defeats.node_codes()
        for node in range(self.codes.size()):
            place = self.hashed.copies[node] >> 1
            if place >= 0:
                self.codes[node] = codes[place]
            if place > graph.input_count:
                self.definitions[node] = 3 * (place - graph.input_count) - 1

    @cython.cfunc
    def take_premises(self, fact: cython.int, formula: Formula, first: cython.int) -> cython.int:
        for number in range(first, formula.tautology.size() + 1):
            self.numbers[fact + number - first] = 0 if formula.tautology[number - 1] else number
        return 0

    @cython.cfunc
    def carry_out(self, first: cython.int, goals: cython.int) -> cython.int:
        """The notes that so many facts from this one on rest on."""
        notes = self.notes
        order = cython.declare(vector[cython.size_t])
        order.assign(notes.ahead.begin(), notes.ahead.end())
        order.insert(order.end(), notes.behind.rbegin(), notes.behind.rend())
        is_needed = cython.declare(vector[cython.char])  # by fact
        is_needed.resize(first)
        is_needed.resize(first + goals, True)
        is_needed.resize(notes.facts + 1)
        for index in range(order.size(), 0, -1):
            note = notes.words.data() + order[index - 1]
            if is_needed[note[1]]:
                self.list_supports(note)
                for at in range(self.supports.size()):
                    if self.supports[at] > 0 and not (at and self.supports[at - 1] == GROUP):
                        is_needed[self.supports[at]] = True
        for start in order:
            note = notes.words.data() + start
            if note[0] == FORGETS and self.numbers[note[1]]:
                self.writer.rewrite(ord("f"), self.numbers.data() + note[1], 1, cython.NULL, 0)
                self.numbers[note[1]] = 0
            elif note[0] != FORGETS and is_needed[note[1]]:
                self.load(note)
                self.numbers[note[1]] = self.prove(note[0] == FLIPS)
        return 0

    @cython.cfunc
    def refute_selectors(
        self, fact: cython.int, first: cython.int, count: cython.int
    ) -> cython.int:
        """Each clause's selector is false, and one of them must be true. See rules/defeats.py."""
        units = cython.declare(vector[cython.int])
        number = first + count
        for clause in range(count):
            selector = self.literals[self.starts[first + clause - 1]]
            self.clause.clear()
            self.clause.push_back(selector ^ 1)
            self.candidates.clear()
            while self.literals[self.starts[number - 1]] == selector ^ 1:
                self.candidates.push_back(number)
                number += 1
            self.candidates.push_back(max(self.numbers[fact + clause], 1))
            units.push_back(self.prove(False))
        self.clause.clear()
        self.candidates.swap(units)
        self.candidates.push_back(number)
        return self.prove(False)

    @cython.cfunc
    def list_supports(self, note: cython.p_int) -> cython.int:
        self.supports.clear()
        for at in range(HEAD + note[2], HEAD + note[2] + note[3]):
            if note[at] >= 0 or not note[at] & 1:
                self.supports.push_back(note[at])
                continue
            rung = -note[at] >> 1
            while rung:
                for place in range(3):
                    if self.notes.rungs[rung].supports[place]:
                        self.supports.push_back(self.notes.rungs[rung].supports[place])
                rung = self.notes.rungs[rung].parent
        return spend(self, HEAD + self.supports.size())

    @cython.cfunc
    def load(self, note: cython.p_int) -> cython.int:
        """A fact that is absent is cited as clause 1, which says nothing new."""
        self.clause.clear()
        for at in range(HEAD, HEAD + note[2]):
            self.clause.push_back(self.literal_of(note[at]))
        self.list_supports(note)
        self.candidates.clear()
        for support in self.supports:
            if support >= 0:
                self.candidates.push_back(max(self.numbers[support], support != GROUP))
                continue
            node = self.graph.copies[-support >> 1] >> 1
            self.define(node)
            for place in range(3 if self.definitions[node] else 0):
                self.candidates.push_back(self.definitions[node] + place)
        return 0

    @cython.cfunc
    def prove(self, may_flip: cython.bint) -> cython.int:
        """Returns the clause's number, or 0 if it is evidently true."""
        kept: cython.size_t = 0
        for literal in self.clause:
            if self.is_true[literal]:
                return self.undo(0)
            if self.assume(literal ^ 1):
                self.clause[kept] = literal
                kept += 1
        self.clause.resize(kept)
        self.hints.clear()
        self.hints.push_back(1)
        end = self.group_after(0)
        if self.propagate(0, end):
            self.trim()
        elif not may_flip:
            raise Gap
        else:
            while end < self.candidates.size():
                start, end = end + 2, self.group_after(end + 2)
                self.spare(self.candidates[start - 1], start, end)
        self.undo(0)
        return self.add(self.clause.data(), kept)

    @cython.cfunc
    def spare(self, partner: cython.int, start: cython.size_t, end: cython.size_t) -> cython.int:
        """Shows that flipping the pivot does not make the partner false."""
        common = self.trail.size()
        for at in range(self.starts[partner - 1], self.starts[partner]):
            literal = self.literals[at]
            if literal != self.clause[0] ^ 1 and self.is_true[literal]:
                return self.undo(common)
            if literal != self.clause[0] ^ 1:
                self.assume(literal ^ 1)
        self.hints.push_back(-partner)
        if not self.propagate(start, end):
            raise Gap
        return self.undo(common)

    @cython.cfunc
    def propagate(self, start: cython.size_t, end: cython.size_t) -> cython.bint:
        """Up and down these candidates, until there is a conflict. Each hint extends the trail."""
        is_rising: cython.bint = True
        known: cython.Py_ssize_t = -1
        while known < cython.cast(cython.Py_ssize_t, self.trail.size()):
            known = self.trail.size()
            spend(self, end - start)
            for turn in range(start, end):
                place = turn if is_rising else start + end - 1 - turn
                number = self.candidates[place]
                if number == 1:
                    continue
                unit: cython.int = 0
                for at in range(self.starts[number - 1], self.starts[number]):
                    literal = self.literals[at]
                    if self.is_true[literal]:
                        self.candidates[place] = 1
                        break
                    if not self.is_true[literal ^ 1]:
                        if unit:
                            break
                        unit = literal
                else:
                    self.hints.push_back(number)
                    if not unit:
                        return True
                    self.assume(unit)
                    self.candidates[place] = 1
            is_rising = not is_rising
        return False

    @cython.cfunc
    def trim(self) -> cython.int:
        """Keeps the hints that the conflict rests on. All but the first and last made a unit."""
        kept = last = self.hints.size() - 1
        self.want(self.hints[last])
        for back in range(1, last):
            if self.is_wanted[self.trail[self.trail.size() - back] >> 1]:
                kept -= 1
                self.hints[kept] = self.hints[last - back]
                self.want(self.hints[kept])
        self.hints.erase(self.hints.begin() + self.is_wanted[1], self.hints.begin() + kept)
        self.is_wanted[1] = False
        for literal in self.trail:
            self.is_wanted[literal >> 1] = False
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def want(self, number: cython.int) -> cython.void:
        for at in range(self.starts[number - 1], self.starts[number]):
            self.is_wanted[self.literals[at] >> 1] = True

    @cython.cfunc
    @cython.exceptval(check=False)
    def group_after(self, start: cython.size_t) -> cython.size_t:
        while start < self.candidates.size() and self.candidates[start] != GROUP:
            start += 1
        return start

    @cython.cfunc
    def assume(self, literal: cython.int) -> cython.bint:
        """Returns whether it is new."""
        if self.is_true[literal]:
            return False
        self.is_true[literal] = True
        self.trail.push_back(literal)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def undo(self, kept: cython.size_t) -> cython.int:
        while self.trail.size() > kept:
            self.is_true[self.trail.back()] = False
            self.trail.pop_back()
        return 0

    @cython.cfunc
    def literal_of(self, term: cython.int) -> cython.int:
        if term < 0:
            if not self.copies[~term >> 1]:
                self.copies[~term >> 1] = self.declare()
            return self.copies[~term >> 1] ^ (~term & 1)
        signal = self.graph.copies[term >> 1] ^ (term & 1)
        self.define(signal >> 1)
        return self.codes[signal >> 1] ^ (signal & 1)

    @cython.cfunc
    def define(self, root: cython.int) -> cython.int:
        clause = cython.declare(cython.int[3])
        while not self.codes[root]:
            node = root if self.path.empty() else self.path.back()
            left, right = self.hashed.nodes[node].left, self.hashed.nodes[node].right
            if not self.codes[left >> 1] or not self.codes[right >> 1]:
                self.path.push_back(right >> 1 if self.codes[left >> 1] else left >> 1)
                continue
            left, right = self.codes[left >> 1] ^ (left & 1), self.codes[right >> 1] ^ (right & 1)
            self.codes[node] = self.declare()
            self.hints.clear()
            clause[0], clause[1] = self.codes[node] ^ 1, left
            self.definitions[node] = self.add(clause, 2)
            clause[1] = right
            self.add(clause, 2)
            clause[0], clause[1], clause[2] = self.codes[node], left ^ 1, right ^ 1
            self.add(clause, 3)
            if node != root:
                self.path.pop_back()
        return 0

    @cython.cfunc
    def declare(self) -> cython.int:
        numbers = cython.declare(cython.int[2], [self.is_wanted.size(), 1])
        self.writer.rewrite(ord("n"), numbers, 2, cython.NULL, 0)
        self.is_wanted.push_back(False)
        self.is_true.resize(2 * self.is_wanted.size())
        return 2 * numbers[0]

    @cython.cfunc
    def add(self, clause: cython.p_int, size: cython.size_t) -> cython.int:
        self.named.clear()
        for at in range(size):
            self.literals.push_back(clause[at])
            self.named.push_back(-(clause[at] >> 1) if clause[at] & 1 else clause[at] >> 1)
        self.starts.push_back(self.literals.size())
        self.writer.rewrite(ord("l"), self.named.data(), size, self.hints.data(), self.hints.size())
        return self.starts.size() - 1
