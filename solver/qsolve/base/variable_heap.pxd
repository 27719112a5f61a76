from libcpp.vector cimport vector


cdef struct Priority:
    double activity
    int level
    int place                          # in the heap, or -1


cdef class Order:
    cdef vector[Priority] priorities   # by variable
    cdef vector[int] heap              # at least the unassigned variables, best first
    cdef double increment


cdef int enlist(Order o, int level, double activity) except -1 nogil
cdef void drop_first(Order o) noexcept nogil
cdef void bump(Order o, int index) noexcept nogil
cdef void decay(Order o, double factor) noexcept nogil
cdef int insert(Order o, int index) except -1 nogil
cdef bint precedes(Order o, int first, int second) noexcept nogil
cdef void sift_up(Order o, int index, int place) noexcept nogil
cdef void sift_down(Order o, int index) noexcept nogil


cdef inline int requeue(Order o, int index) except -1 nogil:
    return insert(o, index) if o.priorities[index].place < 0 else 0
