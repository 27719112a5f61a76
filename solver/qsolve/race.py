"""Shares one core between preprocessing and several attempts.

Search and preprocessing are strong on different formulas, and heavy preprocessing can ruin a formula
for the search. So the search on the input goes on beside those on the formula at later stages. Turns
are measured in ticks, which makes the whole race repeatable.
"""

from __future__ import annotations

from qsolve.attempt import Attempt
from qsolve.errors import Interrupted
from qsolve.search.engine import Search
from qsolve.tracer import Tracer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from qformats.formula import Formula
    from qsolve.options import Options
    from qsolve.preprocessing.schedule import Preprocessor
    from qsolve.preprocessing.snapshot import Snapshot
    from qsolve.spool import Spool

UNLIMITED = 2**60
TURN = 5_000_000  # ticks
FIRST_TURN = 3 * TURN
SAT_TURN = 10 * TURN  # a formula without universals is the likeliest to fall
SEARCH_SHARE = 0.25  # each search's ticks for one of preprocessing


class Race:
    def __init__(
        self,
        formula: Formula,
        options: Options,
        new_spool: Callable[[], Spool | None],
        heartbeat: Callable[[], object],
        conflict_limit: int = UNLIMITED,
    ) -> None:
        self.formula = formula
        self.options = options
        self.new_spool = new_spool
        self.heartbeat = heartbeat
        self.conflict_limit = conflict_limit
        self.preprocessor: Preprocessor | None = None
        self.attempts: list[Attempt] = []
        self.sat_finishes = 0

    def solve(self) -> Attempt:
        """The attempt that decides the formula."""
        turns = {} if self.formula.is_dqbf else {self._start(Search, None): TURN}
        early = self.options.early_search
        if self.options.preprocess or self.formula.is_dqbf:
            if early and (winner := self._give_turns(turns, FIRST_TURN / TURN)):
                return winner
            for stage in self._stages(for_search=True):
                if isinstance(stage, int):
                    winner = self._give_turns(turns, stage * SEARCH_SHARE / TURN) if early else None
                elif not (winner := self._settle(stage, SAT_TURN)):
                    if self._is_propositional(stage):
                        turns[self.attempts[-1]] = SAT_TURN
                    else:
                        search = self._start(Search, stage)
                        turns[search] = TURN if len(turns) < 2 else TURN // 2
                        winner = self._give_turns({search: FIRST_TURN}, 1) if early else None
                if winner:
                    return winner
        while not (winner := self._give_turns(turns, 1)):
            pass
        return winner

    def preprocess(self) -> Attempt | None:
        """The attempt that decides the formula without a search, if there is one."""
        for stage in self._stages(for_search=False):
            if not isinstance(stage, int):
                if winner := self._settle(stage, self.options.effort * TURN):
                    return winner
        return None

    def statistics(self) -> dict[str, int]:
        counts = {}
        if self.preprocessor:
            counts = {**self.preprocessor.counts(), "sat_finish": self.sat_finishes}
        for attempt in self.attempts:
            for name, count in attempt.engine.statistics().items():
                counts[name] = counts.get(name, 0) + count
        return counts

    def _give_turns(self, turns: dict[Attempt, int], share: float) -> Attempt | None:
        for attempt, ticks in reversed(turns.items()):
            answer = attempt.engine.run(int(ticks * share), self._conflicts_left())
            if answer is not None:
                attempt.answer = answer
                return attempt
            if not self._conflicts_left():
                raise Interrupted("conflict limit reached")
        return None

    def _conflicts_left(self) -> int:
        return self.conflict_limit - sum(attempt.engine.conflicts for attempt in self.attempts)

    def _stages(self, for_search: bool) -> Iterator[Snapshot | int]:
        from qsolve.preprocessing.schedule import Preprocessor

        self.preprocessor = Preprocessor(self.formula, self.options, self.new_spool, self.heartbeat)
        return self.preprocessor.stages(for_search)

    def _is_propositional(self, snapshot: Snapshot) -> bool:
        return self.options.sat_finish and not snapshot.universals

    def _settle(self, snapshot: Snapshot, sat_ticks: int) -> Attempt | None:
        """Decide a formula that is trivial, or within a SAT solver's reach."""
        from qsolve.sat.engine import SatSearch

        if snapshot.is_decided:
            return self._give_turns({self._start(Search, snapshot): UNLIMITED}, 1)
        if not self._is_propositional(snapshot):
            return None
        self.sat_finishes += 1
        return self._give_turns({self._start(SatSearch, snapshot): sat_ticks}, 1)

    def _start(self, engine: Callable[..., object], snapshot: Snapshot | None) -> Attempt:
        formula = snapshot.formula if snapshot else self.formula
        tracer = Tracer(formula.clause_count, self.new_spool())
        attempt = Attempt(engine(formula, self.options, tracer, self.heartbeat), tracer, snapshot)
        self.attempts.append(attempt)
        return attempt
