"""Runs differently configured races on several cores, in threads: the engines release the GIL."""

from __future__ import annotations

from contextlib import ExitStack, suppress
from itertools import count, cycle, islice
from mmap import MAP_PRIVATE, mmap
from queue import Empty, SimpleQueue
from threading import Event, Lock, Thread, stack_size

from qsolve.base.errors import Interrupted
from qsolve.base.meter import prepare_thread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from qsolve.base.options import Settings
    from qsolve.scheduling.attempt import Attempt
    from qsolve.scheduling.race import Race

POLL_SECONDS = 0.02
STACK_BYTES = 512 << 10  # no engine recurses more than a few hundred calls deep
WORKING_BYTES = 4 << 20  # the least memory that must be left for each job
# These only switch techniques off, so that whatever the user has ruled out stays out.
VARIATIONS: list[dict[str, Any]] = [
    {"preprocess": False, "long_distance": False},
    {"expansion": False, "pure_literals": False},
    {"gate_rewriting": False, "qbce": "off"},
    {},
]
_starting = Lock()  # the stack size is a setting of the whole process


def configurations(options: Settings) -> list[Settings]:
    """One for each job. The first is the given one, and the others have seeds of their own."""
    others = (
        options._replace(seed=(options.seed + job) % 2**31, **variation)
        for job, variation in zip(count(1), cycle(VARIATIONS))
    )
    return [options, *islice(others, options.jobs - 1)]


def first_to_finish(races: list[Race], heartbeat: Callable[[], object]) -> Attempt:
    """The first winner of any race. A race that fails is ignored while another is left.

    Those for which no thread can be started do not run.
    """
    go, over = Event(), Event()
    outcomes: SimpleQueue[Attempt | BaseException] = SimpleQueue()

    def stop_if_over() -> None:
        if over.is_set():
            raise Interrupted("the race is over")

    def job(race: Race, prepared: Event) -> None:
        try:
            try:
                prepare_thread()
            finally:
                prepared.set()
            go.wait()  # until no other job needs memory for that
            stop_if_over()
            race.heartbeat = stop_if_over
            outcomes.put(race.solve())
        except BaseException as failure:
            outcomes.put(failure)

    threads: list[Thread] = []
    try:
        _start_threads(job, races, threads)
        if not threads:
            return races[0].solve()
        go.set()
        return _await_winner(outcomes, len(threads), heartbeat)
    finally:
        over.set()
        go.set()
        for thread in threads:
            thread.join()
        while not outcomes.empty():  # a failure's traceback leads back to the queue
            outcomes.get()


def _start_threads(
    job: Callable[[Race, Event], None], races: list[Race], threads: list[Thread]
) -> None:
    """Start as many as leave each some memory to work with. Stacks count against memory limits."""
    with _starting, ExitStack() as undo, suppress(OSError, RuntimeError, MemoryError):
        undo.callback(stack_size, stack_size(STACK_BYTES))
        for race in races:
            undo.enter_context(mmap(-1, WORKING_BYTES, MAP_PRIVATE))
            mmap(-1, WORKING_BYTES, MAP_PRIVATE).close()  # a thread that starts without any hangs
            prepared = Event()
            thread = Thread(target=job, args=(race, prepared))
            thread.start()
            threads.append(thread)
            prepared.wait()


def _await_winner(
    outcomes: SimpleQueue[Attempt | BaseException], running: int, heartbeat: Callable[[], object]
) -> Attempt:
    try:
        while True:
            heartbeat()
            try:
                outcome = outcomes.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            running -= 1
            if not isinstance(outcome, BaseException):
                return outcome
            if not running:
                raise outcome
    finally:
        outcome = None  # type: ignore[assignment]  # a failure's traceback holds this frame
