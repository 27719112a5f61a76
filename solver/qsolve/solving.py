"""One run from formula to answer, proof and opening move."""

from __future__ import annotations

from contextlib import ExitStack, closing

from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.errors import Interrupted
from qsolve.options import Options
from qsolve.race import UNLIMITED, Race
from qsolve.roster import total
from qsolve.spool import Spool

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO

    from qsolve.attempt import Attempt


class Run:
    """Decides or preprocesses one formula, once. `statistics` can be read at any time.

    The proof goes to `trace`. A long run keeps its steps in temporary files until the end, in the
    folder `scratch` or else in the system's. `heartbeat` is called many times a second, and stops
    the run by raising. The conflict limit holds for each job, and raises Interrupted.
    """

    def __init__(
        self,
        formula: Formula,
        options: Options | None = None,
        heartbeat: Callable[[], object] = lambda: None,
        conflict_limit: int = UNLIMITED,
    ) -> None:
        self.formula = formula
        self.options = (options or Options()).effective()
        self.witness: list[int] = []
        """A value for each outermost variable, once that block's player is known to win."""
        self.rewritten = formula
        """What `preprocess` has made of the formula."""
        self.cut_short = ""
        """Why `preprocess` ended early, if it did."""
        self._heartbeat = heartbeat
        self._conflict_limit = conflict_limit
        self._races: list[Race] = []
        self._proof_steps = 0

    def solve(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Whether the formula is true."""
        with ExitStack() as spools:
            winner = self._find_winner(_spooler(spools if trace else None, scratch))
            if trace:
                self._proof_steps = winner.write_proof(self.formula, trace, binary)
        self.witness = self._complete(winner.opening_move(self.formula), winner.answer)
        return winner.answer

    def preprocess(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool | None:
        """Set `rewritten`, and return the answer if preprocessing alone finds it.

        If it is Interrupted or runs out of memory, the result is the last stage that it reached.
        """
        with ExitStack() as spools:
            race = self._enter(self.options, _spooler(spools if trace else None, scratch))
            try:
                winner = race.preprocess()
            except (Interrupted, MemoryError) as stop:
                winner = None
                self.cut_short = str(stop) if isinstance(stop, Interrupted) else "out of memory"
            if winner:
                self.rewritten = Formula(clauses=[] if winner.answer else [[]])
                if trace:
                    self._proof_steps = winner.write_proof(self.formula, trace, binary)
                return winner.answer
            stage = race.rewritten
            self.rewritten = stage.formula if stage else self.formula
            if trace:
                writer = TraceWriter(trace, self.formula, binary)
                if stage:
                    self._proof_steps = stage.steps
                    stage.journal.write(writer, stage.steps)
                writer.finish(None)
        return None

    @property
    def statistics(self) -> dict[str, int]:
        """The counters of all techniques and engines, summed over the jobs."""
        return total(
            *(race.statistics() for race in self._races), {"proof_steps": self._proof_steps}
        )

    def _enter(self, options: Options, new_spool: Callable[[], Spool | None]) -> Race:
        race = Race(self.formula, options, new_spool, self._heartbeat, self._conflict_limit)
        self._races.append(race)
        return race

    def _find_winner(self, new_spool: Callable[[], Spool | None]) -> Attempt:
        if self.options.jobs == 1:
            return self._enter(self.options, new_spool).solve()
        from qsolve.portfolio import configurations, first_to_finish

        races = [self._enter(options, new_spool) for options in configurations(self.options)]
        return first_to_finish(races, self._heartbeat)

    def _conflicts_left(self) -> int:
        return min(race.roster.conflicts_left() for race in self._races)

    def _complete(self, move: list[int], answer: bool) -> list[int]:
        """Fill in the universals that expansion left open, by solving with one of them fixed."""
        kind, block = self.formula.outermost
        left = self._conflicts_left()
        while kind == "a" and not answer and len(move) < len(block):
            guess = -min(set(block) - set(map(abs, move)))
            rest = Run(self.formula.under([*move, guess]), self.options, self._heartbeat, left)
            winner = rest._find_winner(lambda: None)
            left = rest._conflicts_left()
            move += [-guess] if winner.answer else [guess, *winner.opening_move(rest.formula)]
        return sorted(move, key=abs)


def _spooler(spools: ExitStack | None, scratch: str | None) -> Callable[[], Spool | None]:
    """A maker of spools that close with the stack; without one, nothing is to be recorded."""
    return lambda: spools.enter_context(closing(Spool(scratch))) if spools else None
