from libcpp.vector cimport vector

from qsolve.engines.qcdcl.qpup cimport PseudoUnits
from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef class Analysis:
    cdef Resolvent resolvent
    cdef PseudoUnits pseudo_units
    cdef vector[int] queue          # a heap: the trail positions of the resolvent's primaries


cdef int analyze(State s, Analysis a, int lost) except -1 nogil
cdef int enqueue_fresh(State s, Analysis a) except -1 nogil
cdef bint is_asserting(State s, Analysis a, int latest) noexcept nogil
cdef int take_detour(State s, Analysis a) except -1 nogil
