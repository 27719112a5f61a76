"""Gives the attempts of one race to several cores.

The race's own thread preprocesses, and starts and retires attempts as ever. Helpers meanwhile run
turns, and so does that thread when it has nothing else to do. Whoever is free takes the idle
attempt that is furthest behind its share. So an attempt with a large share gets a core to itself.
The first turn needs no thread, so the modules for those are imported after it.

The opening is different, so that no quick answer comes later than with one job. The turns that one
job would run are *owed*, and go first and in their order, even if preprocessing has to wait.
"""

from __future__ import annotations

from time import thread_time

from qsolve.base.errors import Interrupted, LateImports
from qsolve.engines.protocol import TURN
from qsolve.parallel.heartbeat import POLL_SECONDS, Heartbeat
from qsolve.scheduling.roster import Roster

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from threading import Condition, Thread

    from qsolve.scheduling.attempt import Attempt

SOLO_TICKS = 3 * TURN  # of the very first turn: a formula that needs no more starts no thread
MOST_LAG = 100 * TURN  # on the common clock; an attempt that one core cannot keep up is forgiven
OWED_TICKS = 60 * TURN  # of all turns; the opening then lasts about a second


class _Seat:
    def __init__(self, turn: int, share: float, clock: float) -> None:
        self.turn = turn  # the ticks of its next turn
        self.share = share
        self.clock = clock  # its ticks, each divided by its share
        self.owed = 0  # the ticks by which it is behind a run with one job
        self.since = 0  # the number of the request since which it is
        self.is_busy = False
        self.fate = ""  # why it is to leave


class Crew(Roster):
    def __init__(
        self,
        conflict_limit: int,
        log: Callable[[str], object],
        cores: int,
        own_heartbeat: Callable[[], object],
    ) -> None:
        super().__init__(conflict_limit, log)
        self.cores = cores  # it may be lowered at any time
        self.heartbeat = Heartbeat(own_heartbeat)
        self.winner: Attempt | None = None
        self._helpers: list[Thread] = []
        self._seats: dict[Attempt, _Seat] = {}
        self._is_paused = False
        self._requests = 0
        self._condition: Condition | None = None

    @property
    def _changed(self) -> Condition:
        """Guards the seats. The race's own thread makes it, before there is any other."""
        if self._condition is None:
            with LateImports():
                from threading import Condition
            self._condition = Condition()
        return self._condition

    @property
    def cores_in_use(self) -> int:
        return max(min(self.cores, len(self.turns)), 1)

    def give_turns(self, turns: dict[Attempt, int]) -> Attempt | None:
        """Take these as the shares, and do this thread's part of the work. A win raises Over."""
        self._tidy()
        turns = {each: ticks for each, ticks in turns.items() if each in self.turns}
        newcomers = [each for each in turns if each not in self._seats]
        if len(turns) == len(newcomers) == 1 and (not self.ticks or newcomers[0].entry.settles):
            first = turns[newcomers[0]]
            first = first if newcomers[0].entry.settles else min(first, SOLO_TICKS)
            if winner := super().give_turns({newcomers[0]: first}):
                return winner
            turns[newcomers[0]] -= first
        if not (turns or self._seats):
            return None
        with LateImports():
            from qsolve.parallel.threads import start_threads

        self._seat({each: ticks for each, ticks in turns.items() if each in self.turns})
        wanted = min(self.cores - 1, len(self._seats)) - len(self._helpers)
        start_threads(lambda: self.heartbeat.help_with(self._help), wanted, self._helpers)
        if self._helpers and (newcomers or self.is_preprocessing):
            while self._helpers_lag():
                self._take_turn(is_helper=False)
                self.heartbeat()
            return None
        work = max(sum(turns.values()) // (len(self._helpers) + 1), 1)
        while work > 0:
            self.heartbeat()
            work -= self._take_turn(is_helper=False) or work
        self.heartbeat()
        return None

    def retire(self, attempt: Attempt, why: str) -> None:
        if seat := self._seats.get(attempt):
            with self._changed:
                seat.fate = why
                self._wait_while(lambda: seat.is_busy)
                del self._seats[attempt]
        super().retire(attempt, why)

    def pause(self, is_paused: bool) -> None:
        self._is_paused = is_paused
        if is_paused and self._seats:
            with self._changed:
                self._wait_while(lambda: any(seat.is_busy for seat in self._seats.values()))

    def conflicts_left(self) -> int:
        return max(super().conflicts_left(), 0)

    def disband(self) -> None:
        """Stop the helpers. Unless there is a winner, raise what one of them has failed with."""
        self.heartbeat.is_over = True
        if self._helpers:
            with self._changed:
                self._changed.notify_all()
        for helper in self._helpers:
            helper.join()
        self._helpers.clear()
        self._seats.clear()
        self.heartbeat.is_over = False  # the winner's engine goes on, to write its proof
        try:
            if self.heartbeat.failure and not self.winner:
                raise self.heartbeat.failure
        finally:
            self.heartbeat.failure = None  # its traceback leads back here

    def _tidy(self) -> None:
        self.heartbeat()
        if not self.conflicts_left():
            raise Interrupted("conflict limit reached")
        for attempt, seat in list(self._seats.items()):
            if seat.fate:
                self.retire(attempt, seat.fate)

    def _seat(self, turns: dict[Attempt, int]) -> None:
        """A newcomer starts so far behind that it has its first turn at once."""
        with self._changed:
            now = max((seat.clock for seat in self._seats.values()), default=0)
            for attempt, ticks in reversed(turns.items()):  # as one job would run them
                self._allow(attempt)
                if seat := self._seats.get(attempt):
                    seat.share = max(ticks, 1) / max(sum(turns.values()), 1)
                    seat.clock = max(seat.clock, now - MOST_LAG)
                else:
                    share = max(self.turns[attempt], 1) / max(sum(self.turns.values()), 1)
                    seat = self._seats[attempt] = _Seat(ticks, share, now - ticks / share)
                    if not (self.is_preprocessing or attempt.entry.opens):
                        continue  # one job would not have started it yet
                self._requests += 1
                seat.since = seat.since if seat.owed > 0 else self._requests
                seat.owed += ticks
            self._changed.notify_all()

    def _idle(self) -> list[Attempt]:
        return [each for each, seat in self._seats.items() if not (seat.is_busy or seat.fate)]

    def _owing(self) -> list[Attempt]:
        if self.ticks > OWED_TICKS:
            return []
        return [each for each in self._idle() if self._seats[each].owed > 0]

    def _helpers_lag(self) -> bool:
        with self._changed:
            free = len(self._helpers) - sum(seat.is_busy for seat in self._seats.values())
            return len(self._owing()) > free and self.conflicts_left() > 0

    def _next_turn(self, idle: list[Attempt]) -> tuple[Attempt, int]:
        seats = self._seats
        if owing := self._owing():
            attempt = min(owing, key=lambda each: seats[each].since)
            return attempt, seats[attempt].owed
        attempt = min(idle, key=lambda each: seats[each].clock)
        return attempt, max(seats[attempt].turn, 1)

    def _wait_while(self, condition: Callable[[], bool]) -> None:
        while condition():
            self._changed.wait(POLL_SECONDS)
            self.heartbeat()

    def _help(self) -> None:
        while not self.heartbeat.is_over:
            self._take_turn(is_helper=True)

    def _take_turn(self, is_helper: bool) -> int:
        """Returns its ticks. If there is none to take, it waits a moment and returns 0."""
        with self._changed:
            seats, idle = self._seats, self._idle()
            conflicts = self._conflict_limit - sum(each.engine.conflicts for each in seats)
            is_full = sum(seat.is_busy for seat in seats.values()) >= self.cores
            if not idle or is_full or conflicts <= 0 or (is_helper and self._is_paused):
                self._changed.wait(POLL_SECONDS)
                return 0
            attempt, ticks = self._next_turn(idle)
            seat = seats[attempt]
            seat.is_busy = True
        started = thread_time()
        try:
            answer, fate = self._run(attempt, ticks, conflicts)
        finally:
            with self._changed:
                self._accounts[attempt.kind.name].seconds += thread_time() - started
        with self._changed:
            if answer is not None and not self.winner:
                attempt.answer, self.winner, self.heartbeat.is_over = answer, attempt, True
            self.ticks += ticks
            seat.owed -= ticks
            seat.clock += ticks / seat.share
            seat.turn = max(TURN, self.turns.get(attempt, 0))
            seat.is_busy, seat.fate = answer is not None, seat.fate or fate
            self._changed.notify_all()
        return ticks
