"""Runs differently configured races on several cores, in threads: the engines release the GIL."""

from __future__ import annotations

from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from itertools import count, cycle, islice
from threading import Barrier

from qsolve.errors import Interrupted
from qsolve.meter import prepare_thread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from qsolve.attempt import Attempt
    from qsolve.options import Options
    from qsolve.race import Race

POLL_SECONDS = 0.02
# These only switch techniques off, so that whatever the user has ruled out stays out.
VARIATIONS: list[dict[str, Any]] = [
    {"preprocess": False, "long_distance": False},
    {"expansion": False, "pure_literals": False},
    {"gate_rewriting": False, "qbce": "off"},
    {},
]


def configurations(options: Options) -> list[Options]:
    """One for each job. The first is the given one, and the others have seeds of their own."""
    others = (
        options._replace(seed=(options.seed + job) % 2**31, **variation)
        for job, variation in zip(count(1), cycle(VARIATIONS))
    )
    return [options, *islice(others, options.jobs - 1)]


def first_to_finish(races: list[Race], heartbeat: Callable[[], object]) -> Attempt:
    """The first winner of any race. A race that fails is ignored while another is left."""
    over = False

    def stop_if_over() -> None:
        if over:
            raise Interrupted("the race is over")

    ready = Barrier(len(races))

    def job(race: Race) -> Attempt:
        prepare_thread()
        ready.wait()  # until no other job can have used up the memory for that
        return race.solve()

    for race in races:
        race.heartbeat = stop_if_over
    with ThreadPoolExecutor(len(races)) as pool:
        try:
            try:
                running = {pool.submit(job, race) for race in races}
            except RuntimeError as error:  # no room for a thread's stack
                raise MemoryError from error
            while True:
                heartbeat()
                done, running = wait(running, POLL_SECONDS, FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: future.exception() is not None):
                    if future.exception() is None or not running:
                        return future.result()
        finally:
            over = True
            ready.abort()
