"""Gives an engine the circuit of a form, once its turns have paid for finding that.

A circuit file's gates are taken as they are. In clauses they are sought, once the techniques that
leave gates whole have run. Those steps open the engine's proof.
"""

from __future__ import annotations

from qsolve.circuit.circuit import Circuit
from qsolve.engines.protocol import Form, Gauges

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from qformats.trace_writer import TraceWriter
    from qsolve.engines.protocol import Engine, Task
    from qsolve.preprocessing.store.snapshot import Snapshot

    class CircuitEngine(Engine, Protocol):
        def gauges(self) -> Gauges: ...


SETUP_TICKS = 150  # for each literal, roughly
HASHING_TICKS = 25  # likewise, if the gates are given


class OnCircuit:
    """`start` gets the task, and the form that the circuit was made from."""

    def __init__(self, task: Task, start: Callable[[Task, Form, Circuit], CircuitEngine]) -> None:
        self._task = task
        self._start = start
        formula = task.form.formula
        self._debt = formula.literal_count * (HASHING_TICKS if formula.is_circuit else SETUP_TICKS)
        self._own: Snapshot | None = None
        self._engine: CircuitEngine | None = None

    @property
    def conflicts(self) -> int:
        return self._engine.conflicts if self._engine else 0

    @property
    def is_exhausted(self) -> bool:
        return self._engine is not None and self._engine.is_exhausted

    def run(self, ticks: int, conflicts: int) -> bool | None:
        if self._engine is None:
            self._debt -= ticks
            if self._debt > 0:
                return None
            form, ticks = self._simplified(), -self._debt
            circuit = Circuit(form.formula, self._task.heartbeat)
            self._engine = self._start(self._task, form, circuit)
        return self._engine.run(ticks, conflicts)

    def gauges(self) -> Gauges:
        return self._engine.gauges() if self._engine else Gauges()

    def write_proof(self, writer: TraceWriter) -> int:
        assert self._engine is not None
        steps = 0
        if self._own:
            steps = self._own.steps
            self._own.journal.write(writer, steps)
        return steps + self._engine.write_proof(writer)

    def opening_move(self) -> list[int]:
        assert self._engine is not None
        given = self._task.form.formula
        if given.outermost[0] != ("e" if self._engine.run(0, 0) else "a"):
            return []
        move = self._engine.opening_move()
        return self._own.opening_move(move, given) if self._own else move

    def statistics(self) -> dict[str, int]:
        return self._engine.statistics() if self._engine else {}

    def _simplified(self) -> Form:
        task = self._task
        if task.form.snapshot or task.form.formula.is_circuit:
            return task.form
        from qsolve.preprocessing.gentle import simplify_gently

        self._own = simplify_gently(task.form.formula, task.options, task.new_spool, task.heartbeat)
        return Form(self._own.formula, self._own)
