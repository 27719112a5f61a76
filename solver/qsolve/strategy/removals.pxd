cimport cython
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qformats.trace cimport Step
from qsolve.strategy.graph cimport Graph, Move


# A clause is blocked on a literal in every play that meets a condition on outer levels.
cdef struct Removal:
    int clause                    # from 0
    int literal
    int condition                 # a signal
    int rests                     # the innermost level that the condition reads


@cython.final
cdef class Certificates:
    cdef Graph graph
    cdef Formula formula
    cdef vector[int] signals      # by variable: its value before any early removal is undone
    cdef vector[Move] moves       # what `read` has found

    cdef vector[Removal] removals  # the early ones of all certificates; entry 0 is unused
    cdef vector[int] older        # by removal: the previous one of its bucket, or 0
    cdef vector[int] buckets      # the last removal with a hash
    cdef vector[int] removal_of   # by clause: its early removal in the certificate at hand, or 0
    cdef vector[char] assumed     # by literal
    cdef vector[int] inner        # by variable: its entry in `moves`, from 1, or 0
    cdef vector[int] operands
    cdef vector[vector[int]] occurrences  # by literal; built on demand
    cdef vector[vector[int]] partners     # by clause: those that do not clash with it,
    cdef vector[int] partners_on          # on this literal
    cdef vector[char] in_clause   # by literal: scratch space of list_partners

    # Notes a g step's early removals, and puts the moves for its inner levels into `moves`.
    cdef int read(self, Step step) except -1
    # Turns `signals` into the values that satisfy the clauses of early removals as well.
    cdef int undo_early_removals(self) except -1

    cdef int note_removal(self, int clause, int literal) except -1
    cdef int enter(self, Removal removal) except -1
    cdef int list_partners(self, int clause, int literal) except -1
    cdef int needs(self, int clause, int literal, int cube_level) except -1
    cdef Move* move_of(self, int variable) except NULL
