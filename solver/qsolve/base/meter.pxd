from libc.stdint cimport int64_t


cdef class Meter:
    cdef readonly int64_t ticks   # work done so far; a tick is roughly one look at memory
    cdef int64_t next_beat
    cdef object heartbeat


cdef int beat(Meter meter) except -1 nogil


cdef inline int spend(Meter meter, int64_t ticks) except -1 nogil:
    meter.ticks += ticks
    if meter.ticks > meter.next_beat:
        beat(meter)
    return 0

cdef inline int pulse(Meter meter) except -1 nogil:
    """For a round of a loop that no budget counts: it only brings the next heartbeat nearer."""
    meter.next_beat -= 2
    return spend(meter, 0)
