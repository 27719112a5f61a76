from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef class Journal:
    cdef bint recording
    cdef readonly int64_t steps
    cdef int last_number          # of a clause
    cdef vector[int] numbers      # the step being put together: what stands before its first 0
    cdef vector[int] hints        # and what stands after it
    cdef vector[int] words        # a chunk of steps, each a letter, two lengths and two lists
    cdef object spool
    cdef size_t chunk_words


cdef int commit(Journal j, char letter) except -1 nogil
