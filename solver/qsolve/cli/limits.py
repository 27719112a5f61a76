"""Turns Ctrl-C, SIGTERM and the limits into exceptions, wherever the program happens to be."""

from __future__ import annotations

from _thread import get_ident

from qformats import system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

TIME_IS_UP = "time limit reached"
REASONS = {
    "SIGINT": "interrupted",
    "SIGTERM": "terminated",
    "SIGHUP": "hung up",
    "SIGXCPU": "CPU limit reached",
    "SIGALRM": TIME_IS_UP,
}
GRACE = 1.0  # seconds that a report may still take once the run has been told to stop
_WORKING, _SETTLED, _REPORTING = range(3)


class Stopped(BaseException):
    """The run is to end."""


class Limits:
    """The signals and limits of one run, which is first armed, then settled, and then reports."""

    def __init__(self) -> None:
        self._thread = get_ident()
        self._phase = _SETTLED
        self._reason = ""  # of the first signal
        self._handlers: dict[int, Any] = {}  # those from before
        self._lift_memory_limit: Callable[[], object] | None = None

    def arm(self, time_limit: float | None, megabytes: int | None) -> None:
        """From now on, the first of these signals raises Stopped in the main thread.

        Past the memory limit an allocation fails, which raises MemoryError.
        """
        if megabytes is not None:
            self._lift_memory_limit = system.limit_memory(megabytes)
        self._phase = _WORKING
        self._handlers = system.catch({x: self._handler(reason) for x, reason in REASONS.items()})
        if time_limit is not None:
            system.set_alarm(max(time_limit, 1e-6), is_required=True)

    def insist(self) -> None:
        """Raise Stopped again if the work goes on. Python drops an exception in a finalizer."""
        if self._reason and get_ident() == self._thread:
            raise Stopped(self._reason)

    def settle(self) -> None:
        """The outcome is known: let nothing come between it, its files and its report."""
        self._phase = _SETTLED
        if self._lift_memory_limit is not None:
            self._lift_memory_limit()

    def reporting(self, report: Callable[[], object]) -> None:
        """Make a report, but raise Stopped if its reader holds it up beyond a signal or limit."""
        try:
            self._phase = _REPORTING
            if self._reason:
                system.set_alarm(GRACE)
            report()
        finally:
            self._phase = _SETTLED

    def release(self) -> None:
        """Give the signals back, for a process that goes on."""
        if self._handlers:
            system.set_alarm(0)
        system.restore(self._handlers)

    def _handler(self, reason: str) -> Callable[[int, object], None]:
        return lambda number, frame: self._handle(reason)

    def _handle(self, reason: str) -> None:
        is_first = not self._reason
        self._reason = self._reason or reason
        if self._phase == _REPORTING and is_first:
            system.set_alarm(GRACE)
        elif self._phase == _WORKING or (self._phase, reason) == (_REPORTING, TIME_IS_UP):
            self.settle()
            raise Stopped(self._reason)
