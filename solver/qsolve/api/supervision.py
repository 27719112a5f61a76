"""A library call's time limit, progress callback and interruption, as one heartbeat."""

import time
from collections.abc import Callable
from threading import Event

from qsolve.base.errors import Interrupted
from qsolve.engines.protocol import UNLIMITED

Progress = Callable[[dict[str, int]], object]
PROGRESS_SECONDS = 0.1


class Supervisor:
    """Its block is the call. What it watches holds it, so it has to let go at the end."""

    def __init__(
        self,
        time_limit: float | None,
        conflict_limit: int | None,
        progress: Progress | None,
        interrupt: Event | None,
    ) -> None:
        for name, limit in (("time_limit", time_limit), ("conflict_limit", conflict_limit)):
            if limit is not None and not limit >= 0:
                raise ValueError(f"{name} must be 0 or more, not {limit}")
        now = time.monotonic()
        self.conflict_limit = (
            UNLIMITED if conflict_limit is None else min(conflict_limit, UNLIMITED)
        )
        self.statistics: Callable[[], dict[str, int]] = dict
        self._deadline = float("inf") if time_limit is None else now + time_limit
        self._progress = progress
        self._next_report = now
        self._interrupt = interrupt

    def __enter__(self) -> "Supervisor":
        return self

    def __exit__(self, *_: object) -> None:
        last = self.statistics()
        self.statistics = last.copy

    def __call__(self) -> None:
        now = time.monotonic()
        if self._progress and now >= self._next_report:
            self._next_report = now + PROGRESS_SECONDS
            self._progress(self.statistics())
        if self._interrupt is not None and self._interrupt.is_set():
            raise Interrupted("interrupted")
        if now >= self._deadline:
            raise Interrupted("time limit reached")
