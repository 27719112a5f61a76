from libc.stdint cimport int64_t


cdef int64_t luby(int64_t index) noexcept nogil
