"""Turns Ctrl-C, SIGTERM and the limits into exceptions, wherever the program happens to be."""

from __future__ import annotations

from _thread import get_ident

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
    from typing import Any
else:  # the same functions, without the enums that are slow to import
    import _signal as signal

REASONS: dict[int, str] = {
    signal.SIGINT: "interrupted",
    signal.SIGTERM: "terminated",
    signal.SIGHUP: "hung up",
    signal.SIGXCPU: "CPU limit reached",
    signal.SIGALRM: "time limit reached",
}
LONGEST_TIMER = 1e8  # seconds; some systems refuse more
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
            import resource

            soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
            limits = soft, hard  # made now, for there may be no memory left later
            self._lift_memory_limit = lambda: resource.setrlimit(resource.RLIMIT_DATA, limits)
            wanted = min(megabytes << 20, 2**62 if soft == resource.RLIM_INFINITY else soft)
            resource.setrlimit(resource.RLIMIT_DATA, (wanted, hard))
        self._phase = _WORKING
        for number in REASONS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                self._handlers[number] = signal.signal(number, self._handle)
        if time_limit is not None:
            signal.setitimer(signal.ITIMER_REAL, min(max(time_limit, 1e-6), LONGEST_TIMER))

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
                signal.setitimer(signal.ITIMER_REAL, GRACE)
            report()
        finally:
            self._phase = _SETTLED

    def release(self) -> None:
        """Give the signals back, for a process that goes on."""
        if self._handlers:
            signal.setitimer(signal.ITIMER_REAL, 0)
        while self._handlers:
            number, handler = self._handlers.popitem()
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def _handle(self, number: int, _frame: object) -> None:
        is_first = not self._reason
        self._reason = self._reason or REASONS[number]
        if self._phase == _REPORTING and is_first:
            signal.setitimer(signal.ITIMER_REAL, GRACE)
        elif self._phase == _WORKING or (self._phase, number) == (_REPORTING, signal.SIGALRM):
            self.settle()
            raise Stopped(self._reason)
