# cython: infer_types=True
"""Writes the loser's lemmas as rewrites, down to the empty clause.

If the universal player has lost, the formula is negated first. Either way the proof then refutes
the gates and one unit, and the winner's inputs are universal.
"""

from collections.abc import Sequence

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.graph import level_of
from cython.cimports.qsolve.circuit.instantiation import Instantiation
from cython.cimports.qsolve.circuit.level import INSTANCE, Level
from cython.cimports.qsolve.circuit.play import Play
from cython.cimports.qsolve.circuit.scribe import Scribe
from cython.cimports.qsolve.circuit.substitution import Substitution
from cython.cimports.qsolve.circuit.transcript import Transcript
from cython.cimports.qsolve.proof.tracer import Record, Tracer, is_needed, literals_in

from qsolve.circuit.translation import Translation
from qsolve.engines.protocol import Form


@cython.final
@cython.cclass
class ProofWriter(Transcript):
    circuit: Circuit
    play: Play
    substitution: Substitution
    instances: Instantiation
    instances_met: cython.size_t

    def __init__(self, circuit: Circuit, play: Play, levels: Sequence[Level]) -> None:
        self.circuit = circuit
        self.play = play
        self.levels = levels

    def write(
        self, writer: TraceWriter, form: Form, tracer: Tracer, last_step: int64_t, answer: bool
    ) -> int:
        """Returns the number of steps. `last_step` is 0 if the output is a constant."""
        numbers, last_number, fresh_names = form.numbering()
        s = self.scribe = Scribe(self.circuit.graph, form.formula, writer, last_number, fresh_names)
        self.substitution = Substitution(self.play, s)
        tied = [
            node
            for node in self.circuit.definitions.inputs
            if self.play.ties.is_tied[node] and level_of(self.circuit.graph, 2 * node) % 2 == answer
        ]
        self.output_number = Translation(self.circuit, s, numbers).write(answer, tied)
        if last_step:
            tracer.select(cython.address(last_step), 1)
            self.derive_instances(tracer, answer)
            self.write_steps(tracer)
        writer.step(1, cython.NULL, 0, cython.NULL, 0)
        return s.written + 1

    @cython.cfunc
    def derive_instances(self, tracer: Tracer, answer: cython.bint) -> cython.int:
        c = self.circuit
        output: cython.int = c.output ^ answer
        self.instances = Instantiation(self.play, self.scribe, output, c.depth - 1)
        moves = cython.address(self.instances.moves)
        while (header := tracer.advance()) != cython.NULL:
            note = literals_in(header)
            if header.size and note[0] == INSTANCE and is_needed(tracer, tracer.current_id):
                pairs = note + 2
                moves.resize(moves.size() + 1)
                moves.back().assign(pairs, pairs + (header.size - 2))
        tracer.rewind()
        return 0 if moves.empty() else self.instances.derive_all(self.output_number)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def write_own_step(self, header: cython.pointer[Record], source: cython.int) -> cython.int:
        note = literals_in(header)
        if note[0] == INSTANCE:
            self.instances_met += 1
            return self.instances.numbers[self.instances_met - 1]
        terms = note + 3
        moves = terms + note[2]
        self.substitution.before.assign(terms, terms + note[2])
        return self.substitution.derive(source, note[1], moves, header.size - 3 - note[2])
