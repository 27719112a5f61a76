from libcpp.vector cimport vector

from qsolve.preprocessing.store.store cimport Store


cdef int is_depth_monotonic(Store s, int literal, vector[int]* deep) except -1 nogil
cdef int remove_deep_clauses(Store s, int literal, vector[int]* deep) except -1 nogil
cdef bint is_shallow(Store s, int clause, int literal) noexcept nogil
cdef int is_nondecisive(Store s, int clause, int literal, bint hinting) except -1 nogil
cdef int find_subsumer(Store s, int clause, int partner, int literal) noexcept nogil
