from libc.stdint cimport int64_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph
from qsolve.circuit.play cimport Play


cdef class Habits:
    cdef int level                     # the one whose moves it watches, or 0
    cdef vector[int] inputs            # the nodes of that level and those further out
    cdef vector[uint64_t] histories    # by node of the circuit: its latest values, newest lowest
    cdef vector[char] is_learned       # by node: whether its partner is from here
    cdef vector[pair[uint64_t, int]] sorted_terms  # by history, in the sign that ends with false
    cdef int window
    cdef uint64_t mask                 # so many bits
    cdef int rarest
    cdef int most_misses
    cdef int64_t samples
    cdef int64_t count                 # of partners that it has found


# Call it after each move of its level.
cdef int watch(Habits h, Play p, Graph g) except -1 nogil
cdef int simulate(Habits h, Graph g) except -1 nogil
cdef int look_for_partner(Habits h, Play p, int node) except -1 nogil
cdef uint64_t history_of(Habits h, int term) noexcept nogil
cdef int ones_in(uint64_t bits) noexcept nogil
