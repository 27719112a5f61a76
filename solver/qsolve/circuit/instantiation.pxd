from libcpp.vector cimport vector

from qsolve.circuit.play cimport Play
from qsolve.circuit.scribe cimport Scribe
from qsolve.circuit.substitution cimport Substitution


cdef class Instantiation:
    cdef Play play
    cdef Scribe scribe
    cdef int output
    cdef int level                     # that of the universal move; the copied one follows it
    cdef vector[vector[int]] moves     # by instance: pairs of an input's node and its image
    cdef vector[int] numbers           # by instance: its unit clause, after `derive_all`
    cdef vector[int] links             # by literal of a copy: the clause (it, or not its original)
    cdef vector[vector[int]] holders   # by literal of a universal: the instances' clauses with it

    cdef int derive_all(self, int output_number) except -1
    cdef int declare(self, vector[int]* moves) except -1
    cdef int derive(self, Substitution u, vector[int]* moves, int output_number) except -1
