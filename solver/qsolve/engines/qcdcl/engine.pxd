from libc.stdint cimport int64_t

from qformats.formula cimport Formula
from qsolve.engines.qcdcl.analyze cimport Analysis
from qsolve.base.variable_heap cimport Order
from qsolve.engines.qcdcl.initial_cube cimport CubeFinder
from qsolve.engines.qcdcl.learned cimport Learned
from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.minimize cimport Minimizer
from qsolve.engines.qcdcl.state cimport State


cdef class Search:
    cdef Formula formula
    cdef State state
    cdef Matrix matrix
    cdef Order order
    cdef Analysis analysis
    cdef Minimizer minimizer
    cdef CubeFinder cube_finder
    cdef Learned learned
    cdef bint prepared
    cdef int lost                  # the constraint to learn from next, or 0
    cdef int64_t conflicts_left
    cdef int64_t last_rephase      # a restart count
    cdef int64_t rephases
    cdef size_t derived_units      # how much of the root trail has been given unit constraints
    cdef int64_t next_restart      # a backtrack count
    cdef int64_t next_check        # the ticks at which the bounds-checked build checks invariants
    cdef readonly int64_t last_step
    cdef public object allowance   # None outside a race
    cdef object legacy             # made after the first turn of a race

    cdef int inherit(self) except -1 nogil


cdef int prepare(Search e, State s, Matrix m) except -1 nogil
cdef int search(Search e, State s, Matrix m, int64_t limit) except -1 nogil
cdef int check(Search e) except -1
cdef int restart(Search e, State s, Matrix m) except -1 nogil
cdef int settle(Search e, State s, Matrix m) except -1 nogil
cdef int learn(Search e, State s, int lost) except -1 nogil
cdef int backtrack(Search e, int decision_level) except -1 nogil
