cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.trace_writer cimport TraceWriter


@cython.final
cdef class Ledger:
    cdef TraceWriter writer
    cdef bint is_reversed        # for a proof of truth
    cdef vector[int] numbers     # in the trace, of the formula's clauses
    cdef int last_number
    cdef bint is_dqbf
    cdef vector[int] draft
    cdef object fresh_names
    cdef int64_t written         # steps
    cdef vector[int] hints       # a stack: a clause takes those from some `base` on
    cdef vector[int] pending     # for each clause to forget: hints, their count, number and pivot
    cdef object spool            # holds the full chunks of `pending`

    cdef int declare(self, int level) except 0  # a new existential's name
    cdef int declare_dependent(self, vector[int]* universals) except 0  # likewise, by their names
    # For a refutation: a variable without dependencies, equal to the original wherever the cube is
    # true. The cube has all the original's universals. The next two clauses say that the original
    # implies the copy, and the converse.
    cdef int define_copy(self, int copy, int original, vector[int]* cube) except -1
    cdef int cite(self, int number) except -1   # 0 stands for a tautology, and is left out
    # Literals are signed names. The clause is blocked on the first if it has no hints.
    cdef int add(self, const int* literals, size_t size, size_t base) except -1  # its number
    cdef int forget_later(self, int number, int pivot, size_t base) except -1
    cdef int forget_pending(self) except -1
    cdef int write(self, char letter, int first, int second) except -1
    cdef int64_t finish(self, int empty_clause) except -1
