# cython: infer_types=True
"""Hands the SAT solver's refutation of the instances to interpolation.py, and writes the proof."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.cegar.instances import Instances
from cython.cimports.qsolve.engines.cegar.layers import clause_size, clause_start
from cython.cimports.qsolve.engines.ledger import Ledger
from cython.cimports.qsolve.proof.tracer import is_needed, literals_in, payload_in
from cython.cimports.qsolve.sat.solver import blamed_step, tracer_of

from qsolve.engines.cegar.interpolation import Chain, Interpolation, Leaf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qformats.trace_writer import TraceWriter
    from qsolve.engines.protocol import Task


def write_with_moves(x: Instances, task: Task, writer: TraceWriter) -> int:
    """Returns the number of steps, or 0 if there would be too many, and none is written."""
    ledger: Ledger = Ledger(task, writer, False)
    tracer = tracer_of(x.sat)
    last_step: int64_t = blamed_step(x.sat)
    tracer.select(cython.address(last_step), 1)
    steps: dict[int, Leaf | Chain] = {}
    sizes: dict[int, int] = {}
    premise: cython.size_t = 0
    while (header := tracer.advance()) != cython.NULL:
        if is_needed(tracer, tracer.current_id):
            task.heartbeat()
            sizes[tracer.current_id] = header.size
            if header.count:
                steps[tracer.current_id] = [payload_in(header)[at] for at in range(header.count)]
            else:
                codes = [literals_in(header)[at] for at in range(header.size)]
                steps[tracer.current_id] = _leaf(x, ledger, x.sources[premise], codes)
        premise += not header.count
    interpolation = Interpolation(steps)
    if not interpolation.is_affordable(sizes):
        tracer.rewind()
        return 0
    return ledger.finish(interpolation.write(_Writer(ledger, task)))


@cython.cfunc
def _leaf(x: Instances, ledger: Ledger, source: cython.int, codes: list[int]) -> object:
    code: cython.int
    formula = x.layers.formula
    leaf = Leaf(ledger.numbers[source], [], [], {})
    for code in codes:
        literal = formula.literal_of(2 * x.originals[code >> 1] + (code & 1))
        if cython.cast(cython.size_t, code >> 1) <= x.layers.outer.size():
            leaf.outer.append(literal)
        else:
            leaf.copies[-(code >> 1) if code & 1 else code >> 1] = literal
    for code in clause_start(x.layers, source)[: clause_size(x.layers, source)]:
        if formula.universal[code >> 1]:
            leaf.universal.append(formula.literal_of(code))
    return leaf


@cython.final
@cython.cclass
class _Writer:
    ledger: Ledger
    task: Task
    inner_level: cython.int
    literals: vector[cython.int]

    def __init__(self, ledger: Ledger, task: Task) -> None:
        self.ledger = ledger
        self.task = task
        self.inner_level = 3 if task.form.formula.outermost[0] == "e" else 2

    def new_variable(self, is_inner: bool) -> int:
        self.task.heartbeat()
        return self.ledger.declare(self.inner_level if is_inner else 1)

    def add(self, literals: list[int], hints: list[int]) -> int:
        self.literals.clear()
        for literal in literals:
            self.literals.push_back(literal)
        for hint in hints:
            self.ledger.cite(hint)
        return self.ledger.add(self.literals.data(), self.literals.size(), 0)

    def reduce(self, clause: int, literal: int) -> None:
        self.ledger.write(ord("u"), clause, literal)
