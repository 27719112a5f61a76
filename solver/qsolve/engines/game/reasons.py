# cython: infer_types=True
"""Finds the gates by which a move leads from one lemma's cube into another's, for the proof.

The search does not note them, since most of its lemmas are never needed.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.graph import operands_of, size_of
from cython.cimports.qsolve.circuit.scribe import Scribe
from cython.cimports.qsolve.engines.game.board import (
    Board,
    has_bit,
    kept_by,
    lowest_bit,
    set_bit,
    sources_of,
)
from cython.cimports.qsolve.engines.game.lanes import Lanes


@cython.cclass
class Reasons:
    """The scribe must have declared the output."""

    def __init__(self, board: Board, scribe: Scribe) -> None:
        self.board = board
        self.scribe = scribe
        self.lanes = Lanes(board)
        self.marks.resize(2 * board.cells.size())
        self.premises.resize(board.width)
        self.reasons.resize(2 * board.cells.size())
        numbers = cython.declare(vector[cython.int])  # by node
        numbers.resize(scribe.graph.nodes.size())
        for cell in board.cells:
            for index in range(size_of(scribe.graph, cell.term) if cell.end > cell.start else 0):
                operand = operands_of(scribe.graph, cell.term)[index]
                numbers[operand >> 1] = scribe.first_clauses[cell.term >> 1] + index
            for at in range(cell.start, cell.end):
                self.clauses.push_back(numbers[board.cells[board.operands[at] >> 1].term >> 1])
        bits = 64 * board.width
        self.terms.resize(bits)
        for ply in range(board.plies.size()):
            for bit in range(bits):
                source, term = sources_of(board, ply)[bit], self.terms[bits * ply + bit]
                if source >= 0:
                    term = board.cells[source >> 1].term + (source & 1)
                self.terms.push_back(term)

    def assume(self, ply: cython.int, cube: cython.pointer[cython.const[uint64_t]]) -> cython.void:
        p, values = cython.address(self.board.plies[ply]), self.lanes.values.data()
        cells, operands = self.board.cells.data(), self.board.operands.data()
        for cell in range(p.reads, p.inputs):
            values[cell] = -cython.cast(uint64_t, has_bit(cube, cells[cell >> 1].bit + (cell & 1)))
        for cell in range(p.gates, p.end, 2):
            true: uint64_t = ~cython.cast(uint64_t, 0)
            false: uint64_t = 0
            for at in range(cells[cell >> 1].start, cells[cell >> 1].end):
                true &= values[operands[at]]
                false |= values[operands[at] ^ 1]
            values[cell], values[cell + 1] = true, false

    def explain(
        self, ply: cython.int, lane: cython.int, cube: cython.pointer[cython.const[uint64_t]]
    ) -> cython.int:
        p, values = cython.address(self.board.plies[ply]), self.lanes.values.data()
        cells, operands = self.board.cells.data(), self.board.operands.data()
        kept, sources = kept_by(self.board, ply), sources_of(self.board, ply)
        for word in range(self.board.width):
            self.premises[word] = cube[word] & kept[word]
            bits: uint64_t = cube[word] & ~kept[word]
            while bits:
                self.mark(sources[64 * word + lowest_bit(bits)])
                bits &= bits - 1
        self.inputs = 0
        self.hints.clear()
        done: cython.size_t = 0
        while done < self.marked.size():
            cell = self.marked[done]
            done += 1
            start, end = cells[cell >> 1].start, cells[cell >> 1].end
            if cell < p.inputs:
                set_bit(self.premises.data(), cells[cell >> 1].bit + (cell & 1))
            elif cell < p.gates:
                self.inputs |= 1 << ((cell - p.inputs) >> 1)
            elif not cell & 1:
                for at in range(start, end):
                    self.mark(operands[at])
                first = self.scribe.first_clauses[cells[cell >> 1].term >> 1]
                self.reasons[cell] = first + end - start
            else:
                best: cython.int = -1
                for at in range(start, end):
                    other = operands[at] ^ 1
                    if values[other] >> lane & 1 and (best < 0 or self.marks[other]):
                        best = at
                self.mark(operands[best] ^ 1)
                self.reasons[cell] = self.clauses[best]
        sort(self.marked.begin(), self.marked.end())
        for cell in self.marked:
            self.marks[cell] = False
            if cell >= p.gates:
                self.hints.push_back(self.reasons[cell])
        self.marked.clear()
        return 0

    def mark(self, cell: cython.int) -> cython.int:
        if not self.marks[cell]:
            self.marks[cell] = True
            self.marked.push_back(cell)
        return 0

    def deny(
        self,
        ply: cython.int,
        cube: cython.pointer[cython.const[uint64_t]],
        inputs: cython.int,
        lane: cython.int,
    ) -> cython.int:
        terms = self.terms.data() + 64 * self.board.width * ply
        for word in range(self.board.width):
            bits: uint64_t = cube[word]
            while bits:
                self.scribe.literals.push_back(terms[64 * word + lowest_bit(bits)] ^ 1)
                bits &= bits - 1
        while inputs:
            index = lowest_bit(inputs)
            term = self.board.cells[self.board.plies[ply].inputs // 2 + index].term
            self.scribe.literals.push_back(term + (lane >> index & 1))
            inputs &= inputs - 1
        return 0
