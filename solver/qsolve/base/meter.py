"""Counts work in ticks. Budgets are set in ticks, never in seconds, so that runs repeat exactly."""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector

from qformats.contexts import suppress

# Often enough for limits and signals to act at once, and too seldom for the GIL to cost much.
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


def prepare_thread() -> None:
    """Throw a C++ exception, and catch it.

    A thread's first one allocates some memory. Were that one to report a lack of memory, the C
    library would abort the process.
    """
    impossible = cython.declare(vector[cython.int])
    with suppress(RuntimeError, MemoryError):
        impossible.reserve(impossible.max_size() + 1)
