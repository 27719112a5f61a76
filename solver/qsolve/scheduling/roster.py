"""The attempts of one race: their turns, their common conflict limit, and their accounts."""

from __future__ import annotations

from qformats.contexts import suppress
from qsolve.base.accounts import Accounts
from qsolve.base.errors import OUT_OF_MEMORY, Interrupted, LateImports

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Task
    from qsolve.scheduling.attempt import Attempt

    Turns = dict[Attempt, int]  # ticks

EXHAUSTED = "it has nothing more to try"


class Roster:
    cores = 1

    def __init__(self, conflict_limit: int, log: Callable[[str], object]) -> None:
        self.turns: Turns = {}  # what each gets in a round, in the order of their entering
        self.fates: dict[str, str] = {}  # by engine that was started: why it last left, if it did
        self.has_lacked_memory = False
        self.is_preprocessing = False  # so the race has work of its own between the turns
        self.ticks = 0  # of all turns so far
        self._conflict_limit = conflict_limit  # less what retired attempts have spent
        self._accounts = Accounts()  # all the time, and the counters of the retired
        self._log = log

    def enter(self, attempt: Attempt, task: Task, ticks: int) -> bool:
        """Start the attempt's engine. Returns whether it takes part."""
        name = attempt.kind.name
        try:
            with self._accounts[name], LateImports():
                self._allow(attempt)
                engine = attempt.entry.start(task)
        except MemoryError:
            engine, self.has_lacked_memory = None, True
            self.fates[name] = OUT_OF_MEMORY
            self._log(f"{attempt} cannot start: {OUT_OF_MEMORY}")
        if engine is None:
            attempt.release()
            return False
        attempt.engine = engine
        self.turns[attempt] = ticks
        self.fates.setdefault(name, "")
        self._log(f"{attempt} enters")
        return True

    def give_turns(self, turns: Turns) -> Attempt | None:
        """Run these for so many ticks each, the last one first, until one has the answer."""
        for attempt, ticks in reversed(turns.items()):
            with suppress(MemoryError), LateImports():
                self._allow(attempt)
            with self._accounts[attempt.kind.name]:
                answer, fate = self._run(attempt, ticks, self.conflicts_left())
            if answer is not None:
                attempt.answer = answer
                return attempt
            self.ticks += ticks
            if not self.conflicts_left():
                raise Interrupted("conflict limit reached")
            if fate:
                self.retire(attempt, fate)
        return None

    def retire(self, attempt: Attempt, why: str) -> None:
        """Let go of an attempt and its memory, unless that has happened already."""
        if attempt not in self.turns:
            return
        del self.turns[attempt]
        try:
            self._conflict_limit -= attempt.engine.conflicts
            self._accounts.credit(attempt.kind.name, attempt.engine.statistics())
        except MemoryError:
            pass  # its counters are worth less than the run
        attempt.release()
        self.fates[attempt.kind.name] = why
        self._log(f"{attempt} leaves: {why}")

    def pause(self, is_paused: bool) -> None:
        """No turn runs during a pause, so the engines may be asked about their work."""

    def credit(self, attempt: Attempt, counter: str) -> None:
        self._accounts.credit(attempt.kind.name, {counter: 1})

    def allowance(self, attempt: Attempt | None, options: Settings) -> int:
        from qsolve.scheduling.allowances import memory_allowance

        return memory_allowance(attempt, self.turns, self.ticks, options)

    def _run(self, attempt: Attempt, ticks: int, conflicts: int) -> tuple[bool | None, str]:
        """One turn. Returns the answer, and why the attempt is to leave, if it is."""
        try:
            with LateImports():
                answer = attempt.engine.run(ticks, conflicts)
            if answer is None:
                attempt.note_turn(ticks)
            return answer, EXHAUSTED if attempt.engine.is_exhausted else ""
        except MemoryError:  # dealt with outside the handler, whose traceback holds the engine
            self.has_lacked_memory = True
            return None, OUT_OF_MEMORY

    def _allow(self, attempt: Attempt) -> None:
        if self.ticks:  # which spares a tiny solve the imports
            attempt.allowance.bytes = self.allowance(attempt, attempt.options)

    def conflicts_left(self) -> int:
        return self._conflict_limit - sum(attempt.engine.conflicts for attempt in self.turns)

    def accounts(self) -> Accounts:
        """Another thread may ask while the race goes on."""
        accounts = Accounts()
        accounts.include(self._accounts)
        for attempt in list(self.turns):
            if engine := getattr(attempt, "engine", None):
                accounts.credit(attempt.kind.name, engine.statistics())
        return accounts
