from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.base.meter cimport Meter
from qsolve.base.variable_heap cimport Order
from qsolve.proof.tracer cimport Tracer


cdef enum:
    FIRST_CLAUSE = 2        # its place in the arena; a reference of 0 stands for no clause
    HEADER = 4              # the arena words that a Clause takes
    # After a longer clause's literals stands where its last watch was found. Searching from the
    # start each time can take quadratic time, which matters little for the shorter ones.
    LONG = 250


cdef struct Clause:         # followed in the arena by its literals; the first two are watched
    int64_t step
    int size
    unsigned short glue     # 0 for a clause that was given
    unsigned char used      # how many more deletion rounds it is spared
    char deleted


cdef struct Watch:
    int clause              # negated for a binary clause, whose blocker is its other literal
    int blocker


cdef struct Origin:
    int decision_level
    int position
    int reason


cdef class Sat(Meter):
    cdef Tracer tracer
    cdef Order order
    cdef vector[signed char] values     # by literal: 1, -1 or 0
    cdef vector[Origin] origins         # by variable
    cdef vector[char] phases            # by variable: the sign bit that it had last
    cdef vector[char] targets           # likewise, on the longest trail without a conflict
    cdef vector[int64_t] unit_steps     # by variable, while it is assigned without a decision
    cdef vector[int] trail
    cdef vector[int] decisions          # where each decision level starts on the trail
    cdef size_t propagated
    cdef bint resumable                 # the trail is that of a call without assumptions that gave up
    cdef vector[int] arena
    cdef vector[int] learned
    cdef vector[vector[Watch]] watches  # by literal

    cdef vector[char] marks             # by variable; the rest of this group is scratch space too
    cdef vector[int] marked
    cdef vector[int] stack
    cdef vector[int64_t] stamps         # by decision level
    cdef vector[int64_t] chain
    cdef vector[int] lemma              # after an unsatisfiable call: the negated assumptions to blame
    cdef int64_t lemma_step
    cdef int64_t refutation             # the step of the empty clause, once there is one

    cdef int64_t conflicts
    cdef int64_t restarts
    cdef int64_t last_restart           # this and the next two are conflict counts
    cdef int64_t next_deletion
    cdef int64_t next_switch
    cdef int64_t deletions
    cdef bint stable                    # rare restarts and target phases, as suits satisfiable input
    cdef size_t target_length
    cdef double fast_glue
    cdef double slow_glue
    cdef double progress                # these two: see solver.pxd
    cdef int64_t derived_bytes

    cdef int64_t fixpoints              # of propagation; only the bounds-checked build counts them


cdef int footprint(int size) noexcept nogil
cdef int store(Sat s, const int* literals, int size, int64_t step) except -1 nogil
cdef int attach(Sat s, int reference) except -1 nogil
cdef int assign(Sat s, int literal, int reason) except -1 nogil
cdef int propagate(Sat s) except -1 nogil
cdef int find_in_long(Sat s, Clause* header) noexcept nogil
cdef int64_t strip_units(Sat s, int reference, int kept) except -1 nogil
cdef int backtrack(Sat s, size_t decision_level) except -1 nogil


cdef inline Clause* clause_at(Sat s, int reference) noexcept nogil:
    return <Clause*> &s.arena[reference]

cdef inline int* literals_of(Clause* header) noexcept nogil:
    return <int*> header + HEADER
