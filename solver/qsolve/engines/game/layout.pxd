from libc.stdint cimport int64_t

from qsolve.circuit.circuit cimport Circuit
from qsolve.circuit.grounding cimport Grounding
from qsolve.engines.game.board cimport Board


cdef class Layout:
    cdef Circuit circuit
    cdef Grounding grounding
    cdef int output      # the grounding's, or else the circuit's
    cdef Board board
    cdef int64_t ticks   # of grounding, whether that was found or not
