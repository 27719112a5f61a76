"""Shares one core between preprocessing and several attempts.

Search and preprocessing are strong on different formulas, and heavy preprocessing can ruin a
formula for the search. So the search on the input goes on beside those on the formula at later
stages. Turns are measured in ticks, which makes the whole race repeatable.
"""

from __future__ import annotations

from qsolve.attempt import Attempt
from qsolve.errors import Interrupted
from qsolve.options import TECHNIQUES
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
# How many copies of its existentials a DQBF may get on the way to a QBF.
MOST_COPIES = 2**22  # for solving; more would take many gigabytes
FEW_COPIES = 2**12  # for preprocessing alone


def total(*statistics: dict[str, int]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for part in statistics:
        for name, count in part.items():
            counts[name] = counts.get(name, 0) + count
    return counts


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
        self.preprocessors: list[Preprocessor] = []
        self.attempts: list[Attempt] = []
        self.sat_finishes = 0

    def solve(self) -> Attempt:
        """The attempt that decides the formula."""
        turns = {} if self.formula.is_dqbf else {self._start(Search, None): TURN}
        early = self.options.early_search
        if self.options.preprocess or self.formula.is_dqbf:
            if early and (winner := self._give_turns(turns, FIRST_TURN / TURN)):
                return winner
            for stage in self._stages(MOST_COPIES):
                if isinstance(stage, int):
                    winner = self._give_turns(turns, stage * SEARCH_SHARE / TURN) if early else None
                elif stage.formula.is_dqbf:
                    raise Interrupted("too many dependencies to expand")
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
        """The attempt that decides the formula without a search, if there is one.

        A DQBF is first reduced as it is. If it stays one, a cheap expansion to a QBF is tried too.
        """
        if not self.options.preprocess:
            if self.formula.is_dqbf:  # it still becomes a QBF if its sets form a chain
                next(self._stages(0))
            return None
        sat_ticks = self.options.effort * TURN
        for most_copies in (0, FEW_COPIES):
            for stage in self._stages(most_copies):
                if not isinstance(stage, int) and (winner := self._settle(stage, sat_ticks)):
                    return winner
            if not (self.rewritten and self.rewritten.formula.is_dqbf and self.options.expansion):
                break
        return None

    @property
    def rewritten(self) -> Snapshot | None:
        """The most useful form of the formula that preprocessing has reached."""
        return self.preprocessors[0].best if self.preprocessors else None

    def statistics(self) -> dict[str, int]:
        return total(
            dict.fromkeys(TECHNIQUES, 0) if self.options.preprocess else {},
            *(preprocessor.counts() for preprocessor in self.preprocessors),
            *(attempt.engine.statistics() for attempt in self.attempts),
            {"sat_finish": self.sat_finishes} if self.preprocessors else {},
        )

    def _give_turns(self, turns: dict[Attempt, int], share: float) -> Attempt | None:
        for attempt, ticks in reversed(turns.items()):
            answer = attempt.engine.run(int(ticks * share), self.conflicts_left())
            if answer is not None:
                attempt.answer = answer
                return attempt
            if not self.conflicts_left():
                raise Interrupted("conflict limit reached")
        return None

    def conflicts_left(self) -> int:
        return self.conflict_limit - sum(attempt.engine.conflicts for attempt in self.attempts)

    def _stages(self, most_copies: int) -> Iterator[Snapshot | int]:
        from qsolve.preprocessing.schedule import Preprocessor

        preprocessor = Preprocessor(self.formula, self.options, self.new_spool, self.heartbeat)
        self.preprocessors.append(preprocessor)
        return preprocessor.stages(most_copies)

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
