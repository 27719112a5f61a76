from qsolve.engines.qcdcl.layout cimport Constraint
from qsolve.engines.qcdcl.state cimport State


cdef enum:
    LIST_TICKS = 4        # to fetch a watch list, which is seldom in the cache
    LINE_SHIFT = 4        # a search for a watch costs a tick for each cache line, of 16 literals


cdef int assign(State s, int literal, int reason) except -1 nogil
cdef int propagate(State s) except -1 nogil
cdef int visit(State s, int falsified, int player) except -1 nogil
cdef int find_watch(State s, Constraint* header, int settled) noexcept nogil
cdef int innermost_open_primary(State s, Constraint* header) noexcept nogil
cdef bint watch_afresh(State s, Constraint* header, int primary) noexcept nogil
