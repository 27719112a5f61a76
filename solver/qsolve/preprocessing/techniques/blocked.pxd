from qsolve.preprocessing.store.store cimport Store


cdef int eliminate_blocked(Store s, bint universals) except -1 nogil
cdef bint is_blocked(Store s, int clause, int literal) noexcept nogil
