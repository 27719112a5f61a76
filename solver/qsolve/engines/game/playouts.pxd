from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.engines.game.search cimport Search


cdef struct Tally:
    uint64_t key     # of a position, plus a lane
    float plays
    float reward     # in all, for the player who moves


cdef class Playouts:
    cdef Search search
    cdef int64_t count
    cdef float exploration
    cdef uint64_t random
    cdef vector[Tally] tallies     # a hash table, where a new key replaces an old one
    cdef vector[float] spreads     # by ply and lane: in about how many ways the turn can go on
    cdef vector[uint64_t] keys     # by ply of this playout, or 0 if it is not tallied
    cdef vector[float] masses      # likewise: the sum of the open lanes' spreads


# Plays one game from the search's position, and goes back there. It learns on the way, so that
# the position may have fewer open lanes afterwards, or a winner.
cdef int play_out(Playouts p) except -1 nogil
# The open lane that was played most, or -1 if there were too few playouts.
cdef int favourite(Playouts p) noexcept nogil
cdef int most_promising(Playouts p, uint64_t key) noexcept nogil
cdef int any_lane(Playouts p) noexcept nogil
cdef void tally_up(Playouts p, int root) noexcept nogil
cdef uint64_t key_of(Search s) noexcept nogil
cdef Tally* tally_of(Playouts p, uint64_t key, int lane) noexcept nogil
