from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.engines.game.lanes cimport Lanes


# The words of a lemma, which says that a player wins from all positions in a cube.
cdef enum:
    STEP = 0     # in the tracer
    LANES = 1    # of a lemma that was found: the lanes that lead into it
    CUBE = 2


cdef struct Fork:
    int bit      # or -1 for a leaf
    int first    # of three forks: for the cubes with that bit, with its opposite, and with neither
    size_t room  # a leaf is split once it has more words


cdef struct Visit:
    int fork
    uint64_t lanes


cdef class Library:
    cdef Lanes lanes
    cdef int size                         # of a lemma, in words
    cdef int64_t words                    # held
    cdef vector[Fork] forks               # first the roots: by the ply before, and the winner
    cdef vector[vector[uint64_t]] leaves  # by fork
    cdef vector[uint64_t] commons         # by fork: the bits that all cubes below it have
    cdef vector[Visit] stack
    cdef vector[uint64_t] within_reach
    cdef vector[int] counts               # by bit; scratch space


cdef int shelve(Library y, int ply, int winner, const uint64_t* lemma) except -1 nogil
# Appends lemmas that the `open` lanes lead into, and returns the lanes that lead into none.
# For the ply's own player it stops at the first.
cdef uint64_t consult(Library y, int ply, int winner, const uint64_t* position, uint64_t open,
                      vector[uint64_t]* found) except? 1 nogil
cdef int add_forks(Library y, int count) except -1 nogil
cdef void note_cube(Library y, int fork, const uint64_t* lemma) noexcept nogil
cdef bint is_within(const uint64_t* cube, const uint64_t* bits, int width) noexcept nogil
cdef int split(Library y, int fork) except -1 nogil
cdef int thin_out(Library y) except -1 nogil
cdef int branch_for(Library y, int fork, const uint64_t* lemma) noexcept nogil
