cimport cython
from libcpp.vector cimport vector

from qformats.qcir.circuit cimport Circuit

cdef struct Span:
    int start
    int end


@cython.final
cdef class Rebinding:
    cdef Circuit circuit
    cdef vector[int] deputies  # by name: the variable that stands for it, or 0 if it is bound once
    cdef vector[int] members   # of all sets
    cdef vector[Span] sets     # by gate: the deputies of the variables that it uses unbound
    cdef vector[char] surveyed  # by gate: whether its set is made
    cdef vector[int] seen      # by deputy: the last gate whose set took or shut it out

    cdef int find_set(self, int root) except -1  # makes the sets of a gate and of all below it
    cdef int choose_deputies(self) except -1
    cdef int survey(self, int index) except -1
    cdef int take(self, int deputy, int index) except -1
