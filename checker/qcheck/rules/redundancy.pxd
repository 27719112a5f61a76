cimport cython
from libcpp.vector cimport vector

from qcheck.rules.matrix cimport Matrix
from qcheck.rules.proof cimport Proof
from qformats.trace cimport Rewrite


cdef enum Outcome:
    CONFLICT
    NO_CONFLICT
    BAD_HINT


@cython.final
cdef class Redundancy:
    cdef Proof proof
    cdef Matrix matrix
    cdef Rewrite rewrite          # the step at hand, for its hints
    cdef bint reducing            # whether propagation is QRAT+'s
    cdef vector[char] true        # by literal
    cdef vector[int] trail        # the true literals
    cdef vector[size_t] group_at  # by clause: where the hints last named it as a partner
    cdef int bad_hint             # where the last attempt failed, or 0
    cdef int bad_partner

    # Tests the clause, less the literal `left_out`, for AT, and then for QRAT on `pivot`.
    # Either may be 0 for none.
    cdef int check(self, const int* clause, int size, int left_out, int pivot) except -1

    cdef int attempt(self, const int* clause, int size, int left_out, int pivot) except -2
    cdef bint is_listed_as_true(self, int partner, int pivot) except -1
    cdef bint partner_is_harmless(self, int partner, int pivot, int depth) except -1
    cdef int follow_hints(self, size_t at, int depth) except -1
    cdef int assume(self, int literal) except -1
    cdef void undo(self, size_t kept) noexcept
    cdef object failure(self, int pivot)
