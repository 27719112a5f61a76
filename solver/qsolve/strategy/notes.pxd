cimport cython
from libcpp.vector cimport vector

# A *term* is a signal of the graph, or the complement `~literal` of a literal of a working copy.
# A *fact* is a clause of terms, and has a number from 1.
# A *support* is a fact, or minus twice a gate's node, or minus twice a rung less 1.

cdef enum:  # kinds of note
    FOLLOWS       # the fact follows from its supports by unit propagation
    FLIPS         # it is RAT on its first term; GROUP, a partner and more supports may follow
    FORGETS
    GIVEN         # for the SAT solver: a premise
    SOUGHT        # and a goal

cdef enum:
    GROUP = 0
    NOTHING = -1  # as a support
    HEAD = 4      # a note's words: kind, fact, two counts, and then so many terms and supports


# A support that stands for a few others, and for all that its parent stands for. The parent can be
# set after the rung was cited.
cdef struct Rung:
    int parent
    int supports[3]


@cython.final
cdef class Notes:
    cdef vector[int] words
    cdef vector[size_t] ahead     # where the notes start that are carried out first, in order
    cdef vector[size_t] behind    # and the others, from the last to the first
    cdef vector[size_t] sought    # and those for the SAT solver, whose work goes in between
    cdef size_t block             # how many of `behind` are of earlier blocks
    cdef bint is_backward         # whether new notes go behind
    cdef vector[Rung] rungs       # from 1

    cdef int facts                # how many numbers are given out
    cdef int copies               # likewise for working copies
    cdef int guard                # a signal that every new fact gets
    cdef int conclusion           # the fact that is just the guard, once a refutation is through
    cdef vector[int] known        # by clause of the present formula, from 0: it, on the signals

    cdef vector[int] terms        # of the note being written
    cdef vector[int] supports

    cdef int new_fact(self) except -1
    cdef int cite(self, vector[int]* supports) except -1
    # Ends the note, and returns its fact. Given 0, that gets a new number.
    cdef int commit(self, int kind, int fact) except -1
    # The notes of a block that goes behind keep their order.
    cdef int end_block(self) except -1
    cdef int new_rung(self) except -1
    # A rung above these two, for at most three more supports. It empties their list.
    cdef int join(self, int early, int late, vector[int]* supports) except -1
