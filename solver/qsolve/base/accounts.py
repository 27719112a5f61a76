"""Where a run's work went: time and counters, by engine or technique.

Times are only reported. No decision may read them, or runs would not repeat.
"""

from __future__ import annotations

from time import thread_time


class Account:
    """Its `with` block adds to `seconds`, which are those of the thread."""

    def __init__(self, seconds: float = 0.0, counters: dict[str, int] | None = None) -> None:
        self.seconds = seconds
        self.counters = counters or {}

    def __enter__(self) -> None:
        self._since = thread_time()

    def __exit__(self, *_: object) -> None:
        self.seconds += thread_time() - self._since


class Accounts(dict[str, Account]):
    """By name. `engine/part` is a part of `engine`, whose seconds include those of its parts."""

    def __missing__(self, name: str) -> Account:
        return self.setdefault(name, Account())

    def credit(self, name: str, counters: dict[str, int], seconds: float = 0.0) -> None:
        account = self[name]
        account.seconds += seconds
        account.counters = total(account.counters, counters)

    def include(self, other: Accounts) -> None:
        for name, account in list(other.items()):  # another thread may be adding to it
            self.credit(name, account.counters, account.seconds)

    def counters(self) -> dict[str, int]:
        return total(*(account.counters for account in self.values()))


def total(*statistics: dict[str, int]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for part in statistics:
        for name, count in part.items():
            counts[name] = counts.get(name, 0) + count
    return counts
