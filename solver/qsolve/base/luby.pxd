from libc.stdint cimport int64_t


cdef inline int64_t luby(int64_t index) noexcept nogil:
    """Term `index`, from 1, of the sequence 1 1 2 1 1 2 4 1 ..., which spaces restarts."""
    cdef int64_t term
    while True:
        term = 1
        while 2 * term - 1 < index:
            term *= 2
        if 2 * term - 1 == index:
            return term
        index -= term - 1
