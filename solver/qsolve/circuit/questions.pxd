from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.circuit.level cimport Level


cdef class Questions:
    cdef Level level
    cdef int64_t ticks_left
    cdef vector[int] clause    # after UNSATISFIABLE: the negations of the terms to blame,
    cdef int64_t step          # and the step that derives that, or 0 if it is evident
    cdef vector[int] assumptions

    # Whether both terms can hold. It is UNDECIDED once the ticks are spent.
    cdef int can_hold(self, int first, int second) except -1
