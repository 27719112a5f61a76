"""Starts threads for the engines, which release the GIL."""

from __future__ import annotations

from contextlib import ExitStack, suppress
from mmap import MAP_PRIVATE, mmap
from threading import Event, Lock, Thread, stack_size

from qsolve.base.meter import prepare_thread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

STACK_BYTES = 512 << 10  # no engine recurses more than a few hundred calls deep
WORKING_BYTES = 4 << 20  # the least memory that must be left for each thread
_starting = Lock()  # the stack size is a setting of the whole process


def start_threads(work: Callable[[], object], count: int, threads: list[Thread]) -> None:
    """Add as many as leave each some memory to work with. Stacks count against memory limits."""
    go = Event()

    def begin(prepared: Event) -> None:
        try:
            prepare_thread()
        finally:
            prepared.set()
        go.wait()  # until no other thread needs memory for that
        work()

    with _starting, ExitStack() as undo, suppress(OSError, RuntimeError, MemoryError):
        undo.callback(go.set)
        undo.callback(stack_size, stack_size(STACK_BYTES))
        for _ in range(count):
            undo.enter_context(mmap(-1, WORKING_BYTES, MAP_PRIVATE))
            mmap(-1, WORKING_BYTES, MAP_PRIVATE).close()  # a thread that starts without any hangs
            prepared = Event()
            thread = Thread(target=begin, args=(prepared,), daemon=True)
            thread.start()
            threads.append(thread)
            prepared.wait()
