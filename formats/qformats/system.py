"""Signals, resource limits, locks and forks: all that only some systems have.

What a user asks for and the system lacks raises Unsupported. What only helps is left out.
As a script, `system.py PARENT MEGABYTES COMMAND...` sets limits and then becomes the command, since
a parent with threads cannot safely do that between fork and exec.
"""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
    from typing import IO, Any
else:  # the same functions, without the enums that are slow to import
    import _signal as signal

__all__: list[str] = []

_LONGEST_TIMER = 1e8  # seconds; some systems refuse more
_SET_PARENT_DEATH_SIGNAL = 1


class Unsupported(OSError):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} is not available on this system")


def _optional(name: str) -> Any:
    try:
        return __import__(name)
    except ImportError:
        return None


def catch(handlers: dict[str, Callable[[int, Any], object]]) -> dict[int, Any]:
    """Handle the named signals that exist. Under nohup, SIGHUP stays ignored. For `restore`."""
    previous = {}
    for name, handler in handlers.items():
        number = getattr(signal, name, None)
        if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):
            previous[number] = signal.signal(number, handler)
    return previous


def restore(previous: dict[int, Any]) -> None:
    while previous:
        number, handler = previous.popitem()
        signal.signal(number, signal.SIG_DFL if handler is None else handler)


def interrupt_on(*names: str) -> dict[int, Any]:
    """Let these signals raise KeyboardInterrupt. For `restore`."""
    return catch(dict.fromkeys(names, signal.default_int_handler))


def set_alarm(seconds: float, is_required: bool = False) -> None:
    """Send SIGALRM after that time, or with 0 not at all."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_TIMER))
    elif is_required:
        raise Unsupported("a time limit")


def limit_memory(megabytes: int) -> Callable[[], object]:
    """Returns a function that lifts the limit again, and needs no memory for that."""
    try:
        resource = _optional("resource")
        limits = soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        wanted = min(megabytes << 20, 2**62 if soft == resource.RLIM_INFINITY else soft)

        def lift() -> None:
            resource.setrlimit(resource.RLIMIT_DATA, limits)

        resource.setrlimit(resource.RLIMIT_DATA, (wanted, hard))
    except (AttributeError, ValueError):
        raise Unsupported("a memory limit") from None
    return lift


def memory_limit() -> int | None:
    """The bytes that this process may have, if that is limited."""
    if not (resource := _optional("resource")):
        return None
    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_DATA, resource.RLIMIT_AS)]
    return min((limit for limit in limits if limit != resource.RLIM_INFINITY), default=None)


def peak_megabytes() -> int | None:
    if not (resource := _optional("resource")):
        return None
    peak: int = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)


def lock(file: IO[bytes], waits: bool) -> None:
    """Raises BlockingIOError if another process has the lock, and OSError if there are no locks."""
    if not (fcntl := _optional("fcntl")):
        raise Unsupported("locking a file")
    fcntl.flock(file, fcntl.LOCK_EX | (0 if waits else fcntl.LOCK_NB))


def fork(in_child: Callable[[], object]) -> int:
    """The child's number. It never gets Ctrl-C, and `in_child` must end it."""
    if not hasattr(os, "fork"):
        raise Unsupported("forking a process")
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        if not (process := os.fork()):
            in_child()
        return process
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def kill(process: int) -> None:
    """A child of `fork`."""
    os.kill(process, signal.SIGKILL)
    os.waitpid(process, 0)


def confined(command: list[str], megabytes: int | None) -> list[str]:
    """The command with a limit on its address space, and made to end when this process does."""
    if _optional("resource"):
        arguments = [__file__, str(os.getpid()), str(megabytes or 0)]
        return [sys.executable, "-I", "-S", *arguments, *command]
    if megabytes:
        raise Unsupported("a memory limit")
    return command


def _become(parent: str, megabytes: str, *command: str) -> None:
    resource = _optional("resource")
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":  # A killed run or worker is to leave no solver behind.
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, ctypes.c_ulong(signal.SIGTERM))
    if os.getppid() != int(parent):
        sys.exit("the parent process is gone")
    if size := int(megabytes) << 20:
        present, _ = resource.getrlimit(resource.RLIMIT_AS)
        size = min(size, sys.maxsize if present == resource.RLIM_INFINITY else present)
        resource.setrlimit(resource.RLIMIT_AS, (size, size))
    os.execv(command[0], command)


if __name__ == "__main__":
    _become(*sys.argv[1:])
