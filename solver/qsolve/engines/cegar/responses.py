# cython: infer_types=True
"""The universal player's side: a move must make every response so far fail.

One is added whenever the matrix has answered a move, so that no move with the same answer is tried.

A response is a model of the inner variables for one move. It may be used as it is. Or each variable
may *yield*: take the other value whenever a clause that it owns needs that. A gate's output then
follows its inputs, and one response answers all moves that its model's free choices answer.
"""

from collections.abc import Iterator

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.engines.cegar.gates import FALSE, TRUE, Gates, conjoin
from cython.cimports.qsolve.engines.cegar.layers import Layers, clause_size, clause_start
from cython.cimports.qsolve.proof.tracer import is_needed
from cython.cimports.qsolve.sat.solver import (
    Sat,
    add_premise,
    add_variable,
    blamed_step,
    charge,
    charge_and_beat,
    tracer_of,
    value_of,
)

from qsolve.proof.steps import write_selected

# Rough costs, besides those of the gates.
VARIABLE_TICKS = cython.declare(cython.int, 3)  # noting its sign and its two terms
CLAUSE_TICKS = cython.declare(cython.int, 2)  # a look at it mostly ends early, at a true literal


@cython.cclass
class Responses:
    """Those to one opening, the values of the outer variables."""

    def __init__(self, y: Layers, yielding: bool, sat: Sat, opening: list[int]) -> None:
        self.layers = y
        self.yielding = yielding
        self.sat = sat
        self.gates = Gates(sat)
        self.terms.resize(y.marks.size())
        for variable in y.universals:
            self.terms[2 * variable] = 2 * add_variable(sat)
            self.terms[2 * variable + 1] = self.terms[2 * variable] ^ 1
        for literal in opening:
            self.opening.push_back(literal)
            self.terms[self.opening.back() ^ 1] = FALSE

    def write_proof(self, writer: TraceWriter, fresh_names: Iterator[int]) -> int:
        """Once no move is left. Returns the number of steps."""
        y, tracer, records = self.layers, tracer_of(self.sat), cython.address(self.gates.records)
        duties = Formula()
        for variable in y.universals:
            duties.bind(y.formula.names[variable], True)
        numbers = cython.declare(vector[cython.int])
        offset: cython.size_t = 1
        while offset < records.size():
            numbers.clear()
            numbers.push_back(next(fresh_names))
            duties.bind(numbers[0], True)
            for index in range(records[0][offset + 1]):
                numbers.push_back(duties.literal_of(records[0][offset + 2 + index]))
            writer.rewrite(ord("o"), numbers.data(), numbers.size(), cython.NULL, 0)
            offset += 1 + numbers.size()

        written: int64_t = self.gates.count
        last_step: int64_t = blamed_step(self.sat)
        tracer.select(cython.address(last_step), 1)
        for response in range(self.steps.size()):
            if not is_needed(tracer, self.steps[response]):
                continue
            numbers.clear()
            for literal in self.opening:
                numbers.push_back(y.formula.literal_of(literal))
            for place in range(y.inner.size()):
                bit = response * y.inner.size() + place
                sign: cython.int = self.signs[bit >> 6] >> (bit & 63) & 1
                numbers.push_back(y.formula.literal_of(2 * y.inner[place] + sign))
            fixed = self.opening.size() if self.yielding else numbers.size()
            rest = numbers.data() + fixed
            writer.rewrite(ord("w"), numbers.data(), fixed, rest, numbers.size() - fixed)
            written += 1
        writer.continue_with(duties)
        return written + write_selected(writer, tracer, duties, True)


def add_response(r: Responses, y: Layers, model: Sat) -> cython.int:
    bit: cython.size_t = r.steps.size() * y.inner.size()
    r.signs.resize((bit + y.inner.size()) // 64 + 1)
    for variable in y.inner:
        r.signs[bit >> 6] |= cython.cast(uint64_t, value_of(model, 2 * variable) < 0) << (bit & 63)
        bit += 1
    return add_duty(r, y)


def newer_responses(r: Responses, sat: Sat) -> Responses:
    """The newer half of the responses, in a new SAT solver. The old one is let go of first."""
    r.sat, r.gates = sat, Gates(sat)
    y = r.layers
    kept: Responses = Responses(y, r.yielding, sat, r.opening)
    dropped = r.steps.size() // 2
    bits = (r.steps.size() - dropped) * y.inner.size()
    kept.signs.resize(bits // 64 + 1)
    with cython.nogil:
        for bit in range(bits):
            old = dropped * y.inner.size() + bit
            kept.signs[bit >> 6] |= (r.signs[old >> 6] >> (old & 63) & 1) << (bit & 63)
        for _ in range(dropped, r.steps.size()):
            add_duty(kept, y)
    return kept


def add_duty(r: Responses, y: Layers) -> cython.int:
    """Add the clause which says that some clause of the formula fails under the next response."""
    bit: cython.size_t = r.steps.size() * y.inner.size()
    r.failures.clear()
    for clause in y.owned[0]:
        r.failures.push_back(all_false(r, y, clause, 0))
    for variable in y.inner:
        literal: cython.int = 2 * variable + (r.signs[bit >> 6] >> (bit & 63) & 1)
        bit += 1
        term: cython.int = TRUE
        if r.yielding:
            r.demands.clear()
            for clause in y.owned[literal ^ 1]:
                r.demands.push_back(all_false(r, y, clause, literal ^ 1) ^ 1)
            term = conjoin(r.gates, cython.address(r.demands))
        r.terms[literal], r.terms[literal ^ 1] = term, term ^ 1
        for clause in y.owned[literal if r.yielding else literal ^ 1]:
            if not (r.yielding and y.guarded[clause]):
                failure = all_false(r, y, clause, 0)
                if failure != FALSE:
                    r.failures.push_back(failure)
        charge_and_beat(r.sat, VARIABLE_TICKS)
    sort(r.failures.begin(), r.failures.end())
    r.failures.erase(unique(r.failures.begin(), r.failures.end()), r.failures.end())
    skipped: cython.int = not r.failures.empty() and r.failures[0] == FALSE
    r.steps.push_back(add_premise(r.sat, r.failures.data() + skipped, r.failures.size() - skipped))
    return 0


def all_false(r: Responses, y: Layers, clause: cython.int, left_out: cython.int) -> cython.int:
    """The term which says that the clause's literals, but for one, are false."""
    literals = clause_start(y, clause)
    charge(r.sat, CLAUSE_TICKS)
    for index in range(clause_size(y, clause)):
        if r.terms[literals[index]] == TRUE and literals[index] != left_out:
            return FALSE
    r.operands.clear()
    for index in range(clause_size(y, clause)):
        if literals[index] != left_out:
            r.operands.push_back(r.terms[literals[index] ^ 1])
    return conjoin(r.gates, cython.address(r.operands))
