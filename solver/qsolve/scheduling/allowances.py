"""How much memory and disk the attempts of a race may fill, by their own counts.

Each is a pool that all attempts share. Unless the user sets it, it grows by a fixed step whenever
the ticks have doubled: slowly enough to stay about level, and yet no proof is out of reach.
"""

from __future__ import annotations

from math import log2

from qformats.system import memory_limit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection

    from qsolve.base.options import Settings
    from qsolve.scheduling.attempt import Attempt

MEGABYTE = 1 << 20
LEVEL_TICKS = 12_000_000_000  # about a minute, before which no pool grows
# Room for three searches with all the constraints that they keep, and for two engines that pile up.
FIRST_MEMORY = 512 * MEGABYTE
MEMORY_STEP = 32 * MEGABYTE
# Some ten minutes of a fast engine's work. Its proof would take qcheck about as much memory.
FIRST_HISTORY = 1024 * MEGABYTE
HISTORY_STEP = 256 * MEGABYTE

# Under a limit, the pool is a part of what the rest leaves. A vector that doubles needs the other.
USABLE_SHARE = 0.5
PROCESS_BYTES = 16 * MEGABYTE
ATTEMPT_BYTES = 8 * MEGABYTE  # the chunk of its tracer, and a copy on the way to disk
BYTES_PER_LITERAL = 100  # of an attempt's form, with the stage and the engine's tables
LEAST_ALLOWANCE = MEGABYTE  # with less, an engine would do nothing but forget
OVERDRAFT = 1.25  # an attempt that holds so much of its allowance does not forget by itself


def memory_allowance(
    attempt: Attempt | None, attempts: Collection[Attempt], ticks: int, options: Settings
) -> int:
    """An equal part of the pool, or all that the others leave. None stands for a newcomer."""
    others = [other for other in attempts if other is not attempt]
    pool = _memory_pool(attempts, ticks, options)
    left = pool - sum(other.gauges.held for other in others)
    return max(left, pool // (len(others) + 1), LEAST_ALLOWANCE)


def overdrawn(
    attempts: Collection[Attempt], ticks: int, options: Settings
) -> tuple[Attempt, str] | None:
    """An attempt that has to start afresh, if there is one, and why."""
    for attempt in attempts:
        allowance = memory_allowance(attempt, attempts, ticks, options)
        if attempt.gauges.held > OVERDRAFT * allowance + _fixed_bytes(attempt):
            return attempt, "it has outgrown its memory"
    pool = options.disk_allowance * MEGABYTE // options.jobs
    pool = pool or _grown(FIRST_HISTORY, HISTORY_STEP, ticks)
    if sum(attempt.gauges.history for attempt in attempts) <= pool:
        return None
    # Of those that make room worth having, the one that has most to lose goes last.
    large = [each for each in attempts if each.gauges.history * 2 * len(attempts) > pool]
    loser = min(large, key=lambda each: each.standing * each.gauges.history)
    return loser, "the proof steps have outgrown the disk allowance"


def _memory_pool(attempts: Collection[Attempt], ticks: int, options: Settings) -> int:
    if (limit := memory_limit()) is None:
        return _grown(FIRST_MEMORY, MEMORY_STEP, ticks)
    own = (limit - PROCESS_BYTES) // options.jobs
    return int(USABLE_SHARE * (own - sum(map(_fixed_bytes, attempts))))


def _fixed_bytes(attempt: Attempt) -> int:
    return ATTEMPT_BYTES + BYTES_PER_LITERAL * attempt.form.formula.literal_count


def _grown(first: int, step: int, ticks: int) -> int:
    return first + int(step * log2(max(ticks / LEVEL_TICKS, 1)))
