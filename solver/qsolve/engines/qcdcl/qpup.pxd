from libcpp.vector cimport vector

from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef class PseudoUnits:
    cdef Resolvent resolvent
    cdef vector[int] references   # by variable: its pseudo-unit constraint, or 0
    cdef vector[int] derived      # the variables that have one
    cdef vector[int] wanted       # a stack of literals that need one
    cdef vector[int] queue        # a heap of trail positions


cdef int pseudo_unit(State s, PseudoUnits p, int implied) except -1 nogil
cdef void forget_pseudo_units(PseudoUnits p) noexcept nogil
cdef int outermost_open(State s, int implied) noexcept nogil
cdef int attempt(State s, PseudoUnits p, int implied) except -1 nogil
