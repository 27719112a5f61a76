from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.preprocessing.store.store cimport Store


cdef enum:
    RESTART_TICKS = 4   # to set up a trial
    EXAMINE_TICKS = 3   # for a clause, of which the first few literals mostly tell


cdef class Propagator:
    cdef vector[char] holds       # by literal: whether it is true
    cdef vector[int] reasons      # by variable; 0 for an assumption
    cdef vector[int] trail
    cdef size_t propagated
    cdef int ignored              # a clause that takes no part
    cdef int longest              # nor do longer clauses
    cdef int abstraction          # universals not outer to this literal are reduced; 0 for none
    cdef int64_t limit            # the ticks at which propagation gives up
    cdef bint reduced             # set when `explain` meets a clause that needed reduction
    cdef vector[char] wanted      # by variable; scratch space of `explain`
    cdef vector[int] cited


cdef int restart(Store s, Propagator p, int ignored, int longest, int64_t ticks) except -1 nogil
cdef int assume(Propagator p, int literal, int reason) except -1 nogil
cdef int assume_negation(Store s, Propagator p, int clause, int spared) except -1 nogil
cdef void undo(Propagator p, size_t length) noexcept nogil
cdef int propagate(Store s, Propagator p) except -1 nogil
cdef int examine(Store s, Propagator p, int clause) noexcept nogil
cdef int explain(Store s, Propagator p, int clause) except -1 nogil
cdef int true_outer_literal(Store s, Propagator p, int partner, int pivot) noexcept nogil
