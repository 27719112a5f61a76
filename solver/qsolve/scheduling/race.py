"""Shares one core between preprocessing and several attempts.

The engines and preprocessing are strong on different formulas, and heavy preprocessing can ruin a
formula for an engine. So the attempts on the input go on beside those on the formula at later
stages. The engines' entries say who gets what; see engines/protocol.py. Turns are measured in
ticks, which makes the whole race repeatable. As the run gets long, the turns follow the attempts'
progress, attempts that outgrow their allowance start afresh, and preprocessing returns.
"""

from __future__ import annotations

from qformats.contexts import closing
from qsolve.base.errors import OUT_OF_MEMORY, TOO_MANY_DEPENDENCIES, Interrupted, LateImports
from qsolve.engines.protocol import TURN, UNLIMITED, Form, Task
from qsolve.scheduling.lineup import Lineup
from qsolve.scheduling.roster import Roster

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterator, Sequence

    from qformats.formula import Formula
    from qsolve.base.accounts import Accounts
    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Entry, Kind
    from qsolve.preprocessing.store.outermost import Restored
    from qsolve.preprocessing.store.snapshot import Snapshot
    from qsolve.proof.spool import Spool
    from qsolve.scheduling.attempt import Attempt
    from qsolve.scheduling.roster import Turns
    from qsolve.scheduling.stages import Stages

# How much of a round the engines get for each TURN that preprocessing spends on expansion. That
# either finishes or gives up soon, and so gets most of the time.
ENGINES_SHARE = 0.2
# With so many other literals, and such a share of pure ones, preprocessing goes before all engines.
LARGE_INPUT = 100_000
PURE_SHARE = 0.1
# With so many literals the first stage takes long, so on several cores lazy engines do not wait.
SLOW_INPUT = 50_000
# How many copies of its existentials a DQBF may get on the way to a QBF.
MOST_COPIES = 2**22  # for solving; more would take many gigabytes
FEW_COPIES = 2**12  # for preprocessing alone, which should stay quick
OPENING_TICKS = 300_000_000  # a second or two, in which the shares are those of the entries
# Preprocessing first returns after ten to twenty seconds. The interval and its budgets then
# grow by one factor, so that it takes a steady and small part of the run.
FIRST_RETURN = 4_000_000_000
RETURN_GROWTH = 4
PASS_SPACING = 8  # the engines get at least so many times the ticks of a pass before the next
RETURN_SHARE = 0.25  # of the engines' ticks so far, for a return's expansion


class Race:
    """`log` gets a line whenever something happens, and is None if nobody watches."""

    def __init__(
        self,
        formula: Formula,
        options: Settings,
        kinds: Sequence[Kind],
        new_spool: Callable[[], Spool | None] = lambda: None,
        heartbeat: Callable[[], object] = lambda: None,
        conflict_limit: int = UNLIMITED,
        log: Callable[[str], object] | None = None,
        roster: Roster | None = None,
    ) -> None:
        self.input = Form(formula)
        self.options = options._replace(keep_outermost=False) if formula.is_dqbf else options
        self.kinds = kinds
        self.new_spool = new_spool
        self.heartbeat = heartbeat
        self.roster = roster or Roster(conflict_limit, log or _ignore)
        self._made_stages: Stages | None = None
        self._log_form = _logger_of_forms(log)
        self._log = log or _ignore
        self.lineup = Lineup(self.roster, kinds)
        self.after_round: Callable[[int], object] = _ignore  # `solve` gives it the ticks so far
        self._lacks_memory = False

    @property
    def stages(self) -> Stages:
        """Made on first use, which a tiny solve never gets to."""
        self._made_stages = self._made_stages or self._new_stages()
        return self._made_stages

    def _new_stages(self) -> Stages:
        from qsolve.scheduling.stages import Stages

        return Stages(self.options.preprocess, self._log_form)

    def solve(self) -> Attempt:
        """The attempt that decides the formula. Raises Interrupted if the engines all give up."""
        with closing(self.solve_in_rounds()) as rounds:
            while not (winner := next(rounds)):
                self.after_round(self.roster.ticks)
        return winner

    def solve_in_rounds(self) -> Generator[Attempt | None, None, None]:
        """Yields None after each round, and at last the winner."""
        self.options = self.options._replace(keep_outermost=False)  # the move gets repaired
        with closing(self._rounds()) as rounds, LateImports():
            for turns in rounds:
                if winner := self.roster.give_turns(turns):
                    break
                yield None
            else:
                raise self._failure()
        self.make_room(winner)
        yield winner

    def make_room(self, winner: Attempt | None) -> None:
        """For writing the proof."""
        if self._is_short_of_memory():  # otherwise freeing it would only delay the answer
            for attempt in [each for each in self.roster.turns if each is not winner]:
                self.roster.retire(attempt, "its memory is needed for the proof")

    def preprocess(self) -> Attempt | None:
        """The attempt that decides the formula without a search, if there is one.

        A DQBF is first reduced as it is. If it stays one, a cheap expansion to a QBF is tried too.
        """
        if not self.options.preprocess:
            if self.input.formula.is_dqbf:  # it still becomes a QBF if its sets form a chain
                list(self._stages(0))
            return None
        if self.options.keep_outermost:  # one model says nothing of the other assignments
            self.options = self.options._replace(sat_finish=False)
        for most_copies in (0, FEW_COPIES):
            with closing(self._stages(most_copies)) as stages:
                for form in stages:
                    if isinstance(form, Form) and (winner := self._settle(form)):
                        return winner
            best = self.stages.best
            if not (best and best.formula.is_dqbf and self.options.expansion):
                break
        return None

    @property
    def rewritten(self) -> Snapshot | Restored | None:
        """The most useful form of the formula that preprocessing has reached."""
        best = self.stages.best
        if best and self.options.keep_outermost:
            from qsolve.preprocessing.store.outermost import Restored

            return Restored(best, self.input.formula)
        return best

    def accounts(self) -> Accounts:
        accounts = (self._made_stages or self._new_stages()).accounts()  # maybe in another thread
        accounts.include(self.roster.accounts())
        return accounts

    def misfits(self) -> list[str]:
        """A sentence for each engine that no form has suited so far."""
        return [
            f"{kind.name} does not suit this formula: it needs {kind.needs}"
            for kind in self.kinds
            if kind.name not in self.roster.fates
        ]

    def _is_short_of_memory(self) -> bool:
        return self._lacks_memory or self.roster.has_lacked_memory

    def _failure(self) -> Exception:
        if self._is_short_of_memory():
            return MemoryError()
        left = [f"{name} gave up: {why}" for name, why in self.roster.fates.items()]
        return Interrupted("; ".join([*left, *self.misfits()]))

    def _rounds(self) -> Generator[Turns, None, None]:
        """Starts the attempts, preprocesses in between, and yields turns while any is left."""
        options, formula, roster = self.options, self.input.formula, self.roster
        if not (options.preprocess and _will_shrink(formula)):
            yield from self._offer(self.input, lambda entry: entry.opens)
            if roster.cores > 1 and options.early_search and formula.literal_count > SLOW_INPUT:
                yield from self._offer(self.input, lambda entry: entry.is_lazy)
        try:
            if options.preprocess or formula.is_dqbf:
                yield from self._rounds_with(self._stages(MOST_COPIES))
        except MemoryError:
            self._lacks_memory = True
        if self._lacks_memory:
            self._log(f"preprocessing ends: {OUT_OF_MEMORY}")
        if not self.stages.count:
            yield from self._offer(self.input, lambda entry: True)
        scale, due = 1, max(FIRST_RETURN, PASS_SPACING * self.stages.ticks)
        while roster.turns:
            yield dict(sorted(self._round().items(), key=lambda turn: not turn[0].entry.runs_last))
            if roster.ticks > due and options.inprocessing and options.preprocess:
                scale *= RETURN_GROWTH
                yield from self._rounds_with_return(scale)
                due = max(RETURN_GROWTH * due, roster.ticks + PASS_SPACING * self.stages.ticks)

    def _round(self) -> Turns:
        """The next round's turns, once the attempts are within their allowances."""
        from qsolve.scheduling.allowances import overdrawn
        from qsolve.scheduling.shares import as_asked, weighed

        roster = self.roster
        while excess := overdrawn(roster.turns, roster.ticks, self.options):
            self.lineup.restart(self._task(), *excess)
        return as_asked(roster.turns if roster.ticks < OPENING_TICKS else weighed(roster.turns))

    def _rounds_with_return(self, scale: int) -> Iterator[Turns]:
        base, roster = self.stages.latest, self.roster
        if base is None or base.formula.is_dqbf or self._is_short_of_memory():
            return
        self._log(f"preprocessing returns to {base.name}")
        room = roster.allowance(None, self.options)
        task = Task(base, self.options, self.new_spool, self.heartbeat, lambda: room)
        ticks = int(RETURN_SHARE * roster.ticks)
        try:
            stages = self._return(task, scale, ticks)
            yield from self._rounds_with(stages, is_late=True)
        except MemoryError:
            self._lacks_memory = True
        if self._lacks_memory:
            self._log(f"preprocessing ends: {OUT_OF_MEMORY}")

    def _return(self, task: Task, scale: int, ticks: int) -> Generator[Form | int, None, None]:
        """With the lemmas of the engines on the task's stage."""
        formula = task.form.formula
        engines = [each.engine for each in self.roster.turns if each.form.formula is formula]
        teachers = [engine.lemmas for engine in engines if hasattr(engine, "lemmas")]
        try:
            self.roster.pause(True)
            with LateImports():
                return self.stages.again(task, teachers, scale, ticks)
        finally:
            self.roster.pause(False)

    def _rounds_with(
        self, stages: Generator[Form | int, None, None], is_late: bool = False
    ) -> Iterator[Turns]:
        self.roster.is_preprocessing = True
        try:
            with closing(stages), LateImports():
                for step in stages:
                    yield from self._rounds_after(step, is_late)
        finally:
            self.roster.is_preprocessing = False

    def _rounds_after(self, step: Form | int, is_late: bool) -> Iterator[Turns]:
        if isinstance(step, Form):
            if step.formula.is_dqbf and not self._suits_any(step):
                raise Interrupted(TOO_MANY_DEPENDENCIES)
            yield from self._offer(step, lambda entry: True, is_late)
        elif self.options.early_search:
            share = step * ENGINES_SHARE / TURN
            yield {each: int(share * ticks) for each, ticks in self._round().items()}

    def _settle(self, form: Form) -> Attempt | None:
        """Give the engines that may finish at once a single turn, which `effort` bounds."""
        for turns in self._offer(form, lambda entry: entry.settles):
            for attempt, ticks in turns.items():
                turns[attempt] = ticks if ticks == UNLIMITED else self.options.effort * TURN
            if winner := self.roster.give_turns(turns):
                return winner
        return None

    def _stages(self, most_copies: int) -> Generator[Form | int, None, None]:
        return self.stages.of(self._task(), most_copies)

    def _task(self) -> Task:
        return Task(self.input, self.options, self.new_spool, self.heartbeat)

    def _suits_any(self, form: Form) -> bool:
        return any(kind.suits(form, self.options) for kind in self.kinds)

    def _offer(
        self, stage: Form, is_due: Callable[[Entry], bool], is_late: bool = False
    ) -> Iterator[Turns]:
        return self.lineup.offer(self._task(), stage, is_due, is_late)


def _will_shrink(formula: Formula) -> bool:
    """Whether an engine would spend long on loading clauses that pure literals are to remove."""
    literals = formula.literal_count
    if literals < LARGE_INPUT:
        return False
    from qsolve.scheduling.census import pure_occurrences

    existential, universal = pure_occurrences(formula)  # only the first kind removes clauses
    return (
        existential >= PURE_SHARE * literals and literals - existential - universal >= LARGE_INPUT
    )


def _ignore(_: object) -> None:
    pass


def _logger_of_forms(log: Callable[[str], object] | None) -> Callable[[Form], object]:
    if log is None:
        return _ignore
    from qsolve.scheduling.describing import describe

    return lambda form: log(f"{form.name}: {describe(form.formula)}")
