cimport cython
from libcpp.vector cimport vector

from qcheck.rules.matrix cimport Matrix
from qformats.trace cimport Rewrite


cdef struct Watch:
    int clause
    int blocker                   # a literal of it, or 0; no universal, since those may be dropped


@cython.final
cdef class HintSearch:
    cdef Matrix matrix
    cdef Rewrite step             # gets the hints
    cdef vector[vector[Watch]] watches  # by literal; outdated entries are dropped when met
    cdef vector[int] units        # clauses that the fixed literals leave unit; likewise
    cdef vector[int] unit_with    # by literal: the latest unit clause with it
    cdef int false_clause         # one that the fixed literals leave empty, or 0

    cdef vector[char] true        # by literal
    cdef vector[int] reasons      # by variable; 0 for an assumption
    cdef vector[int] trail
    cdef size_t fixed             # so many literals of the trail stay true between two tests
    cdef size_t propagated
    cdef size_t units_taken
    cdef vector[char] wanted      # by variable: scratch space of `explain`
    cdef vector[int] wanted_units # likewise: the wanted variables whose reason is a unit clause

    # Takes note of a new or shortened clause.
    cdef int watch(self, int clause) except -1
    # Searches for what Redundancy.check is going to ask for, given the same arguments.
    cdef bint find_hints(self, const int* clause, int size, int left_out, int pivot) except -1
    # Propagates without assumptions, and returns a false clause or 0.
    cdef int propagate_units(self) except -1
    # Appends the clauses that lead to the conflict, if there is one, to the hints. A reason may
    # stand for the conflict: it is one when its true literal is assumed false.
    cdef bint explain(self, int conflict) except -1
    # Fixes the next literal of the trail, for which `unit` is a unit clause. What propagate_units
    # found is fixed as a whole or not at all, and these clauses must stay until `release`.
    cdef int fix(self, int unit) except -1
    cdef bint is_fixed(self, int literal) noexcept
    cdef int release(self) except -1

    cdef void restart(self) noexcept
    cdef inline int add_watch(self, int literal, int clause, int other) except -1
    cdef bint is_blocked(self, int pivot) except -1
    cdef int true_outer_literal(self, int partner, int pivot) noexcept
    cdef int refute(self, int partner, int pivot) except -1
    cdef int propagate(self) except -1
    cdef int visit(self, int false) except -1
    cdef inline bint stays_watched(self, int clause, int false) except -1
    cdef inline int imply(self, int clause) except -1
    cdef inline int assign(self, int literal, int reason) except -1
    cdef void undo(self, size_t kept) noexcept
