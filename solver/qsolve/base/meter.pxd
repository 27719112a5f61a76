from libc.stdint cimport int64_t


cdef enum:
    PULSE_TICKS = 2  # a guess at one round of a light loop


cdef class Meter:
    cdef readonly int64_t ticks   # work done so far; a tick is roughly one look at memory
    cdef int64_t next_beat
    cdef object heartbeat


cdef int beat(Meter meter) except -1 nogil


cdef inline int spend(Meter meter, int64_t ticks) except -1 nogil:
    meter.ticks += ticks
    return beat(meter) if meter.ticks > meter.next_beat else 0

cdef inline int pulse(Meter meter) except -1 nogil:
    """For a round of a loop that no budget counts: it only brings the next heartbeat nearer."""
    meter.next_beat -= PULSE_TICKS
    return spend(meter, 0)
