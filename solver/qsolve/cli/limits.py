"""Turns Ctrl-C, SIGTERM and the limits into exceptions, wherever the program happens to be."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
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
_undo: list[Callable[[], object]] = []


class Stopped(BaseException):
    """The run is to end without an answer."""


def arm(time_limit: float | None, megabytes: int | None) -> None:
    """From now on, the first of these signals raises Stopped in the main thread.

    Past the memory limit an allocation fails, which raises MemoryError.
    """
    if megabytes is not None:
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        limits = soft, hard  # made now, for there may be no memory left later
        _undo.append(lambda: resource.setrlimit(resource.RLIMIT_DATA, limits))
        wanted = min(megabytes << 20, 2**62 if soft == resource.RLIM_INFINITY else soft)
        resource.setrlimit(resource.RLIMIT_DATA, (wanted, hard))
    for number in REASONS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, _stop)
    if time_limit is not None:
        signal.setitimer(signal.ITIMER_REAL, min(max(time_limit, 1e-6), LONGEST_TIMER))


def disarm() -> None:
    """The outcome is settled: let nothing come between it and its report."""
    while _undo:
        _undo.pop()()
    signal.setitimer(signal.ITIMER_REAL, 0)
    for number in REASONS:
        signal.signal(number, signal.SIG_IGN)


def _stop(number: int, _frame: object) -> None:
    disarm()
    raise Stopped(REASONS[number])
