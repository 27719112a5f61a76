from libcpp.vector cimport vector

from qsolve.search.matrix cimport Matrix
from qsolve.search.resolvent cimport Resolvent
from qsolve.search.state cimport State


cdef struct Priority:
    double activity
    int level
    int place                  # in the heap, or -1


cdef class Order:
    cdef vector[Priority] priorities   # by variable
    cdef vector[int] heap              # at least the unassigned variables, best first
    cdef double increment


cdef int order_variables(State s, Matrix m, Order o) except -1 nogil
cdef int decide(State s, Order o) except -1 nogil
cdef int undo_decisions(State s, Order o, size_t decision_level) except -1 nogil
cdef void bump(State s, Order o, Resolvent r) noexcept nogil
cdef int insert(Order o, int index) except -1 nogil
cdef void sift_up(Order o, int index, int place) noexcept nogil
cdef void sift_down(Order o, int index) noexcept nogil


cdef inline bint precedes(Order o, int first, int second) noexcept nogil:
    if o.priorities[first].level != o.priorities[second].level:
        return o.priorities[first].level < o.priorities[second].level
    return o.priorities[first].activity > o.priorities[second].activity
