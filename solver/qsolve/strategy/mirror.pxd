cimport cython
from libcpp.vector cimport vector

from qcheck.rules.matrix cimport Matrix
from qformats.trace cimport Rewrite
from qsolve.strategy.graph cimport Graph
from qsolve.strategy.notes cimport Notes


# A variable's signal has changed, by a repair that may make this literal true in the copy.
cdef struct Change:
    int literal
    int before                    # the literal's signals
    int after
    int gate                      # the support that relates them


# A partner of a repair, which is not to be harmed.
cdef struct Partner:
    int clause
    int harmed                    # a signal
    size_t start                  # its gates are Mirror.harms[start:end]
    size_t end


@cython.final
cdef class Mirror:
    cdef Graph graph
    cdef Notes notes
    cdef Matrix matrix
    cdef Rewrite step
    cdef vector[int]* signals     # by variable; the caller's

    cdef vector[int] copies       # by variable: the positive literal of its working copy
    cdef vector[int] links        # by literal: the fact that its signal implies its copy
    cdef vector[int] facts        # by clause: it, on the copies
    cdef vector[int] known        # by clause: it, on the signals; only at the start and the end

    # What the caller has done for the step at hand.
    cdef int target               # the fact that the step is to show
    cdef vector[int] condition    # the gates of a repair's condition
    cdef vector[Change] changes
    cdef vector[Partner] partners
    cdef vector[int] harms
    cdef int never                # the fact that the latest reduction's condition is false
    cdef vector[size_t] group_at  # by clause: where its group of hints last stood

    # These frame the rewrites. Before and after them, the clauses are in `Notes.known`.
    cdef int start(self) except -1
    cdef int finish(self) except -1
    cdef int declare(self) except -1
    # Around a negation, once the gates have their signals; `define` follows each of those.
    cdef int define(self, vector[int]* clauses) except -1
    cdef int before_negation(self, int output) except -1
    cdef int after_negation(self) except -1

    # Each of these shows the target, which is the clause less the literal `left_out`.
    cdef int follow_hints(self, const int* clause, int size, int left_out) except -1
    cdef int repair(self, const int* clause, int size, int left_out, int source) except -1
    cdef int reduce(self, int clause, int left_out, int condition) except -1

    # Each of these follows the step, before the matrix changes.
    cdef int add(self) except -1
    cdef int forget(self, int clause) except -1
    cdef int drop(self, int clause) except -1

    cdef int link(self, int variable) except -1
    cdef int relink(self, Change change, bint has_groups) except -1
    cdef int convert(self, bint to_copies) except -1
    cdef int state(self, const int* clause, int size, int left_out) except -1
    cdef int state_signals(self, int clause) except -1
    cdef int cite_links(self, const int* clause, int size) except -1
    cdef int cite_hints(self, size_t at) except -1
    cdef int cite_harm(self, Partner partner) except -1
    cdef int copy_of(self, int literal) noexcept
