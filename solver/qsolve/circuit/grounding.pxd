from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.circuit.circuit cimport Circuit
from qsolve.circuit.factors cimport Factor, Factors
from qsolve.circuit.graph cimport Graph
from qsolve.circuit.play cimport Play
from qsolve.circuit.questions cimport Questions
from qsolve.proof.tracer cimport Tracer


cdef class Grounding:
    cdef Circuit circuit
    cdef Graph graph
    cdef Tracer tracer
    cdef Play play
    cdef int last_move                # the level of the last universal block
    cdef vector[int] cases            # its inputs
    cdef Factors factors
    cdef Questions if_won             # about plays in which the circuit's output holds
    cdef Questions always
    cdef vector[int] images           # by node that reads the last block
    cdef vector[int] draft
    cdef vector[int] moves

    cdef readonly bint is_found
    cdef readonly int64_t ticks
    cdef vector[int] functions        # pairs of an input of the last block and its term
    cdef int played                   # the circuit's output with those put in
    cdef int rest                     # equal to that, less the factors that always hold
    cdef vector[int] instances        # of `rest`, by case
    cdef int output                   # their conjunction

    cdef int find_function(self, int place) except -1
    cdef int keep_factors(self, int place, vector[int]* kept) except -1
    cdef int try_out(self, int place, int function) except -1
    cdef int breach_of(self, Factor* factor) except -1
    cdef int put_in(self, int term, int level, vector[int]* moves) except -1
    cdef int list_moves(self, int case) except -1  # into `moves`
