"""One run from formula to answer, proof and opening move."""

from __future__ import annotations

from contextlib import ExitStack, closing

from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.base.errors import Interrupted
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options
from qsolve.scheduling.race import UNLIMITED, Race
from qsolve.scheduling.roster import total

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO

    from qformats.aiger import Circuit
    from qsolve.scheduling.attempt import Attempt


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
        self.answer: bool | None = None
        """Whether the formula is true, once that is known."""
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
        self._spools = ExitStack()
        self._winner: Attempt | None = None  # until its opening move is known

    def solve(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Whether the formula is true. This is `decide`, and then `complete_witness`."""
        answer = self.decide(trace, binary, scratch)
        self.complete_witness()
        return answer

    def decide(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Find the answer and write its proof. `complete_witness` or `close` must follow."""
        with ExitStack() as spools:
            self._winner = winner = self._find_winner(_spooler(spools if trace else None, scratch))
            self.answer = winner.answer
            if trace:
                self._proof_steps = winner.write_proof(self.formula, trace, binary)
            self._spools = spools.pop_all()  # deleting them takes time, which the answer can spare
        return winner.answer

    def complete_witness(self, strategy: Circuit | None = None) -> None:
        """Set `witness`. Unless a strategy has the values, that can take further runs."""
        self.close()
        if self._winner is None:
            return
        move = self._winner.opening_move(self.formula)
        kind, block = self.formula.outermost
        if kind == "a" and not self.answer and len(move) < len(block):
            if strategy is None:
                move = self._filled_in(move, block)
            else:
                outermost = set(block)
                move = [literal for literal in strategy.play([]) if abs(literal) in outermost]
        self.witness, self._winner = sorted(move, key=abs), None

    def close(self) -> None:
        """Delete the temporary files of `decide`."""
        self._spools.close()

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
        from qsolve.parallel.portfolio import configurations, first_to_finish

        races = [self._enter(options, new_spool) for options in configurations(self.options)]
        return first_to_finish(races, self._heartbeat)

    def _conflicts_left(self) -> int:
        return min(race.roster.conflicts_left() for race in self._races)

    def _filled_in(self, move: list[int], block: list[int]) -> list[int]:
        """Fill in the universals that expansion left open, by solving with one of them fixed."""
        left = self._conflicts_left()
        while unset := set(block).difference(map(abs, move)):
            guess = -min(unset)
            rest = Run(self.formula.under([*move, guess]), self.options, self._heartbeat, left)
            winner = rest._find_winner(lambda: None)
            left = rest._conflicts_left()
            move += [-guess] if winner.answer else [guess, *winner.opening_move(rest.formula)]
        return move


def _spooler(spools: ExitStack | None, scratch: str | None) -> Callable[[], Spool | None]:
    """A maker of spools that close with the stack; without one, nothing is to be recorded."""
    return lambda: spools.enter_context(closing(Spool(scratch))) if spools else None
