# cython: infer_types=True
"""Builds and-inverter graphs, with structural hashing. graph.pxd explains the fields."""

from __future__ import annotations

from array import array

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.strategy.notes import FOLLOWS

from qformats.aiger import Circuit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from cython.cimports.qsolve.strategy.graph import (
        FALSE,
        INPUT,
        PLACEHOLDER,
        TRUE,
        Move,
        Node,
        Span,
    )


class Graph:
    def __init__(self, input_count: int, heartbeat: Callable[[], object]) -> None:
        self.input_count = input_count
        self.heartbeat = heartbeat
        self.nodes.clear()
        self.nodes.resize(1 + self.input_count, Node(INPUT, 0))
        self.table.resize(64)

    def take_notes(self, notes: Any) -> None:
        """From now on in these Notes, or with None no longer."""
        self.notes = notes

    def append(self, left: cython.int, right: cython.int) -> cython.int:
        if self.nodes.size() >= cython.cast(cython.size_t, INT_MAX // 2):
            raise MemoryError
        self.nodes.push_back(Node(left, right))
        return self.nodes.size() - 1

    def placeholder(self) -> cython.int:
        return 2 * self.append(PLACEHOLDER, FALSE)

    def define(self, placeholder: cython.int, signal: cython.int) -> cython.void:
        self.nodes[placeholder >> 1].right = signal

    def conjoin(self, left: cython.int, right: cython.int) -> cython.int:
        self.calls += 1
        if not self.calls & 0xFFFF:
            PyErr_CheckSignals()
            self.heartbeat()
        if left < right:
            left, right = right, left
        if right == FALSE or left == right ^ 1:
            return FALSE
        if right == TRUE or left == right:
            return left
        if 2 * self.nodes.size() > self.table.size():
            size = self.table.size()
            while size < 3 * self.nodes.size():
                size *= 2
            self.table.clear()
            self.table.resize(size)
            for node in range(self.nodes.size()):
                if self.nodes[node].left >= 0:
                    self.table[self.slot_of(self.nodes[node].left, self.nodes[node].right)] = node
        slot = self.slot_of(left, right)
        if not self.table[slot]:
            self.table[slot] = self.append(left, right)
        if self.notes is not None:
            self.touched.push_back(-2 * self.table[slot])
        return 2 * self.table[slot]

    def slot_of(self, left: cython.int, right: cython.int) -> cython.size_t:
        """The slot of `table` that holds the gate, or else the empty one where it belongs."""
        multiplier: uint64_t = 0x5851F42D4C957F2D
        mask: cython.size_t = self.table.size() - 1
        slot: cython.size_t = ((left * multiplier + right) * multiplier >> 32) & mask
        while self.table[slot] and (
            self.nodes[self.table[slot]].left != left or self.nodes[self.table[slot]].right != right
        ):
            slot = (slot + 1) & mask
        return slot

    def disjoin(self, left: cython.int, right: cython.int) -> cython.int:
        return self.conjoin(left ^ 1, right ^ 1) ^ 1

    def choose(self, condition: cython.int, then: cython.int, otherwise: cython.int) -> cython.int:
        if then == otherwise:
            return then
        if then == TRUE:
            return self.disjoin(condition, otherwise)
        if otherwise == TRUE:
            return self.disjoin(condition ^ 1, then)
        return self.disjoin(self.conjoin(condition, then), self.conjoin(condition ^ 1, otherwise))

    def force(
        self, literal: cython.int, condition: cython.int, otherwise: cython.int
    ) -> cython.int:
        return self.choose(condition, FALSE if literal & 1 else TRUE, otherwise)

    def conjoin_all(self, signals: cython.pointer[vector[cython.int]]) -> cython.int:
        """The tree is the trie of the signals' numbers, so similar sets share most gates."""
        sort(signals.begin(), signals.end())
        signals.erase(unique(signals.begin(), signals.end()), signals.end())
        count = signals.size()
        tree: cython.int = TRUE
        self.gaps.clear()  # beside a stack of subtrees, which takes the place of signals read
        for place in range(count):
            tree = signals[0][place]
            gap: cython.int = tree ^ signals[0][place + 1] if place + 1 < count else INT_MAX
            while not self.gaps.empty() and self.gaps.back() <= gap:
                self.gaps.pop_back()
                tree = self.conjoin(signals[0][self.gaps.size()], tree)
            signals[0][self.gaps.size()] = tree
            self.gaps.push_back(gap)
        signals.clear()
        return tree

    def cone(self, roots: cython.pointer[vector[cython.int]]) -> Graph:
        """A graph of just what the roots read, without placeholders. Translates `roots`."""
        copy: Graph = Graph(self.input_count, self.heartbeat)
        path = cython.declare(vector[cython.int])
        self.copies.clear()
        self.copies.resize(self.nodes.size(), -1)
        copies = self.copies.data()
        for index in range(self.input_count + 1):
            copies[index] = 2 * index
        for place in range(roots.size()):
            root = roots[0][place]
            path.push_back(root >> 1)
            while copies[root >> 1] < 0:
                if path.size() > self.nodes.size():
                    raise ValueError("the trace is no proof: it defines a function by itself")
                node = self.nodes[path.back()]
                left = TRUE if node.left == PLACEHOLDER else node.left
                if copies[left >> 1] < 0:
                    path.push_back(left >> 1)
                elif copies[node.right >> 1] < 0:
                    path.push_back(node.right >> 1)
                else:
                    copies[path.back()] = copy.conjoin(
                        copies[left >> 1] ^ left & 1, copies[node.right >> 1] ^ node.right & 1
                    )
                    path.pop_back()
            path.clear()
            roots[0][place] = copies[root >> 1] ^ root & 1
        return copy

    def list_origins(self, origins: cython.pointer[vector[cython.int]]) -> cython.int:
        origins.resize(self.hashed.nodes.size())
        for node in range(self.copies.size(), 0, -1):
            if self.copies[node - 1] >= 0:
                origins[0][self.copies[node - 1] >> 1] = 2 * node - 2 + (self.copies[node - 1] & 1)
        return 0

    def circuit(self, inputs: list[int], outputs: dict[int, int], keeps_all: bool) -> Circuit:
        """With these variables as inputs, and signals as outputs. A proof `keeps_all` nodes."""
        roots: vector[cython.int] = list(outputs.values())
        for node in range(self.nodes.size() if keeps_all else 0):
            roots.push_back(2 * node)
        self.hashed = self.cone(cython.address(roots))
        roots.resize(len(outputs))
        # Constants that come out of placeholders leave gates unread, which the second pass drops.
        graph: Graph = self.hashed.cone(cython.address(roots))
        first: cython.size_t = 1 + self.input_count
        words = cython.cast(cython.p_char, graph.nodes.data() + first)
        gates = array("I")
        gates.frombytes(words[: (graph.nodes.size() - first) * cython.sizeof(Node)])
        return Circuit(inputs, dict(zip(outputs, roots, strict=True)), gates)


@cython.cfunc
@cython.exceptval(check=False)
def _comes_before(first: Move, second: Move) -> cython.bint:
    return first.variable < second.variable


class DecisionList:
    """Rules for the variables of one level, of which the first that applies is followed.

    The list is folded as a balanced tree. A variable then costs a gate only where its moves in two
    neighbouring spans differ, and successive rules are much alike.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.closed = 0

    def close_rule(self, condition: cython.int, rung: cython.int, fact: cython.int) -> cython.int:
        sort(self.moves.begin() + self.closed, self.moves.end(), _comes_before)
        self.spans.push_back(Span(condition, 1, self.closed, rung, fact))
        while (count := self.spans.size()) > 1 and (
            self.spans[count - 2].rules == self.spans[count - 1].rules
        ):
            self.fold()
        self.closed = self.moves.size()

    def finish(self) -> cython.int:
        while self.spans.size() > 1:
            self.fold()

    def fold(self) -> cython.int:
        """Joins the last two spans. A variable that only one of them names is free in the other."""
        late = self.spans.back()
        self.spans.pop_back()
        early = self.spans.back()
        place = late.start
        notes, touched = self.graph.notes, cython.address(self.graph.touched)
        touched.clear()
        self.folded.clear()
        for index in range(early.start, late.start):
            move = self.moves[index]
            while place < self.moves.size() and self.moves[place].variable <= move.variable:
                other = self.moves[place]
                place += 1
                if other.variable == move.variable:
                    move.signal = self.graph.choose(early.fires, move.signal, other.signal)
                    if notes is not None:
                        move.rung = notes.join(move.rung, other.rung, touched)
                else:
                    self.folded.push_back(other)
            self.folded.push_back(move)
        self.folded.insert(self.folded.end(), self.moves.begin() + place, self.moves.end())
        self.moves.resize(early.start)
        self.moves.insert(self.moves.end(), self.folded.begin(), self.folded.end())
        early.fires = self.graph.disjoin(early.fires, late.fires)
        early.rules += late.rules
        if notes is not None:
            touched.push_back(early.fact)
            notes.terms.push_back(early.fires ^ 1)
            notes.cite(touched)
            notes.supports.push_back(late.fact)
            early.fact = notes.commit(FOLLOWS, 0)
            early.rung = notes.join(early.rung, late.rung, touched)
        self.spans[self.spans.size() - 1] = early
