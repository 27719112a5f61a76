from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.engines.game.board cimport Board


cdef class Lanes:
    cdef Board board
    cdef int64_t ticks               # not yet spent
    cdef vector[uint64_t] values     # by cell: the lanes where it is true
    cdef vector[uint64_t] needs      # by cell: the lanes where a lemma rests on its being true
    cdef vector[uint64_t] cube       # the one that is being built


cdef void simulate(Lanes v, int ply, const uint64_t* position) noexcept nogil
# Fills `after` with the bits that some of these lanes lead to. For one lane that is a position.
cdef void reach(Lanes v, int ply, const uint64_t* position, uint64_t lanes,
                uint64_t* after) noexcept nogil
# Those of the lanes that lead into a cube, whose bits must be within reach.
cdef uint64_t lanes_into(Lanes v, int ply, const uint64_t* cube, uint64_t lanes) noexcept nogil

# To find a cube before the ply from which lanes lead into cubes after it: `begin`, `demand` each of
# those, and `justify`.
cdef void begin(Lanes v, int ply) noexcept nogil
cdef void demand(Lanes v, int ply, const uint64_t* cube, uint64_t lanes) noexcept nogil
cdef void justify(Lanes v, int ply, const int* ages) noexcept nogil
# The lanes whose move makes the input with this index true.
cdef uint64_t pattern(int index) noexcept nogil
