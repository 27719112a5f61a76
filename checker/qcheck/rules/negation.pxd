cimport cython
from libcpp.vector cimport vector

from qcheck.rules.matrix cimport Matrix


@cython.final
cdef class Negation:
    cdef Matrix matrix
    cdef int output               # a clause's number
    cdef vector[int] gates        # their positive literals, in the step's order
    cdef vector[int] ranks        # by variable: its place in that order, from 1, or 0
    cdef vector[vector[int]] owned  # by literal: the clauses in which it is the last gate
    cdef vector[char] marked      # by literal: scratch space of check_clashes

    # Raises Rejection unless the gates' clauses can be satisfied whatever their inputs are.
    cdef int check(self) except -1
    # Turns the matrix into the negated formula.
    cdef int apply(self) except -1

    cdef int add_gate(self, int name) except -1
    cdef int assign_owner(self, int clause) except -1
    cdef int check_clashes(self, int owner) except -1
    cdef int input_level(self, int gate) noexcept  # the innermost one, or 0
