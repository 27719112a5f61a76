from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef class Learned:
    cdef int counts[2]             # by player: constraints learned since the last deletion, or kept
    cdef int limits[2]             # by player: the count at which half are deleted
    cdef size_t words_kept         # by the last deletion
    cdef size_t most_words         # what the allowance has room for
    cdef double progress           # a sum over all constraints so far: WORTH to the power of glue
    cdef vector[int] stamps        # by decision level; scratch space
    cdef vector[int64_t] ranking


cdef int arrange(State s, Resolvent r, int asserting) noexcept nogil
cdef int keep(State s, Learned d, Resolvent r, int64_t step) except -1 nogil
cdef int make_room(State s, Learned d) except -1 nogil
cdef int delete_stale(State s, Learned d, int player) except -1 nogil
cdef int compact(State s) except -1 nogil
