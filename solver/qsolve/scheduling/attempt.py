"""One engine at work on one form of the formula."""

from __future__ import annotations

from qformats.trace_writer import TraceWriter
from qsolve.proof.steps import write_steps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO, Any

    from qformats.formula import Formula
    from qsolve.preprocessing.store.snapshot import Snapshot
    from qsolve.proof.tracer import Tracer


class Attempt:
    """An engine on a rewritten formula, or on the input if `snapshot` is None."""

    def __init__(self, engine: Any, tracer: Tracer | None, snapshot: Snapshot | None) -> None:
        self.engine = engine
        self.tracer = tracer
        self.snapshot = snapshot
        self.answer = False  # meaningful once the attempt has won

    def write_proof(self, formula: Formula, trace: IO[bytes], binary: bool) -> int:
        """Write the whole trace for the input `formula`, and return its number of steps."""
        writer = TraceWriter(trace, formula, binary)
        steps = 0
        if self.snapshot:
            formula, steps = self.snapshot.formula, self.snapshot.steps
            self.snapshot.journal.write(writer, steps)
            writer.continue_with(formula)
        steps += self.write_own_steps(writer, formula)
        writer.finish(self.answer)
        return steps

    def write_own_steps(self, writer: TraceWriter, formula: Formula) -> int:
        """Prove the answer for the formula that the engine was given."""
        assert self.tracer is not None
        return write_steps(writer, self.tracer, formula, self.answer, self.engine.last_step)

    def opening_move(self, formula: Formula) -> list[int]:
        """Winning values of the input's outermost block; expansion may leave some open."""
        if self.snapshot is None:
            return self.engine.witness()
        if formula.is_dqbf or formula.outermost[0] != ("e" if self.answer else "a"):
            return []
        return self.snapshot.opening_move(self.engine.witness(), formula)
