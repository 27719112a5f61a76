"""Shares one core between preprocessing and several attempts.

The engines and preprocessing are strong on different formulas, and heavy preprocessing can ruin a
formula for an engine. So the attempts on the input go on beside those on the formula at later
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
# Each kind of attempt's ticks: for its first turn, and for each round after that.
INPUT_TURNS = 3 * TURN, 3 * TURN // 4
STAGE_TURNS = [(2 * TURN, TURN // 4), (3 * TURN, TURN), (TURN, 3 * TURN // 2)]  # see `stages`
SAT_TURNS = 10 * TURN, 10 * TURN  # a formula without universals is the likeliest to fall
YIELDING_TURNS = 6 * TURN, TURN
FIXED_TURNS = 5 * TURN, 5 * TURN // 2
SEARCH_SHARE = 0.2  # how much of a round there is for each TURN of expansion
CEGAR_BYTES = 2**27  # such an engine only grows, so it leaves the race at this size
CIRCUIT_SHARE = 0.25  # of the clauses must look like definitions, for yielding responses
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
        self.turns: dict[Attempt, int] = {}  # the ticks that each gets in a round
        self.stage_searches: list[Attempt] = []
        self.awaits_yielding = options.yielding_responses
        self.awaits_fixed = options.fixed_responses
        self.sat_finishes = 0
        self.retired_counts: dict[str, int] = {}
        self.retired_conflicts = 0

    def solve(self) -> Attempt:
        """The attempt that decides the formula."""
        for turns in self._rounds():
            if winner := self._give_turns(turns):
                return winner
        raise AssertionError("the rounds never end")

    def _rounds(self) -> Iterator[dict[Attempt, int]]:
        """Starts the attempts, preprocesses in between, and yields the ticks that they get."""
        options, turns = self.options, self.turns
        if not self.formula.is_dqbf:
            yield self._enter(self._start(Search, None), *INPUT_TURNS)
        for stage in self._stages(MOST_COPIES) if options.preprocess or not turns else ():
            if isinstance(stage, int):
                share = stage * SEARCH_SHARE / TURN if options.early_search else 0
                yield {attempt: int(share * ticks) for attempt, ticks in turns.items() if share}
                continue
            if stage.formula.is_dqbf:
                raise Interrupted("too many dependencies to expand")
            if attempt := self._settler(stage):
                first, turns[attempt] = SAT_TURNS
                yield {attempt: UNLIMITED if stage.is_decided else first}
            elif stage.universals or not options.sat_finish:
                yield self._enter_search(stage)
            if options.preprocess:
                yield from self._enter_cegar(stage)
        while True:  # the searches have had their chance, so they come last
            yield dict(sorted(turns.items(), key=lambda turn: type(turn[0].engine) is not Search))

    def _enter_search(self, stage: Snapshot) -> dict[Attempt, int]:
        """A search on an expanded formula takes the place of the one before it."""
        if len(self.stage_searches) == len(STAGE_TURNS):
            self._retire(self.stage_searches.pop())
        options = self.options
        if self.stage_searches and options.early_search:
            # Heavy preprocessing leaves little to block, and that mostly makes the cubes worse.
            options = options._replace(qbce="off")
        ticks = STAGE_TURNS[len(self.stage_searches)]
        self.stage_searches.append(self._start(Search, stage, options))
        return self._enter(self.stage_searches[-1], *ticks)

    def _enter_cegar(self, stage: Snapshot) -> Iterator[dict[Attempt, int]]:
        """Yielding responses need the input's gates whole; fixed ones gain from preprocessing."""
        if self.awaits_yielding and _has_one_universal_block(self.formula):
            self.awaits_yielding = False
            attempt = self._start_cegar(None, yielding=True)
            if attempt.engine.definitions >= CIRCUIT_SHARE * self.formula.clause_count:
                yield self._enter(attempt, *YIELDING_TURNS)
            else:
                self._retire(attempt)
        if self.awaits_fixed and _has_one_universal_block(stage.formula):
            self.awaits_fixed = False
            yield self._enter(self._start_cegar(stage, yielding=False), *FIXED_TURNS)

    def _enter(self, attempt: Attempt, first_ticks: int, ticks: int) -> dict[Attempt, int]:
        """Give an attempt its place in the rounds. Returns its first turn."""
        self.turns[attempt] = ticks
        return {attempt: first_ticks} if self.options.early_search else {}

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
                if not isinstance(stage, int) and (attempt := self._settler(stage)):
                    ticks = UNLIMITED if stage.is_decided else sat_ticks
                    if self._give_turns({attempt: ticks}):
                        return attempt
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
            self.retired_counts,
            {"sat_finish": self.sat_finishes} if self.preprocessors else {},
        )

    def _give_turns(self, turns: dict[Attempt, int]) -> Attempt | None:
        for attempt, ticks in reversed(turns.items()):
            answer = attempt.engine.run(ticks, self.conflicts_left())
            if answer is not None:
                attempt.answer = answer
                return attempt
            if not self.conflicts_left():
                raise Interrupted("conflict limit reached")
            if getattr(attempt.engine, "is_exhausted", False):
                self._retire(attempt)
        return None

    def _retire(self, attempt: Attempt) -> None:
        """Let go of an attempt's memory."""
        self.retired_counts = total(self.retired_counts, attempt.engine.statistics())
        self.retired_conflicts += attempt.engine.conflicts
        self.attempts = [other for other in self.attempts if other is not attempt]
        self.turns.pop(attempt, None)
        attempt.engine = None

    def conflicts_left(self) -> int:
        spent = sum(attempt.engine.conflicts for attempt in self.attempts)
        return self.conflict_limit - self.retired_conflicts - spent

    def _stages(self, most_copies: int) -> Iterator[Snapshot | int]:
        from qsolve.preprocessing.schedule import Preprocessor

        preprocessor = Preprocessor(self.formula, self.options, self.new_spool, self.heartbeat)
        self.preprocessors.append(preprocessor)
        return preprocessor.stages(most_copies)

    def _settler(self, snapshot: Snapshot) -> Attempt | None:
        """An attempt for a formula that is trivial, or within a SAT solver's reach."""
        from qsolve.sat.engine import SatSearch

        if snapshot.is_decided:
            return self._start(Search, snapshot)
        if snapshot.universals or not self.options.sat_finish:
            return None
        if any(attempt.snapshot is snapshot for attempt in self.attempts):
            return None
        self.sat_finishes += 1
        return self._start(SatSearch, snapshot)

    def _start_cegar(self, snapshot: Snapshot | None, yielding: bool) -> Attempt:
        from qsolve.cegar.attempt import CegarAttempt
        from qsolve.cegar.engine import Cegar

        formula = snapshot.formula if snapshot else self.formula
        engine = Cegar(formula, yielding, CEGAR_BYTES, self.new_spool, self.heartbeat)
        self.attempts.append(CegarAttempt(engine, None, snapshot))
        return self.attempts[-1]

    def _start(
        self,
        engine: Callable[..., object],
        snapshot: Snapshot | None,
        options: Options | None = None,
    ) -> Attempt:
        formula = snapshot.formula if snapshot else self.formula
        tracer = Tracer(formula.clause_count, self.new_spool())
        attempt = Attempt(
            engine(formula, options or self.options, tracer, self.heartbeat), tracer, snapshot
        )
        self.attempts.append(attempt)
        return attempt


def _has_one_universal_block(formula: Formula) -> bool:
    return not formula.is_dqbf and [kind for kind, _ in formula.prefix].count("a") == 1
