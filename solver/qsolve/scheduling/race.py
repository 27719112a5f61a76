"""Shares one core between preprocessing and several attempts.

The engines and preprocessing are strong on different formulas, and heavy preprocessing can ruin a
formula for an engine. So the attempts on the input go on beside those on the formula at later
stages. Turns are measured in ticks, which makes the whole race repeatable.
"""

from __future__ import annotations

from qsolve.base.errors import TOO_MANY_DEPENDENCIES, Interrupted
from qsolve.engines.qcdcl.engine import Search, literal_count, universal_blocks
from qsolve.proof.tracer import Tracer
from qsolve.runs.options import TECHNIQUES
from qsolve.scheduling.attempt import Attempt
from qsolve.scheduling.roster import Roster, total

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from qformats.formula import Formula
    from qsolve.preprocessing.schedule import Preprocessor
    from qsolve.preprocessing.store.outermost import Restored
    from qsolve.preprocessing.store.snapshot import Snapshot
    from qsolve.proof.spool import Spool
    from qsolve.runs.options import Options

    Turns = dict[Attempt, int]  # ticks

UNLIMITED = 2**60
TURN = 5_000_000  # ticks
# Each kind of attempt's ticks: for its first turn, and for each round after that.
INPUT_TURNS = 3 * TURN, 3 * TURN // 4
STAGE_TURNS = [(2 * TURN, TURN // 4), (3 * TURN, TURN), (TURN, 3 * TURN // 2)]  # see `stages`
YIELDING_TURNS = 6 * TURN, TURN
FIXED_TURNS = 5 * TURN, 5 * TURN // 2
SAT_TURN = 10 * TURN  # a formula without universals is the likeliest to fall
SEARCH_SHARE = 0.2  # how much of a round there is for each TURN of expansion
LARGE_INPUT = 1_000_000  # literals; loading would take the first turn, so preprocessing goes first
CEGAR_BYTES = 2**27  # such an engine only grows, so it leaves the race at this size
CIRCUIT_SHARE = 0.25  # of the clauses must look like definitions, for yielding responses
# How many copies of its existentials a DQBF may get on the way to a QBF.
MOST_COPIES = 2**22  # for solving; more would take many gigabytes
FEW_COPIES = 2**12  # for preprocessing alone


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
        self.options = options._replace(keep_outermost=False) if formula.is_dqbf else options
        self.new_spool = new_spool
        self.heartbeat = heartbeat
        self.roster = Roster(conflict_limit)
        self.preprocessors: list[Preprocessor] = []
        self.stage_searches: list[Attempt] = []
        self.awaits_input = not formula.is_dqbf
        self.awaits_yielding = options.yielding_responses
        self.awaits_fixed = options.fixed_responses
        self.sat_finishes = 0

    def solve(self) -> Attempt:
        """The attempt that decides the formula."""
        self.options = self.options._replace(keep_outermost=False)  # the move gets repaired
        return next(filter(None, map(self.roster.give_turns, self._rounds())))

    def preprocess(self) -> Attempt | None:
        """The attempt that decides the formula without a search, if there is one.

        A DQBF is first reduced as it is. If it stays one, a cheap expansion to a QBF is tried too.
        """
        if not self.options.preprocess:
            if self.formula.is_dqbf:  # it still becomes a QBF if its sets form a chain
                next(self._stages(0))
            return None
        if self.options.keep_outermost:  # one model says nothing of the other assignments
            self.options = self.options._replace(sat_finish=False)
        sat_ticks = self.options.effort * TURN
        for most_copies in (0, FEW_COPIES):
            for stage in self._stages(most_copies):
                if isinstance(stage, int):
                    continue
                if winner := self.roster.give_turns(self._enter_settler(stage, sat_ticks)):
                    return winner
            best = self.preprocessors[0].best
            if not (best and best.formula.is_dqbf and self.options.expansion):
                break
        return None

    @property
    def rewritten(self) -> Snapshot | Restored | None:
        """The most useful form of the formula that preprocessing has reached."""
        best = self.preprocessors[0].best if self.preprocessors else None
        if best and self.options.keep_outermost:
            from qsolve.preprocessing.store.outermost import Restored

            return Restored(best, self.formula)
        return best

    def statistics(self) -> dict[str, int]:
        return total(
            dict.fromkeys(TECHNIQUES, 0) if self.options.preprocess else {},
            *(preprocessor.counts() for preprocessor in self.preprocessors),
            self.roster.statistics(),
            {"sat_finish": self.sat_finishes} if self.preprocessors else {},
        )

    def _rounds(self) -> Iterator[Turns]:
        """Starts the attempts, preprocesses in between, and yields their turns without end."""
        options, roster = self.options, self.roster
        if not options.preprocess or literal_count(self.formula) < LARGE_INPUT:
            yield self._enter_input_search()
        stages = self._stages(MOST_COPIES) if options.preprocess or self.formula.is_dqbf else ()
        for stage in stages:
            if isinstance(stage, int):
                if options.early_search:
                    share = stage * SEARCH_SHARE / TURN
                    yield {attempt: int(share * ticks) for attempt, ticks in roster.turns.items()}
                continue
            if stage.formula.is_dqbf:
                raise Interrupted(TOO_MANY_DEPENDENCIES)
            yield self._enter_settler(stage, SAT_TURN)
            yield self._enter_input_search()
            if stage.universals or not options.sat_finish:
                yield self._enter_search(stage)
            if options.preprocess:
                yield self._enter_yielding_responses()
                yield self._enter_fixed_responses(stage)
        while True:  # the searches run last
            yield dict(sorted(roster.turns.items(), key=lambda t: type(t[0].engine) is not Search))

    def _stages(self, most_copies: int) -> Iterator[Snapshot | int]:
        from qsolve.preprocessing.schedule import Preprocessor

        preprocessor = Preprocessor(self.formula, self.options, self.new_spool, self.heartbeat)
        self.preprocessors.append(preprocessor)
        return preprocessor.stages(most_copies)

    # Each of the following may add an attempt to the roster, and returns its first turn.

    def _enter_settler(self, stage: Snapshot, sat_ticks: int) -> Turns:
        """For a formula that is trivial, or has no universals."""
        if stage.is_decided:
            attempt, sat_ticks = self._attempt(Search, stage, self.options), UNLIMITED
        elif stage.universals or not self.options.sat_finish or self._is_entered(stage):
            return {}
        else:
            from qsolve.engines.sat.engine import SatSearch

            attempt = self._attempt(SatSearch, stage, self.options)
            self.sat_finishes += 1
        self.roster.turns[attempt] = sat_ticks
        return {attempt: sat_ticks}

    def _enter_input_search(self) -> Turns:
        awaited, self.awaits_input = self.awaits_input, False
        return (
            self._enter(self._attempt(Search, None, self.options), *INPUT_TURNS) if awaited else {}
        )

    def _enter_search(self, stage: Snapshot) -> Turns:
        """A search on an expanded formula takes the place of the one before it."""
        if len(self.stage_searches) == len(STAGE_TURNS):
            self.roster.retire(self.stage_searches.pop())
        options = self.options
        if self.stage_searches and options.early_search:
            # Heavy preprocessing leaves little to block, and that mostly makes the cubes worse.
            options = options._replace(qbce="off")
        ticks = STAGE_TURNS[len(self.stage_searches)]
        self.stage_searches.append(self._attempt(Search, stage, options))
        return self._enter(self.stage_searches[-1], *ticks)

    def _enter_yielding_responses(self) -> Turns:
        """On the input, whose gates are whole."""
        awaited, self.awaits_yielding = self.awaits_yielding, False
        if awaited and _has_one_universal_block(self.formula):
            attempt = self._cegar_attempt(None, yielding=True)
            if attempt.engine.definitions >= CIRCUIT_SHARE * self.formula.clause_count:
                return self._enter(attempt, *YIELDING_TURNS)
        return {}

    def _enter_fixed_responses(self, stage: Snapshot) -> Turns:
        if not (self.awaits_fixed and _has_one_universal_block(stage.formula)):
            return {}
        self.awaits_fixed = False
        return self._enter(self._cegar_attempt(stage, yielding=False), *FIXED_TURNS)

    def _enter(self, attempt: Attempt, first_ticks: int, ticks: int) -> Turns:
        self.roster.turns[attempt] = ticks
        return {attempt: first_ticks} if self.options.early_search else {}

    def _is_entered(self, stage: Snapshot) -> bool:
        return any(attempt.snapshot is stage for attempt in self.roster.turns)

    def _attempt(
        self, engine: Callable[..., object], snapshot: Snapshot | None, options: Options
    ) -> Attempt:
        formula = snapshot.formula if snapshot else self.formula
        tracer = Tracer(formula.clause_count, self.new_spool())
        return Attempt(engine(formula, options, tracer, self.heartbeat), tracer, snapshot)

    def _cegar_attempt(self, snapshot: Snapshot | None, yielding: bool) -> Attempt:
        from qsolve.engines.cegar.attempt import CegarAttempt
        from qsolve.engines.cegar.engine import Cegar

        formula = snapshot.formula if snapshot else self.formula
        engine = Cegar(formula, yielding, CEGAR_BYTES, self.new_spool, self.heartbeat)
        return CegarAttempt(engine, None, snapshot)


def _has_one_universal_block(formula: Formula) -> bool:
    return not formula.is_dqbf and universal_blocks(formula) == 1
