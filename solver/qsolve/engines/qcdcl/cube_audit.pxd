from libcpp.vector cimport vector

from qsolve.engines.qcdcl.layout cimport Constraint
from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.state cimport State


cdef enum:  # what becomes of a cube from an earlier call
    HOLDS = 0      # `draft` takes its place
    BORROWED = 1   # `draft` serves this call, and the cube itself waits for a pop
    WAITS = 2      # it does not hold before a pop
    VOID = 3


cdef class Audit:                 # calls are numbered from 1, and so are clauses
    cdef vector[int] added        # by clause: the first call that saw it
    cdef vector[int] unblocked    # by clause: the call since which it has not been blocked, or 0
    cdef int lasting              # how many clauses no pop can remove
    cdef bint leans               # some cube has met a new clause by an outermost literal

    cdef vector[long long] outer  # unblocked clauses with an outermost existential, newest first
    cdef vector[char] pinned      # by literal: the only outermost one of such a clause, added late
    cdef int newest_inner         # the latest `added` among the other unblocked clauses
    cdef int newest_lasting_inner # and among those of them that last
    cdef vector[int] draft        # the cube last audited, with any literals that it gained


cdef int survey(State s, Matrix m, Audit a) except -1 nogil
cdef int count_choices(State s, Matrix m, Audit a, int clause) noexcept nogil
cdef int audit(State s, Matrix m, Audit a, Constraint* cube) except -1 nogil
cdef int meet_outer_clauses(State s, Matrix m, Audit a, Constraint* cube) except -1 nogil
cdef int best_literal(State s, Matrix m, Audit a, int clause) noexcept nogil
