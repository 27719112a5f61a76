"""One engine at work on one form of the formula."""

from __future__ import annotations

from qformats.trace_writer import TraceWriter
from qsolve.proof import write_steps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

    from qformats.formula import Formula
    from qsolve.preprocess.journal import Journal
    from qsolve.preprocess.snapshot import Snapshot
    from qsolve.sat.engine import SatSearch
    from qsolve.search.engine import Search
    from qsolve.tracer import Tracer


class Attempt:
    """`snapshot` is the rewritten formula that the engine sees, or None for the input itself."""

    def __init__(
        self, engine: Search | SatSearch, tracer: Tracer, snapshot: Snapshot | None
    ) -> None:
        self.engine = engine
        self.tracer = tracer
        self.snapshot = snapshot
        self.answer: bool | None = None

    def advance(self, ticks: int) -> bool:
        """Work for about so many ticks. Returns whether the formula is decided."""
        self.answer = self.engine.run(ticks)
        return self.answer is not None

    def write_proof(
        self, formula: Formula, journal: Journal | None, trace: IO[bytes], binary: bool
    ) -> int:
        """Write the whole trace for the input `formula`, and return its number of steps."""
        writer = TraceWriter(trace, formula, binary)
        steps = 0
        if journal and self.snapshot:
            formula, steps = self.snapshot.formula, self.snapshot.steps
            journal.write(writer, steps)
            writer.continue_with(formula)
        steps += write_steps(writer, self.tracer, formula, self.answer, self.engine.last_step)
        writer.finish(self.answer)
        return steps

    def opening_move(self, formula: Formula) -> list[int]:
        """Winning values of the input's outermost block; expansion may leave some open."""
        if self.snapshot is None:
            return self.engine.witness()
        if formula.outermost[0] != ("e" if self.answer else "a"):
            return []
        return self.snapshot.opening_move(self.engine.witness(), formula)
