from qsolve.preprocessing.store.store cimport Store


cdef int reduce_clause(Store s, int clause) except -1 nogil
cdef int find_dependent(Store s, int clause, int universal) except -1 nogil
