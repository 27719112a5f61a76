cimport cython
from libcpp.vector cimport vector

# Variables have dense indices from 1, whatever numbers the file gives them. A literal's code is
# twice its variable's index, plus 1 if it is negative, so `code ^ 1` negates it. Bound variables
# are indexed in prefix order; free ones follow them, although their level is 1.

@cython.final
cdef class Formula:
    cdef vector[int] names        # by index: the variable's number in the file; entry 0 is unused
    cdef vector[int] levels       # by index: the quantifier level, from 1, outermost first
    cdef vector[char] universal   # by index: whether the variable is universal
    cdef vector[int] literals     # the codes of all clauses in file order, without repeats
    cdef vector[size_t] starts    # clause i, from 0, is literals[starts[i]:starts[i + 1]]
    cdef vector[char] tautology   # by clause: whether it holds both literals of a variable
    cdef readonly long long declared_variables  # the header's counts
    cdef readonly long long declared_clauses
    # The clauses of a circuit file keep its gates. Each but the last, which is the output, starts
    # with the literal of the gate that it defines. A gate's clauses follow those of its operands,
    # and those with one sign stand together. The solver may use this; no verdict rests on it.
    cdef readonly bint is_circuit

    cdef vector[char] universal_level  # by level: whether it is universal; entry 0 is unused
    cdef vector[int] direct       # by name, for names below a few times the count: the index or 0
    cdef vector[int] hashed       # the indices of all other names, by open addressing
    cdef vector[char] signs       # by index: scratch space of add_clause, zero between calls

    # A DQBF gives each existential its own dependencies, and its `levels` mean nothing. A set is
    # kept as runs of places in `universals`: the strictly ascending bounds a, b, c, d stand for
    # the places from a up to b, and from c up to d. So a variable of an `e` block has one run.
    cdef readonly bint is_dqbf
    cdef vector[int] universals   # by place, from 0: the indices that `bind` gave to universals
    cdef vector[vector[int]] bounds  # by index, in a DQBF; a universal has none

    # The index of the variable with that number, or 0 if there is none.
    cdef int index_of(self, long long name) noexcept nogil

    # Building. Each name must be new and in 1..MAX_NAME; the first five return the new index.
    # Going past MAX_VARIABLES or MAX_CLAUSES raises OverflowError.
    cdef int bind(self, int name, bint universal) except -1 nogil       # at the prefix's inner end
    # An existential that depends on the universals with these indices. It makes the formula a DQBF.
    cdef int declare(self, int name, const int* universals, size_t count) except -1 nogil
    cdef int declare_runs(self, int name, const vector[int]* bounds) except -1 nogil  # likewise
    cdef int add_free(self, int name) except -1 nogil                   # may raise all levels by 1
    cdef int add_variable(self, int name, int level) except -1 nogil    # at a level that exists
    cdef int add_clause(self, const int* codes, size_t size) except -1 nogil  # not from `literals`

    # Between codes and the file's signed numbers. code_of gives 0 for an unknown variable.
    cdef int code_of(self, long long literal) noexcept nogil
    cdef int literal_of(self, int code) noexcept nogil

    cdef int become_dqbf(self) except -1 nogil
    cdef int depend_on_first(self, int index, int count) except -1 nogil
    cdef size_t slot_of(self, long long name) noexcept nogil
    cdef void enter_name(self, int index) noexcept nogil
    cdef int rebuild_lookup(self, size_t capacity) except -1 nogil
