cimport cython
from libcpp.vector cimport vector

from qcheck.rules.matrix cimport Matrix


@cython.final
cdef class Paths:
    cdef Matrix matrix
    cdef int universal            # the literal that `exits` was found for, or 0 if it is outdated
    cdef vector[int] exits        # the literals by which the paths leave a clause
    cdef vector[char] is_exit     # by literal
    cdef vector[int] visited      # the clauses that the paths enter
    cdef vector[int] entry        # by clause: 0, the only literal it was entered by, or -1

    # The literal by which a path leads from the clause to one with the negation of `universal`,
    # or 0 if there is no such path.
    cdef int link(self, int clause, int universal) except -1

    cdef int entrance(self, int clause) noexcept
    cdef int explore(self, int universal) except -1
    cdef int enter(self, int clause, int entry) except -1
