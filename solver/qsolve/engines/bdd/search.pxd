cimport cython
from libc.stdint cimport int64_t

from qsolve.engines.bdd.derivation cimport Derivation
from qsolve.engines.bdd.elimination cimport Elimination
from qsolve.engines.bdd.nodes cimport Diagrams
from qsolve.engines.bdd.ordering cimport Ordering


cdef enum:  # states
    SEARCHING = 0
    REPLAYING = 1
    DECIDED = 2
    HOPELESS = 3
    IDLE = 4       # all steps are evaluated, and it waits for the planner of a DQBF


@cython.final
cdef class Search:
    cdef Diagrams diagrams
    cdef Derivation derivation
    cdef Elimination elimination
    cdef Ordering ordering
    cdef int state
    cdef int64_t most_nodes      # that memory allows, garbage included
    cdef int64_t collect_at      # numbers of nodes
    cdef int64_t sift_at
    cdef int64_t burden          # the nodes after sifting, or what `patience` stands for
    cdef int64_t patience        # the ticks after which a step was last put off
    cdef int64_t ticks_to_evaluate  # before it gives up


cdef int advance(Search s, int64_t until) except -1 nogil  # works until the ticks reach that
cdef int begin_replay(Search s, Diagrams d) except -1 nogil
