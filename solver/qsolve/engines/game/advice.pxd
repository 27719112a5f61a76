from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.engines.game.lanes cimport Lanes


cdef class Advice:
    cdef Lanes lanes
    cdef vector[vector[uint64_t]] examples  # by ply, a ring: a lane, and the cube that it won
    cdef vector[int64_t] wins               # by ply


cdef int advise(Advice a, int ply, const uint64_t* position, uint64_t open) noexcept nogil
cdef int note_win(Advice a, int ply, int lane, const uint64_t* cube) except -1 nogil
