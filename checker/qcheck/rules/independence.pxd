cimport cython
from libcpp.vector cimport vector

from qcheck.rules.extended_reduction cimport Paths
from qcheck.rules.matrix cimport Matrix


@cython.final
cdef class Independence:
    cdef Matrix matrix
    cdef Paths from_negation      # paths from the clauses with the universal literal's negation
    cdef Paths from_literal       # and from those with the literal itself
    cdef bint explored            # whether these are for the step at hand

    # Whether the existential `literal` need not depend on `universal`. `hints` are the step's.
    cdef bint holds(self, int literal, int universal, vector[int]* hints) except -1

    cdef bint is_guarded(self, int literal, int universal) except -1
    cdef bint is_off_the_paths(self, int literal, int universal) except -1
    cdef int equivalent(self, int literal, int first, int second) noexcept
