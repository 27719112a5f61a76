from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.engines.qcdcl.state cimport State


cdef class Resolvent:
    cdef int player
    cdef vector[char] holds          # by literal
    cdef vector[char] seen           # by literal: whether it is in `touched`
    cdef vector[int] touched         # every literal that it has held since `begin`
    cdef vector[int] secondaries
    cdef int primaries               # how many it holds; with none, it counts as empty
    cdef vector[int] per_level       # how many of them are on each quantifier level
    cdef int innermost               # the greatest such level
    cdef vector[int] fresh           # the primaries that the last premise brought in
    cdef vector[int] units           # primaries on their way out against unit constraints

    cdef vector[int64_t] chain       # the premises since the last proof step
    cdef int64_t inherited           # the high bits of all premises' steps, shifted down
    cdef int64_t resolutions         # since `begin`
    cdef vector[int] literals        # filled by `collect` and `conclude`


cdef int begin(State s, Resolvent r, int reference) except -1 nogil
cdef int resolve(State s, Resolvent r, int pivot, int reference) except -1 nogil
cdef bint would_merge(State s, Resolvent r, int reference) noexcept nogil
cdef int absorb(State s, Resolvent r, int reference, int skipped) except -1 nogil
cdef void release(State s, Resolvent r, int literal) noexcept nogil
cdef int link(State s, Resolvent r, int64_t premise) except -1 nogil
cdef int collect(Resolvent r) except -1 nogil
cdef int64_t write_step(State s, Resolvent r) except -1 nogil
cdef int64_t conclude(State s, Resolvent r) except -1 nogil
