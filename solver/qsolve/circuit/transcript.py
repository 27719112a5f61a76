# cython: infer_types=True
"""Writes the lemmas of SAT solvers on the graph as rewrites, each with its hints."""

from collections.abc import Sequence

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import lower_bound
from cython.cimports.qsolve.circuit.level import ENTRY, GATE_CLAUSE, OUTPUT, Level
from cython.cimports.qsolve.circuit.scribe import Scribe
from cython.cimports.qsolve.proof.tracer import Record, Tracer, is_needed, literals_in, payload_in


@cython.cclass
class Transcript:
    def __init__(self, scribe: Scribe, levels: Sequence[Level | None], output_number: int) -> None:
        self.scribe = scribe
        self.levels = levels
        self.output_number = output_number

    def write_steps(self, tracer: Tracer) -> cython.int:
        while (header := tracer.advance()) != cython.NULL:
            if is_needed(tracer, tracer.current_id):
                self.write_step(header)
                self.ids.push_back(tracer.current_id)
        return 0

    def write_step(self, header: cython.pointer[Record]) -> cython.int:
        s, note = self.scribe, literals_in(header)
        kind: cython.int = min(note[0], 0) if header.size else 0
        source = self.place_of(payload_in(header)[0]) if header.count else 0
        solver: cython.int = note[1] if kind else self.solvers[source]
        number: cython.int
        if kind == GATE_CLAUSE:
            s.declare(note[2])
            number = s.first_clauses[note[2] >> 1] + note[3]
        elif kind == OUTPUT:
            number = self.output_number
        elif kind == ENTRY:
            number = self.numbers[source]
        elif kind:
            number = self.write_own_step(header, self.numbers[source] if header.count else 0)
        else:
            v: Level = self.levels[solver]
            for index in range(header.size):
                s.literals.push_back(v.terms[note[index] >> 1] ^ (note[index] & 1))
            for index in range(header.count - 1, -1, -1):  # a chain, read backwards, propagates
                s.hints.push_back(self.numbers[self.place_of(payload_in(header)[index])])
            number = s.add()
        self.numbers.push_back(number)
        self.solvers.push_back(solver)
        return 0

    def write_own_step(self, header: cython.pointer[Record], source: cython.int) -> cython.int:
        raise AssertionError("a step of an unknown kind")

    def place_of(self, step: int64_t) -> cython.Py_ssize_t:
        return lower_bound(self.ids.begin(), self.ids.end(), step) - self.ids.begin()
