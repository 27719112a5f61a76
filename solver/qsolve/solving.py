"""One run from formula to answer and proof.

Search and preprocessing are strong on different formulas, and heavy preprocessing can ruin a
formula for the search. So a run keeps several *attempts*, each on the formula as it stood at some
stage, and gives them turns. The proof is the rewriting up to that stage, and then the winner's steps.
"""

from __future__ import annotations

from contextlib import ExitStack, closing

from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.attempt import Attempt
from qsolve.options import Options
from qsolve.search.engine import Search
from qsolve.spool import Spool
from qsolve.tracer import Tracer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import IO

    from qsolve.preprocess.schedule import Preprocessor
    from qsolve.preprocess.snapshot import Snapshot

TURN = 10_000_000  # ticks


class Run:
    """Decides or preprocesses one formula, once. `statistics` can be read at any time.

    The proof goes to `trace`. A long run keeps its steps in temporary files until the end, in the
    folder `scratch` or else in the system's. `heartbeat` is called many times a second, and stops
    the run by raising.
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
        self.rewritten: Formula | None = None
        """What `preprocess` has made of a formula that it did not decide."""
        self._heartbeat = heartbeat
        self._new_spool: Callable[[], Spool | None] = lambda: None
        self._preprocessor: Preprocessor | None = None
        self._attempts: list[Attempt] = []
        self._figures = {"proof_steps": 0}

    def solve(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Whether the formula is true."""
        with self._spooling(trace, scratch):
            winner = self._race()
            self._write_proof(winner, trace, binary)
        self.witness = self._complete(winner.opening_move(self.formula), bool(winner.answer))
        return bool(winner.answer)

    def preprocess(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool | None:
        """The answer if preprocessing alone finds it. Otherwise None, and `rewritten` is set."""
        with self._spooling(trace, scratch):
            for snapshot in self._stages():
                if winner := self._try_sat(snapshot, self.options.effort * TURN // 4):
                    self._write_proof(winner, trace, binary)
                    return winner.answer
            self.rewritten = snapshot.formula
            if trace and self._preprocessor:
                writer = TraceWriter(trace, self.formula, binary)
                self._preprocessor.journal.write(writer, snapshot.steps)
                writer.finish(None)
                self._figures["proof_steps"] = snapshot.steps
        return None

    @property
    def statistics(self) -> dict[str, int]:
        counts = self._preprocessor.counts() if self._preprocessor else {}
        for attempt in self._attempts:
            for name, count in attempt.engine.statistics().items():
                counts[name] = counts.get(name, 0) + count
        for name, count in self._figures.items():
            counts[name] = counts.get(name, 0) + count
        return counts

    def _spooling(self, trace: IO[bytes] | None, scratch: str | None) -> ExitStack:
        stack = ExitStack()
        if trace:
            self._new_spool = lambda: stack.enter_context(closing(Spool(scratch)))
        return stack

    def _race(self) -> Attempt:
        from qsolve.preprocess.schedule import T

        if "only" in T:
            from itertools import islice
            k = int(T["only"])
            snaps = list(islice(self._stages(), k if k < 3 else None))
            a = self._start_search(snaps[-2] if k == 3 else snaps[-1] if k else None)
            a.advance(10**15)
            return a
        original = self._start_search(None)
        racing = [original]
        if self.options.preprocess:
            if self.options.early_search and original.advance(int(T.get("e0", 1) * TURN)):
                return original
            for snapshot in self._stages():
                if winner := self._try_sat(snapshot, TURN):
                    return winner
                attempt = self._attempts[-1]
                if self._is_propositional(snapshot):
                    racing.append(attempt)
                    continue
                attempt = self._start_search(snapshot)
                racing.append(attempt)
                if self.options.early_search and attempt.advance(int(T.get("e1", 1) * TURN)):
                    return attempt
        while True:
            for attempt in reversed(racing):
                if attempt.advance(TURN):
                    self._figures["winner"] = racing.index(attempt)
                    return attempt

    def _stages(self) -> Iterator[Snapshot]:
        from qsolve.preprocess.schedule import Preprocessor

        self._preprocessor = Preprocessor(
            self.formula, self.options, self._new_spool, self._heartbeat
        )
        return self._preprocessor.stages()

    def _is_propositional(self, snapshot: Snapshot) -> bool:
        return self.options.sat_finish and not snapshot.universals

    def _try_sat(self, snapshot: Snapshot, ticks: int) -> Attempt | None:
        """The attempt that decides the formula, if it is trivial or a SAT solver can."""
        from qsolve.sat.engine import SatSearch

        if snapshot.is_decided:
            attempt = self._start_search(snapshot)
            return attempt if attempt.advance(TURN) else None
        technique = "sat_finish" if self._is_propositional(snapshot) else "trivially_true"
        if not getattr(self.options, technique):
            return None
        tracer = Tracer(snapshot.formula.clause_count, self._new_spool())
        attempt = Attempt(SatSearch(snapshot.formula, tracer, self._heartbeat), tracer, snapshot)
        self._attempts.append(attempt)
        if not attempt.advance(ticks if technique == "sat_finish" else TURN // 5):
            return None
        self._figures[technique] = 1
        return attempt

    def _start_search(self, snapshot: Snapshot | None) -> Attempt:
        formula = snapshot.formula if snapshot else self.formula
        tracer = Tracer(formula.clause_count, self._new_spool())
        engine = Search(formula, self.options, tracer, self._heartbeat)
        self._attempts.append(Attempt(engine, tracer, snapshot))
        return self._attempts[-1]

    def _write_proof(self, winner: Attempt, trace: IO[bytes] | None, binary: bool) -> None:
        if trace:
            journal = self._preprocessor.journal if self._preprocessor else None
            self._figures["proof_steps"] = winner.write_proof(self.formula, journal, trace, binary)

    def _complete(self, move: list[int], answer: bool) -> list[int]:
        """Fill in the universals that expansion left open, by solving with one of them fixed."""
        kind, block = self.formula.outermost
        while kind == "a" and not answer and len(move) < len(block):
            guess = -min(set(block) - set(map(abs, move)))
            rest = Run(self.formula.under([*move, guess]), self.options, self._heartbeat)
            winner = rest._race()
            if winner.answer:
                move.append(-guess)
            else:
                move += [guess, *winner.opening_move(rest.formula)]
        return sorted(move, key=abs)
