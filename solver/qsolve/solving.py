"""One run from formula to answer and proof."""

from __future__ import annotations

from contextlib import ExitStack, closing

from qformats.trace_writer import TraceWriter
from qsolve.options import Options
from qsolve.search.engine import Search
from qsolve.spool import Spool
from qsolve.tracer import Tracer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO

    from qformats.formula import Formula


class Run:
    """Decides one formula. Its statistics can be read at any time, also after an interruption.

    `heartbeat` is called many times a second, and stops the run by raising.
    """

    def __init__(
        self,
        formula: Formula,
        options: Options | None = None,
        heartbeat: Callable[[], object] = lambda: None,
    ) -> None:
        self.formula = formula
        self.options = (options or Options()).effective()
        self.witness: list[int] = []
        """A value for each outermost variable, once that block's player is known to win."""
        self._heartbeat = heartbeat
        self._search: Search | None = None
        self._proof_steps = 0

    def solve(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Whether the formula is true.

        The proof goes to `trace`. A long run keeps its steps in a temporary file until the end,
        in the folder `scratch` or else in the system's.
        """
        with ExitStack() as stack:
            spool = stack.enter_context(closing(Spool(scratch))) if trace else None
            tracer = Tracer(self.formula, spool)
            self._search = Search(self.formula, self.options, tracer, self._heartbeat)
            answer = self._search.run()
            if trace:
                writer = TraceWriter(trace, self.formula, binary)
                last_step = self._search.last_step
                self._proof_steps = tracer.write(writer, self.formula, answer, last_step)
                writer.finish(answer)
        self.witness = self._search.witness()
        return answer

    @property
    def statistics(self) -> dict[str, int]:
        counts = self._search.statistics() if self._search else {}
        return {**counts, "proof_steps": self._proof_steps}
