from qsolve.preprocessing.store.store cimport Store


cdef enum:
    TAUTOLOGY = -2


cdef int resolvent_size(Store s, int marked, int other, int pivot) noexcept nogil
cdef int add_resolvent(Store s, int marked, int other, int pivot) except -1 nogil
cdef bint clashes_outside(Store s, int partner, int pivot) noexcept nogil
cdef bint clashes_with_huge(Store s, int first, int second, int pivot) noexcept nogil
cdef int copy_to_draft(Store s, int clause, int old, int replacement) except -1 nogil
