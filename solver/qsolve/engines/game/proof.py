# cython: infer_types=True
"""Writes the winner's lemmas as clauses of the loser, down to the empty one.

If the existential player has won, the formula is negated first. Either way the proof then refutes
the gates and one unit, and the winner's inputs are universal.
"""

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.algorithm import lower_bound
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.graph import level_of
from cython.cimports.qsolve.circuit.grounding import Grounding
from cython.cimports.qsolve.circuit.scribe import Scribe
from cython.cimports.qsolve.engines.game.board import Board, all_moves, set_bit
from cython.cimports.qsolve.engines.game.cases import Below, Cases
from cython.cimports.qsolve.engines.game.lanes import lanes_into
from cython.cimports.qsolve.engines.game.layout import Layout
from cython.cimports.qsolve.engines.game.reasons import Reasons
from cython.cimports.qsolve.proof.tracer import Record, Tracer, is_needed, literals_in, payload_in

from qsolve.circuit.grounding_proof import GroundingProof
from qsolve.circuit.translation import Translation
from qsolve.engines.protocol import Form


@cython.final
@cython.cclass
class ProofWriter:
    circuit: Circuit
    grounding: Grounding
    board: Board
    winner: cython.int
    scribe: Scribe
    cases: Cases
    ids: vector[int64_t]  # of the lemmas so far,
    numbers: vector[cython.int]  # their clauses in the trace,
    cubes: vector[uint64_t]  # and their cubes

    def __init__(self, layout: Layout, winner: int) -> None:
        self.circuit = layout.circuit
        self.grounding = layout.grounding
        self.board = layout.board
        self.winner = winner

    def write(self, writer: TraceWriter, form: Form, tracer: Tracer, last_step: int64_t) -> int:
        """Returns the number of steps. `last_step` is 0 if the output is a constant."""
        numbers, last_number, fresh_names = form.numbering()
        s = self.scribe = Scribe(self.circuit.graph, form.formula, writer, last_number, fresh_names)
        output = Translation(self.circuit, s, numbers).write(bool(self.winner), self.cut_inputs())
        if self.grounding is not None:
            output = GroundingProof(self.grounding, s).write(bool(self.winner), output)
        if last_step:
            self.cases = Cases(Reasons(self.board, s))
            self.ids.push_back(0)
            self.numbers.push_back(output)
            self.cubes.resize(self.board.width)
            set_bit(self.cubes.data(), self.board.output_bit ^ 1 ^ self.winner)
            tracer.select(cython.address(last_step), 1)
            while (header := tracer.advance()) != cython.NULL:
                if is_needed(tracer, tracer.current_id):
                    self.write_lemma(header)
                    self.ids.push_back(tracer.current_id)
        writer.step(1, cython.NULL, 0, cython.NULL, 0)
        return s.written + 1

    def cut_inputs(self) -> list[int]:
        """Those of the winner's blocks that have several plies, or that grounding has replaced."""
        graph = self.circuit.graph
        blocks: dict[int, list[int]] = {}
        for node in self.circuit.definitions.inputs:
            if level_of(graph, 2 * node) % 2 == self.winner:
                blocks.setdefault(self.scribe.levels[node], []).append(node)
        inputs = []
        for block in blocks.values():
            first, last = level_of(graph, 2 * block[0]), level_of(graph, 2 * block[len(block) - 1])
            if first != last or (self.grounding is not None and last > self.grounding.last_move):
                inputs += block
        return inputs

    @cython.cfunc
    def write_lemma(self, header: cython.pointer[Record]) -> cython.int:
        cases, width = self.cases, self.board.width
        cube = cython.cast(cython.pointer[uint64_t], literals_in(header))
        ply: cython.int = cube[width]
        self.cubes.insert(self.cubes.end(), cube, cube + width)
        cases.reasons.assume(ply, cube)
        cases.below.clear()
        for index in range(header.count):
            step = payload_in(header)[index]
            place: cython.Py_ssize_t = (
                lower_bound(self.ids.begin(), self.ids.end(), step) - self.ids.begin()
            )
            below = self.cubes.data() + place * width
            lanes = lanes_into(cases.reasons.lanes, ply, below, all_moves(self.board, ply))
            cases.below.push_back(Below(self.numbers[place], below, lanes))
        if self.board.plies[ply].player == self.winner:
            self.numbers.push_back(cases.prove_win(ply, cube))
        else:
            self.numbers.push_back(cases.prove_loss(ply, cube))
        return 0
