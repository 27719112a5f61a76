cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula


@cython.final
cdef class Tape:
    cdef object stream
    cdef vector[char] pending

    cdef int begin(self, char letter) except -1  # of a step
    cdef int number(self, uint64_t value) except -1
    cdef int literal(self, int named) except -1
    cdef int clause(self, Formula formula, const int* codes, size_t size, int sign) except -1
    cdef int numbers(self, const int* values, size_t count) except -1
    # The variables that have a level, in the order of `earlier` levels, if any, and then of theirs.
    cdef int levels(self, char letter, Formula formula, vector[int]* earlier) except -1
    cdef int flush(self) except -1
