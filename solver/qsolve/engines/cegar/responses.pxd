from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.engines.cegar.gates cimport Gates
from qsolve.engines.cegar.layers cimport Layers
from qsolve.sat.solver cimport Sat


cdef class Responses:
    cdef Layers layers
    cdef bint yielding            # whether inner variables give way to the clauses that they own
    cdef Sat sat                  # its variable i is universal i - 1 of the layers; gates follow
    cdef Gates gates
    cdef vector[int] opening      # a literal for each outer variable
    cdef vector[int] terms        # by the formula's literal, for the latest response

    cdef vector[int64_t] steps    # by response: that of its clause
    cdef vector[uint64_t] signs   # a bit for each response and inner variable

    cdef vector[int] operands
    cdef vector[int] demands
    cdef vector[int] failures


cdef int add_response(Responses r, Layers y, Sat model) except -1 nogil
cdef Responses newer_responses(Responses r, Sat sat)
cdef int add_duty(Responses r, Layers y) except -1 nogil
cdef int all_false(Responses r, Layers y, int clause, int left_out) except -1 nogil
