from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph
from qsolve.circuit.play cimport Play
from qsolve.circuit.scribe cimport Scribe


cdef struct Latest:   # what a term had when it last came up
    int image         # TRUE if it never has
    int implication
    int place         # of its lemma


cdef class Substitution:
    cdef Graph graph
    cdef Play play
    cdef Scribe scribe
    cdef vector[int] before        # the clause
    cdef vector[int] after         # and what becomes of it
    cdef int goal                  # that, as one term
    cdef vector[int] implications  # by term that the step needs, else -1
    cdef vector[int] needed        # those terms, operands last
    cdef vector[Latest] latest     # by term
    cdef vector[int] kept          # for each lemma: its number, its size and its literals
    cdef vector[int] places        # of those, by the term that denies one
    cdef vector[int] clause
    cdef vector[int] others
    cdef vector[int] cone          # the places of this step's lemmas
    cdef vector[int64_t] moves     # the inputs, each below its level in the trace
    cdef vector[int] stages        # stage i: the first i groups of inputs are played as they should
    cdef vector[int] starts        # of those groups in `moves`

    # Derives `after` from `before`, which has this number, and returns the new number.
    cdef int derive(self, int number, int level, const int* moves, size_t count) except -1
    # Stops at the clause by which the last stage implies the goal.
    cdef int derive_under_move(self, int number, int level, const int* moves,
                               size_t count) except -1
    cdef int offer_goal(self) except -1
    cdef int find_needed(self, int level) except -1
    cdef int need(self, int term, int level) except -1
    cdef int implication(self, int term) except -1
    cdef int list_operands(self, int term) except -1
    cdef int add_lemma(self, int term) except -1
    cdef int find_lemma(self, int term) except -1
    cdef int offer_implication(self, int term) except -1
    cdef int offer_stage(self, size_t stage) except -1
    cdef int undo_stage(self, size_t stage, int goal, int number) except -1
