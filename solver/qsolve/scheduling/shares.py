"""Each attempt's share of a round, from the progress that it has shown for its ticks.

An attempt's *pace* at some age is its progress per tick over the second half of the time till then.
*Rivals* are the attempts of one engine that measure progress in one unit. They pool their stakes,
and one that is much slower than another at the same age gets less of the pool. Between engines
nothing can be compared, so there an attempt only loses by falling far behind its own earlier pace.
"""

from __future__ import annotations

from bisect import bisect_left

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.scheduling.attempt import Attempt
    from qsolve.scheduling.roster import Turns

YOUTH = 20_000_000  # ticks, in which an attempt mostly loads its form and finds what is easy
# A winner's pace is mostly the best, and seldom under half of it. So a small lag costs nothing, and
# a large one is squared.
TOLERATED_LAG = 1.5
LEAST_STANDING = 1 / 8  # of an attempt that trails a rival, since the measure can be wrong
TOLERATED_SLOWING = 4  # every engine slows down as its tables grow
LEAST_VIGOUR = 1 / 4  # of one that has stalled


def weighed(usual: Turns) -> Turns:
    """The turns of a round, from those that the schedule gives. Sets each attempt's `standing`."""
    groups: dict[object, list[Attempt]] = {}
    for attempt in usual:
        groups.setdefault((attempt.kind, attempt.gauges.unit), []).append(attempt)
    turns = dict(usual)
    for rivals in groups.values():
        for attempt in rivals:
            attempt.standing = min(_standing(attempt, rival) for rival in rivals)
        pool = sum(each.stake for each in rivals) or max(usual[each] for each in rivals)
        claims = sum(usual[each] * each.standing for each in rivals) or 1
        for attempt in rivals:
            part = usual[attempt] * attempt.standing / claims
            turns[attempt] = max(round(pool * part * _vigour(attempt)), 1)
    return turns


def as_asked(turns: Turns) -> Turns:
    """Less the part of each that its engine does not want."""
    return {each: max(int(ticks * each.gauges.keenness), 1) for each, ticks in turns.items()}


def _standing(attempt: Attempt, rival: Attempt) -> float:
    age = min(attempt.ticks, rival.ticks)
    if age < YOUTH or not (rivals_gain := _gain(rival, age)):
        return 1
    return max(min(TOLERATED_LAG * _gain(attempt, age) / rivals_gain, 1) ** 2, LEAST_STANDING)


def _vigour(attempt: Attempt) -> float:
    if attempt.ticks < YOUTH or not (earlier := _progress(attempt, attempt.ticks // 2)):
        return 1
    return max(min(TOLERATED_SLOWING * _gain(attempt, attempt.ticks) / earlier, 1), LEAST_VIGOUR)


def _gain(attempt: Attempt, age: int) -> float:
    return _progress(attempt, age) - _progress(attempt, age // 2)


def _progress(attempt: Attempt, age: int) -> float:
    """On the line between the two nearest samples."""
    samples = [*attempt.samples, (attempt.ticks, attempt.gauges.progress)]
    after = max(bisect_left(samples, age, key=lambda sample: sample[0]), 1)
    (start, before), (end, later) = samples[after - 1 : after + 1]
    return before + (later - before) * (age - start) / max(end - start, 1)
