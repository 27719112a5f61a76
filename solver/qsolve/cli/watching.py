"""The lines of -v, which tell what happens as it does."""

import time
from collections.abc import Callable

from qformats.messages import report
from qformats.system import peak_megabytes
from qsolve.base.accounts import Accounts

PROGRESS_SECONDS = 2.0
# An engine's line has those of these that it counts, and else the first few of its own.
TELLING = ("parts_done", "percent_decided", "conflicts", "solutions", "sat_conflicts", "instances")
_MOST_COUNTERS = 3


class Log:
    """Any thread may call it with a line."""

    def __init__(self, started: float, to_errors: bool) -> None:
        self._started = started
        self._to_errors = to_errors
        self._next_progress = time.monotonic() + PROGRESS_SECONDS

    def __call__(self, text: str) -> None:
        report(f"c {time.monotonic() - self._started:7.2f} s  {text}", self._to_errors)

    def show_progress(self, accounts: Callable[[], Accounts]) -> None:
        """If it is time for that."""
        if time.monotonic() < self._next_progress:
            return
        self._next_progress = time.monotonic() + PROGRESS_SECONDS
        parts = []
        for name, account in accounts().items():
            counters = {key: count for key, count in account.counters.items() if count}
            if "/" not in name and account.seconds:
                shown = [key for key in TELLING if key in counters] or [*counters][:_MOST_COUNTERS]
                counts = "".join(f", {counters[key]} {key}" for key in shown)
                parts.append(f"{name} {account.seconds:.1f} s{counts}")
        if (peak := peak_megabytes()) is not None:
            parts.append(f"peak memory {peak} MB")
        self(f"progress: {'; '.join(parts)}")
