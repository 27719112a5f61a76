cimport cython
from libcpp.vector cimport vector

from qformats.formula cimport Formula


cdef enum:
    FORGOTTEN = -1
    TAUTOLOGY = -2


cdef struct Clause:
    size_t start                  # in Matrix.literals
    int size                      # or FORGOTTEN, or TAUTOLOGY


@cython.final
cdef class Matrix:
    cdef Formula variables        # has no clauses; a retired variable has level 0
    cdef vector[Clause] clauses   # by number, from 1
    cdef vector[int] literals     # no clause that is present repeats a variable
    cdef vector[int] uses         # by variable: how many clauses hold it
    cdef vector[vector[int]] occurrences  # by literal: the clauses with it, and more if `stale`
    cdef vector[char] stale       # by literal
    cdef vector[char] marked      # by literal: scratch space of `add`

    # Each of these changes the formula without asking why.
    cdef int declare(self, int name, int level) except -1
    cdef int add(self, const int* literals, size_t size) except -1
    cdef void forget(self, int clause) noexcept
    cdef void drop(self, int clause, int literal) noexcept
    cdef int merge_blocks(self) except -1

    cdef bint holds(self, int clause, int literal) noexcept
    cdef bint is_reducible(self, int clause, int literal) noexcept
    cdef vector[int]* clauses_with(self, int literal) except NULL
    cdef Formula to_formula(self)


cdef inline bint is_present(Matrix matrix, size_t clause) noexcept:
    return clause < matrix.clauses.size() and matrix.clauses[clause].size >= 0


cdef inline int* literals_of(Matrix matrix, int clause) noexcept:
    return matrix.literals.data() + matrix.clauses[clause].start


cdef inline int size_of(Matrix matrix, int clause) noexcept:
    return matrix.clauses[clause].size


cdef inline int level_of(Matrix matrix, int literal) noexcept:
    return matrix.variables.levels[literal >> 1]


cdef inline bint is_universal(Matrix matrix, int literal) noexcept:
    return matrix.variables.universal[literal >> 1]
