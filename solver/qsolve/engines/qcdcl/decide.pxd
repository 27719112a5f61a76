from qsolve.base.variable_heap cimport Order
from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef int order_variables(State s, Matrix m, Order o) except -1 nogil
cdef int decide(State s, Order o) except -1 nogil
cdef int undo_decisions(State s, Order o, size_t decision_level) except -1 nogil
cdef void reward(State s, Order o, Resolvent r) noexcept nogil
cdef void rephase(State s, Matrix m, long long count) noexcept nogil
