"""The attempts of one race: their turns, their common conflict limit, and their counters."""

from __future__ import annotations

from qsolve.base.errors import Interrupted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.scheduling.attempt import Attempt


def total(*statistics: dict[str, int]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for part in statistics:
        for name, count in part.items():
            counts[name] = counts.get(name, 0) + count
    return counts


class Roster:
    def __init__(self, conflict_limit: int) -> None:
        self.turns: dict[Attempt, int] = {}  # the ticks that each gets in a round
        self._conflict_limit = conflict_limit  # less what retired attempts have spent
        self._retired_counts: dict[str, int] = {}

    def give_turns(self, turns: dict[Attempt, int]) -> Attempt | None:
        """Run these for so many ticks each, the last one first, until one has the answer."""
        for attempt, ticks in reversed(turns.items()):
            answer = attempt.engine.run(ticks, self.conflicts_left())
            if answer is not None:
                attempt.answer = answer
                return attempt
            if not self.conflicts_left():
                raise Interrupted("conflict limit reached")
            if getattr(attempt.engine, "is_exhausted", False):
                self.retire(attempt)
        return None

    def retire(self, attempt: Attempt) -> None:
        """Let go of an attempt and its memory."""
        self._retired_counts = total(self._retired_counts, attempt.engine.statistics())
        self._conflict_limit -= attempt.engine.conflicts
        del self.turns[attempt]

    def conflicts_left(self) -> int:
        return self._conflict_limit - sum(attempt.engine.conflicts for attempt in self.turns)

    def statistics(self) -> dict[str, int]:
        engines = [attempt.engine for attempt in list(self.turns)]  # its thread may change it
        return total(*(engine.statistics() for engine in engines), self._retired_counts)
