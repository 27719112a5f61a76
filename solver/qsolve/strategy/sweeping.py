# cython: infer_types=True
"""Shrinks a strategy by merging the gates that compute one function.

The circuit is built again, gate by gate. Simulation finds an earlier gate that may be equal to the
new one, and the SAT solver decides. Each counterexample becomes a pattern of the simulation. A gate
can stand in only where all that it reads may be read.
"""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import scramble
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.sat.solver import charge, ticks_of
from cython.cimports.qsolve.strategy.graph import Graph, signal_of
from cython.cimports.qsolve.strategy.notes import FOLLOWS, NOTHING, Notes
from cython.cimports.qsolve.strategy.questions import REFUTED, Questions

from qsolve.proof.spool import Spool

RANDOM_WORDS = cython.declare(cython.int, 4)  # of patterns, by which candidates are filed
WORDS = cython.declare(cython.int, 12)  # with those of the latest counterexamples
MOST_CANDIDATES = cython.declare(cython.int, 64)  # that a gate is compared with, the latest first
CONFLICTS = cython.declare(int64_t, 200)  # for one question
MOST_TICKS = cython.declare(int64_t, 300_000_000)  # a few seconds; then gates are only copied


@cython.final
@cython.cclass
class Sweep:
    """Of the circuit that `graph` has just given.

    Each input has a level, and a bit for each dependency set that holds it.
    """

    graph: Graph
    old: Graph
    new: Graph
    questions: Questions
    images: vector[cython.int]  # by old node: the new signal, or -1 if the circuit lacks it
    built: vector[cython.int]  # by old node: the gate of its operands' images

    # By new node.
    stand_ins: vector[cython.int]  # a signal; its own, unless it is merged
    steps: vector[int64_t]  # two that show this: from the node, and to it
    levels: vector[cython.int]
    sets: vector[uint64_t]
    patterns: vector[uint64_t]
    earlier: vector[cython.int]  # the previous node that is filed alike, or 0

    latest: unordered_map[uint64_t, cython.int]  # by the hash of the random patterns
    counterexamples: cython.int

    def __init__(
        self, graph: Graph, levels: list[int], sets: list[int], spool: Spool | None
    ) -> None:
        self.graph, self.old = graph, graph.hashed
        self.new = Graph(graph.input_count, graph.heartbeat)
        self.questions = Questions(self.new, spool)
        self.images.resize(self.old.nodes.size(), -1)
        self.built.resize(self.old.nodes.size())
        for node in range(graph.input_count + 1):
            self.images[node] = 2 * node
            self.enter(levels[node - 1] if node else 0, sets[node - 1] if node else 2**64 - 1)
            for word in range(WORDS if node else 0):
                self.patterns[node * WORDS + word] = scramble(node * WORDS + word)
            self.file(node)
        for node in range(graph.input_count + 1, self.old.nodes.size()):
            if self.old.copies[node] >= 0:
                self.rebuild(node)

    def outputs(self, outputs: dict[int, int]) -> dict[int, int]:
        """Their new signals in the graph."""
        origins = cython.declare(vector[cython.int])
        self.transplant(cython.address(origins))
        return {
            name: signal_of(cython.address(origins), self.image_of(signal))
            for name, signal in outputs.items()
        }

    def take_notes(self, notes: Notes, formula: Formula, signals: list[int], answer: bool) -> int:
        """Ties the clauses on the old signals, by index, to those on the new ones.

        Returns the first of the new ones' facts.
        """
        old = cython.declare(vector[cython.int])
        new = cython.declare(vector[cython.int])
        ties = cython.declare(vector[cython.int])  # by old signal: the fact that it implies the new
        later = cython.declare(vector[cython.size_t])
        self.graph.list_origins(cython.address(old))
        self.transplant(cython.address(new))
        later.swap(notes.ahead)
        self.questions.take_notes(notes, cython.address(new))
        self.tie(notes, cython.address(old), cython.address(new), cython.address(ties))

        first: cython.int = notes.facts + 1
        notes.facts += formula.clause_count
        if answer:  # these notes come last
            notes.ahead.insert(notes.ahead.end(), later.begin(), later.end())
            later.swap(notes.behind)
            notes.behind.clear()
            notes.is_backward = True
        for clause in range(formula.tautology.size()):
            for at in range(formula.starts[clause], formula.starts[clause + 1]):
                signal: cython.int = signals[formula.literals[at] >> 1] ^ (formula.literals[at] & 1)
                hashed = signal_of(cython.address(self.graph.copies), signal)
                if answer:
                    signal = signal_of(cython.address(new), self.image_of(signal))
                notes.terms.push_back(signal)
                notes.supports.push_back(ties[hashed ^ (not answer)])
            notes.supports.push_back(clause + (1 if answer else first))
            notes.commit(FOLLOWS, clause + (first if answer else 1))
        section = cython.address(notes.behind) if answer else cython.address(notes.ahead)
        section.insert(section.end(), later.begin(), later.end())
        notes.is_backward = False
        return first

    @cython.cfunc
    def tie(
        self,
        notes: Notes,
        old: cython.pointer[vector[cython.int]],
        new: cython.pointer[vector[cython.int]],
        ties: cython.pointer[vector[cython.int]],
    ) -> cython.int:
        ties.resize(2 * self.images.size(), NOTHING)
        for node in range(self.graph.input_count + 1, self.images.size()):
            if self.images[node] < 0:
                continue
            gate, built = self.old.nodes[node], self.built[node]
            for sign in range(2):
                notes.terms.push_back(old[0][node] ^ sign ^ 1)
                notes.terms.push_back(signal_of(new, self.images[node] ^ sign))
                step = self.steps[built ^ sign]
                notes.supports.push_back(self.questions.support_of(step))
                for origin in (old[0][node], new[0][built >> 1]):
                    if origin > 1:
                        notes.supports.push_back(-(origin & -2))
                notes.supports.push_back(ties[0][gate.left ^ sign])
                notes.supports.push_back(ties[0][gate.right ^ sign])
                ties[0][2 * node + sign] = notes.commit(FOLLOWS, 0)
        return 0

    @cython.cfunc
    def transplant(self, origins: cython.pointer[vector[cython.int]]) -> cython.int:
        """Builds the new gates in the graph, and lists their signals there."""
        for node in range(self.new.nodes.size()):
            gate = self.new.nodes[node]
            signal: cython.int = 2 * node
            if gate.left >= 0:
                left, right = signal_of(origins, gate.left), signal_of(origins, gate.right)
                signal = self.graph.conjoin(left, right)
            origins.push_back(signal)
        return 0

    @cython.cfunc
    def image_of(self, signal: cython.int) -> cython.int:
        hashed = signal_of(cython.address(self.graph.copies), signal)
        return signal_of(cython.address(self.images), hashed)

    @cython.cfunc
    def rebuild(self, node: cython.int) -> cython.int:
        left = signal_of(cython.address(self.images), self.old.nodes[node].left)
        right = signal_of(cython.address(self.images), self.old.nodes[node].right)
        gate = self.built[node] = self.new.conjoin(left, right)
        if self.levels.size() < self.new.nodes.size():
            level = max(self.levels[left >> 1], self.levels[right >> 1])
            self.enter(level, self.sets[left >> 1] & self.sets[right >> 1])
            for word in range(WORDS):
                self.simulate(gate >> 1, word)
            if ticks_of(self.questions.sat) < MOST_TICKS and not self.merge(gate):
                self.file(gate >> 1)
        self.images[node] = signal_of(cython.address(self.stand_ins), gate)
        return 0

    @cython.cfunc
    def enter(self, level: cython.int, sets: uint64_t) -> cython.int:
        self.stand_ins.push_back(2 * self.levels.size())
        self.levels.push_back(level)
        self.sets.push_back(sets)
        self.earlier.push_back(0)
        self.steps.resize(2 * self.levels.size())
        self.patterns.resize(WORDS * self.levels.size())
        return 0

    @cython.cfunc
    def merge(self, gate: cython.int) -> cython.bint:
        """The constant is tried first, since most gates that look alike look like that."""
        key = self.key_of(gate >> 1)
        if not self.latest.count(key):
            return False
        other: cython.int = self.latest.at(key)
        if self.is_equal(gate, 0):
            return True
        for _ in range(MOST_CANDIDATES):
            if not other or self.is_equal(gate, other):
                return other != 0
            other = self.earlier[other]
        return False

    @cython.cfunc
    def is_equal(self, gate: cython.int, node: cython.int) -> cython.bint:
        """To the node or its negation. If so, that becomes its stand-in."""
        if self.levels[node] > self.levels[gate >> 1] or self.sets[gate >> 1] & ~self.sets[node]:
            return False
        signal: cython.int = 2 * node + ((self.word(gate, 0) ^ self.word(2 * node, 0)) & 1)
        for word in range(WORDS):
            if self.word(gate, word) != self.word(signal, word):
                return False
        steps = cython.declare(int64_t[2])
        for sign in range(2):
            self.questions.clause.push_back(gate ^ sign ^ 1)
            self.questions.clause.push_back(signal ^ sign)
            steps[sign] = self.questions.ask(CONFLICTS)
            if steps[sign] == REFUTED:
                self.learn_pattern()
            if steps[sign] < 0:
                return False
        self.steps[gate], self.steps[gate + 1] = steps[0], steps[1]
        self.stand_ins[gate >> 1] = signal
        return True

    @cython.cfunc
    def learn_pattern(self) -> cython.int:
        word = RANDOM_WORDS + self.counterexamples // 64 % (WORDS - RANDOM_WORDS)
        bit = cython.cast(uint64_t, 1) << self.counterexamples % 64
        self.counterexamples += 1
        for node in range(1, self.levels.size()):
            if self.new.nodes[node].left >= 0:
                self.simulate(node, word)
            elif self.questions.value(node):
                self.patterns[node * WORDS + word] |= bit
            else:
                self.patterns[node * WORDS + word] &= ~bit
        charge(self.questions.sat, 2 * self.levels.size())
        return 0

    @cython.cfunc
    def file(self, node: cython.int) -> cython.int:
        key = self.key_of(node)
        if self.latest.count(key):
            self.earlier[node] = self.latest.at(key)
            self.latest.erase(key)
        self.latest.insert(pair[uint64_t, cython.int](key, node))
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def key_of(self, node: cython.int) -> uint64_t:
        """The same for a function and its negation."""
        key: uint64_t = 0
        signal: cython.int = 2 * node + (self.word(2 * node, 0) & 1)
        for word in range(RANDOM_WORDS):
            key = scramble(key + self.word(signal, word))
        return key

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def simulate(self, node: cython.size_t, word: cython.int) -> cython.void:
        gate = self.new.nodes[node]
        value = self.word(gate.left, word) & self.word(gate.right, word)
        self.patterns[node * WORDS + word] = value

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def word(self, signal: cython.size_t, word: cython.int) -> uint64_t:
        return self.patterns[(signal >> 1) * WORDS + word] ^ (0 - cython.cast(uint64_t, signal & 1))
