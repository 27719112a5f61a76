from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from qsolve.circuit.scribe cimport Scribe
from qsolve.engines.game.board cimport Board
from qsolve.engines.game.lanes cimport Lanes


cdef class Reasons:
    cdef Board board
    cdef Scribe scribe
    cdef Lanes lanes                # here a cell is true only where the cube and the move imply it
    cdef vector[int] clauses        # by operand: the number of the binary clause with its gate
    cdef vector[int] terms          # by ply and bit of the position before it
    cdef vector[char] marks         # by cell
    cdef vector[int] marked
    cdef vector[int] reasons        # by marked cell of a gate: the clause that makes it true

    # What `explain` has found.
    cdef vector[int] hints          # the gates' clauses, in the order of propagation
    cdef vector[uint64_t] premises  # the bits of the cube that they start from
    cdef int inputs                 # and a bit for each input

    cdef void assume(self, int ply, const uint64_t* cube) noexcept
    # Why the lane leads from the assumed cube into this one.
    cdef int explain(self, int ply, int lane, const uint64_t* cube) except -1
    cdef int mark(self, int cell) except -1
    # Puts the negations of these bits and inputs into the scribe's `literals`.
    cdef int deny(self, int ply, const uint64_t* cube, int inputs, int lane) except -1
