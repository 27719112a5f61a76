cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.engines.bdd.circuit cimport Circuit
from qsolve.engines.bdd.nodes cimport Diagrams

# A step states a *fact*: that its function is true, or that it is true if a literal is, its *guard*.
# Step 0 has the function TRUE, and serves under any guard.

cdef enum:  # kinds of step
    CLAUSE = 0    # clause `first` without the guard's negation, and with functions for its gates
    JOIN = 1      # the conjunction of two steps with this step's guard
    COFACTOR = 2  # step `first` with the guard true; the two of one variable come in a row
    REDUCE = 3    # step `first` without its guard, a universal that is inner to the function
    RESOLVE = 4   # the disjunction of `first`, guarded by `literal`, and `second`, by its negation
    CHOOSE = 5    # `first` where the choice for `literal` is true, and elsewhere `second`
    # These two only help to find choices, and no proof has them.
    LITERAL = 6
    NEGATION = 7  # of step `first`

cdef enum:
    NO_FUNCTION = -1


cdef struct Step:
    int kind
    int literal   # the guard or 0, except in RESOLVE and the kinds after it
    int first
    int second


@cython.final
cdef class Derivation:
    cdef Circuit circuit
    cdef Formula formula
    cdef Diagrams diagrams
    cdef vector[Step] steps
    cdef vector[int] edges         # by step, as far as they are evaluated
    cdef vector[int] functions     # by literal: the step that stands in for a gate, or NO_FUNCTION
    cdef int false_step            # the one whose function is FALSE and has no guard, or 0
    cdef vector[char] is_needed    # by step, after `mark_needed`
    cdef vector[int] choices       # by variable of a DQBF: the edge of the function that it is given

    # What `disjoin` leaves: the clause's literals that count, and the disjunctions of the first
    # none, one, two and so on of them.
    cdef vector[int] literals
    cdef vector[int] partial
    cdef vector[int64_t] by_depth


cdef int plan(Derivation v, int kind, int literal, int first, int second) except -1 nogil
cdef int evaluate(Derivation v, int index) except -1 nogil  # an edge, or GAVE_UP
cdef int disjoin(Derivation v, int clause, int guard) except -1 nogil  # likewise
cdef int edge_of(Derivation v, int literal) except -1 nogil
# For a true DQBF, the caller first marks the steps at which the facts have become TRUE.
cdef int mark_needed(Derivation v) except -1 nogil
