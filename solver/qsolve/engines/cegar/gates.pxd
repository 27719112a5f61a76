from libcpp.vector cimport vector

from qsolve.sat.solver cimport Sat


cdef enum:  # a *term* is one of these or a literal of the SAT solver
    TRUE = 0
    FALSE = 1


cdef class Gates:
    cdef Sat sat
    cdef vector[int] records   # from offset 1: each gate's literal, its size, and its sorted inputs
    cdef vector[int] table     # the offsets, by open addressing
    cdef size_t count


cdef int conjoin(Gates g, vector[int]* terms) except -1 nogil
cdef int define(Gates g, vector[int]* inputs) except -1 nogil
cdef size_t slot_of(Gates g, const int* inputs, int size) noexcept nogil
