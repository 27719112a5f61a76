from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef enum:  # outcomes of `next_conflict`
    STUCK = 0     # there is a model, or no split is left
    LEMMA = 1     # one case is refuted; call `accept`, and go on
    REFUTED = 2


cdef class Splitter:
    cdef vector[int] literals         # of the clauses, and then of the lemmas
    cdef vector[int] starts           # one more than there are of them
    cdef vector[int] numbers          # by clause: what the caller knows it by
    cdef vector[char] used            # by clause: whether some conflict rested on it
    cdef vector[char] true            # by literal
    cdef vector[int] reasons          # by variable: a clause, or -1
    cdef vector[char] seen            # by variable
    cdef vector[int] trail
    cdef vector[int] splits           # where each case starts on the trail
    cdef bint is_absurd               # two assumptions contradict each other
    cdef int64_t ticks

    # After LEMMA or REFUTED.
    cdef vector[int] lemma            # the negations of the assumptions, and of the cases
    cdef vector[int] hints            # the numbers of the clauses that show it, in order


# Forgets all clauses and assumptions.
cdef int reset(Splitter s) except -1 nogil
cdef int add_local(Splitter s, const int* literals, size_t size, int number) except -1 nogil
cdef int assume(Splitter s, int literal) except -1 nogil
# `budget` is how many more splits it may make, and is counted down.
cdef int next_conflict(Splitter s, int64_t* budget) except -1 nogil
cdef int accept(Splitter s, int number) except -1 nogil
cdef int make_room(Splitter s, size_t literal) except -1 nogil
cdef int sweep(Splitter s, int* choice) except -2 nogil
cdef int explain(Splitter s, int conflict) except -1 nogil
cdef int set_true(Splitter s, int literal, int reason) except -1 nogil
cdef void undo(Splitter s, size_t kept) noexcept nogil
