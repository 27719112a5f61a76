from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.base.meter cimport Meter
from qsolve.engines.game.advice cimport Advice
from qsolve.engines.game.ages cimport Ages
from qsolve.engines.game.board cimport Board
from qsolve.engines.game.lanes cimport Lanes
from qsolve.engines.game.library cimport Library
from qsolve.proof.tracer cimport Tracer


cdef enum:
    UNKNOWN = -1  # in place of a winner


cdef struct Frame:
    uint64_t open    # the lanes that are not known to lose
    int lane         # the latest that was played
    bint is_choice   # several were open at first


# In the tracer, a lemma has its cube and then its ply in place of literals. Step 0 is the output.
cdef class Search(Meter):
    cdef Board board
    cdef Lanes lanes
    cdef Ages ages
    cdef Library library
    cdef Advice advice
    cdef Tracer tracer
    cdef int ply                         # whose turn it is
    cdef int winner                      # from its position, by `lemma`
    cdef vector[uint64_t] lemma
    cdef vector[Frame] frames            # by ply
    cdef vector[uint64_t] positions      # by ply: the one before it
    cdef vector[vector[uint64_t]] found  # by ply: the lemmas that its lanes lead into
    cdef vector[uint64_t] covers         # scratch space
    cdef vector[int64_t] steps
    cdef int short_lemma
    cdef int64_t lemmas
    cdef int64_t history                 # the bytes of their steps


cdef int state_rules(Search s) except -1 nogil
# Looks at the position of `ply`, which may show its winner.
cdef int enter(Search s) except -1 nogil
cdef int play(Search s, int lane) except -1 nogil
# Hands the lemma to the ply before, which may show the winner there too.
cdef int step_back(Search s) except -1 nogil
cdef bint is_worth_keeping(Search s) noexcept nogil
cdef int win(Search s, const uint64_t* lemma) except -1 nogil
cdef int lose(Search s) except -1 nogil
cdef int conclude(Search s, int winner) except -1 nogil
cdef bint hand_on(Search s, const uint64_t* lemma, int winner) noexcept nogil


cdef inline uint64_t* position_of(Search s) noexcept nogil:
    return s.positions.data() + s.ply * s.board.width

cdef inline int mover_of(Search s, int ply) noexcept nogil:
    return s.board.plies[ply].player
