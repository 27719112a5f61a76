"""Which attempts hold the places of the engines' entries, and who makes way for a new one."""

from __future__ import annotations

from qsolve.base.options import LARGEST_NUMBER
from qsolve.engines.protocol import Task
from qsolve.scheduling.attempt import Attempt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from qsolve.base.options import Settings
    from qsolve.engines.protocol import Entry, Form, Kind
    from qsolve.proof.spool import Spool
    from qsolve.scheduling.roster import Roster, Turns

LATE_SHARE = 0.5  # of its place's, for an attempt that starts so far behind its rivals


class Lineup:
    """Its methods take the race's own `task`, which is on the input."""

    def __init__(self, roster: Roster, kinds: Sequence[Kind]) -> None:
        self._roster = roster
        self._kinds = kinds
        self._taken: dict[Entry, list[Attempt]] = {}  # by place

    def offer(
        self, task: Task, stage: Form, is_due: Callable[[Entry], bool], is_late: bool = False
    ) -> Iterator[Turns]:
        """Start the attempts that want this stage, and yield the first turn of each.

        A stage `is_late` if it comes from a return. Each entry has one more place for those.
        """
        for kind in self._kinds:
            for entry in filter(is_due, kind.entries):
                if entry.on_input and entry in self._taken:
                    continue
                taken = self._taken.setdefault(entry, [])
                form = task.form if entry.on_input else stage
                has_room = len(taken) < len(entry.places) or entry.renews or is_late
                if has_room and entry.wanted(form, task.options) and kind.suits(form, task.options):
                    yield self._enter(task, Attempt(kind, entry, form), taken, is_late)

    def restart(self, task: Task, old: Attempt, why: str) -> None:
        """Put a new attempt in its place, with another seed, so that it does not do the same."""
        new, ticks = Attempt(old.kind, old.entry, old.form), self._roster.turns[old]
        new.stake = old.stake
        taken = self._taken[old.entry]
        taken[taken.index(old)] = new
        self._roster.retire(old, f"it starts afresh, since {why}")
        self._roster.credit(old, "fresh_starts")
        seed = (old.options.seed + old.options.jobs) % (LARGEST_NUMBER + 1)  # unlike other jobs'
        self._start(task, new, old.options._replace(seed=seed), ticks)

    def _enter(self, task: Task, attempt: Attempt, taken: list[Attempt], is_late: bool) -> Turns:
        """Without early search, only those that settle get a first turn, and none own options."""
        entry, options = attempt.entry, task.options
        if len(taken) == len(entry.places) and not is_late:
            self._roster.retire(taken.pop(), "a later stage takes its place")
        place = entry.places[min(len(taken), len(entry.places) - 1)]
        attempt.stake = self._make_way(taken, entry) if is_late else place.each
        if options.early_search and place.changes:
            options = options._replace(**place.changes)
        ticks = int(LATE_SHARE * place.each) if is_late else place.each
        if not self._start(task, attempt, options, ticks):
            return {}
        taken.append(attempt)
        first = max(place.first, place.per_literal * attempt.form.formula.literal_count)
        return {attempt: first} if options.early_search or entry.settles else {}

    def _make_way(self, taken: list[Attempt], entry: Entry) -> int:
        """For a late attempt. Returns its stake, which keeps the engine's share as it is."""
        turns = self._roster.turns
        taken[:] = [attempt for attempt in taken if attempt in turns]
        if not taken:
            return entry.places[-1].each
        if len(taken) <= len(entry.places):
            return 0
        weakest = min(reversed(taken), key=lambda attempt: attempt.standing * turns[attempt])
        taken.remove(weakest)
        self._roster.retire(weakest, "it trails the others, and a later stage takes its place")
        return weakest.stake

    def _start(self, task: Task, attempt: Attempt, options: Settings, ticks: int) -> bool:
        attempt.options = options
        new_spool = _noting(task.new_spool, attempt.spools)
        own = Task(attempt.form, options, new_spool, task.heartbeat, attempt.allowance)
        return self._roster.enter(attempt, own, ticks)


def _noting(new_spool: Callable[[], Spool | None], made: list[Spool]) -> Callable[[], Spool | None]:
    def make() -> Spool | None:
        spool = new_spool()
        if spool is not None:
            made.append(spool)
        return spool

    return make
