from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph


cdef struct Factor:  # the guard implies the leaf
    int guard        # reads no hidden input
    int leaf
    int time


cdef class Factors:
    cdef Graph graph
    cdef int hidden_level               # inputs from here on are hidden
    cdef vector[int] times              # by node: the last level that it reads outside the last two
    cdef vector[int] order              # the hidden inputs, as they fall out of use
    cdef vector[Factor] factors
    # By place in `order`, from 1: what reads that input and no later one. Place 0 reads none.
    cdef vector[vector[Factor]] ready   # by time
    cdef vector[vector[int]] gates      # below those leaves, operands first

    cdef int split(self, int output) except -1
    cdef vector[Factor] parts_of(self, Factor factor) except *
    cdef int arrange(self) except -1
