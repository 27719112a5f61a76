from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from qsolve.circuit.scribe cimport Scribe
from qsolve.engines.game.board cimport PLY_INPUTS
from qsolve.engines.game.reasons cimport Reasons


# A clause which rules out the moves that agree with `lane` on `inputs`, once the cube is assumed.
cdef struct Case:
    int number
    int inputs
    int lane


cdef struct Below:  # a lemma that some lanes lead into
    int number
    uint64_t* cube
    uint64_t lanes


cdef class Cases:
    cdef Reasons reasons
    cdef Scribe scribe
    cdef vector[Below] below
    cdef vector[vector[Case]] rules           # by ply: the cases that rest on few bits,
    cdef vector[vector[uint64_t]] premises    # and those bits
    cdef vector[Case] known                   # the cases that hold for this lemma
    cdef int assigned                         # a bit for each input that has a value,
    cdef int lane                             # and those values
    cdef vector[int] trail                    # those inputs' indices, in order
    cdef int causes[PLY_INPUTS]               # by index: its case in `known`, or -1 for a decision

    # Each derives the clause that denies the cube from `below`, and returns its number.
    cdef int prove_win(self, int ply, uint64_t* cube) except -1
    cdef int prove_loss(self, int ply, uint64_t* cube) except -1
    cdef int recall_rules(self, int ply, uint64_t* cube) except -1
    cdef int descend(self, int ply) except -2
    cdef int assign(self, int index, int value, int cause) except -1
    cdef int trace_back(self, int inputs) except -1
    cdef bint is_rule(self, int ply) noexcept
