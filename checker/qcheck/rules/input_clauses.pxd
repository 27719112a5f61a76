cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula


@cython.final
cdef class ClauseSet:
    cdef Formula formula
    cdef vector[int] first        # by hash: a clause with that hash, or -1
    cdef vector[int] following    # by clause: the next one with the same hash, or -1
    cdef vector[char] sought      # by literal

    # The index of a clause with just these literals, or -1.
    cdef int find(self, vector[int]* literals) noexcept
    cdef bint is_sought(self, int clause, size_t size) noexcept


# Summed over a clause, this gives a hash that ignores the order of the literals.
cdef uint64_t scramble(uint64_t literal) noexcept
