cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.engines.bdd.nodes cimport Diagrams


@cython.final
cdef class Ordering:
    cdef Diagrams diagrams
    cdef int64_t effort           # a factor, which is 1 for a QBF
    cdef vector[int] variables    # all of them, from the top
    cdef vector[int] ranks        # by variable: its place there
    cdef vector[int64_t] waiting  # in a round of sifting: a number of nodes above its variable
    cdef int64_t credit           # the ticks that the round may still take
    cdef int64_t rounds


cdef int ensure_placed(Ordering o, int variable) except -1 nogil
cdef int begin_round(Ordering o) except -1 nogil  # right after `collect`
cdef int sift_next(Ordering o) except -1 nogil
