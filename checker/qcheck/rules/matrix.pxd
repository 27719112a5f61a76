cimport cython
from libcpp.vector cimport vector

from qformats.dependency_sets cimport DependencySets
from qformats.formula cimport Formula


cdef enum:
    FORGOTTEN = -1
    TAUTOLOGY = -2
    LONG = 100                    # a longer clause is indexed before it is searched

cdef enum:                        # bits of `stale`
    BY_FORGETTING = 1
    BY_DROPPING = 2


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
    cdef int indexed              # the long clause that the next two describe, or 0
    cdef vector[int] places       # by literal: where it stood in that clause; only a guess
    cdef int deepest              # its innermost existential literal, or 0
    cdef vector[char] marked      # by literal: scratch space of `add`
    cdef DependencySets sets      # only for a DQBF

    # Each of these changes the formula without asking why.
    cdef int declare(self, int name, int level) except -1
    cdef int add(self, const int* literals, size_t size) except -1
    cdef void forget(self, int clause) noexcept
    cdef void drop(self, int clause, int literal) noexcept
    cdef int merge_blocks(self) except -1
    cdef int split_block(self, const int* members, size_t count) except -1  # all of one level

    # For a DQBF, which has its existentials at level 1 and its universals at level 2.
    cdef int declare_dependent(self, int name, vector[int]* universals) except -1  # by index
    cdef int remove_dependency(self, int literal, int universal) except -1
    cdef int forget_retired_universals(self) except -1
    # Makes it the equivalent QBF and returns 0, or returns a variable that breaks the chain.
    cdef int linearize(self) except -1
    cdef bint has_dependency(self, int literal, int universal) noexcept
    cdef bint sees_all_of(self, int pivot, int literal) noexcept

    cdef int place_of(self, int clause, int literal) noexcept  # or the clause's size
    cdef void index_clause(self, int clause) noexcept
    cdef bint holds(self, int clause, int literal) noexcept
    cdef bint is_reducible(self, int clause, int literal) noexcept
    cdef vector[int]* clauses_with(self, int literal) except NULL
    cdef Formula to_formula(self)


# Whether `literal` is existential, and depends on the universal.
cdef bint depends_on(Matrix matrix, int literal, int universal) noexcept
# Whether the value of `literal` is known where `pivot` is chosen. In a DQBF, nothing counts as
# outer to a universal.
cdef bint is_outer(Matrix matrix, int literal, int pivot) noexcept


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
