"""Counts work in ticks. Budgets are set in ticks, never in seconds, so that runs repeat exactly."""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals

TICKS_PER_BEAT = cython.declare(cython.int, 200_000)


@cython.cclass
class Meter:
    """The base of every engine's state. Its `heartbeat` runs every few milliseconds' work."""


def beat(meter: Meter) -> cython.int:
    meter.next_beat = meter.ticks + TICKS_PER_BEAT
    with cython.gil:
        PyErr_CheckSignals()
        meter.heartbeat()
    return 0
