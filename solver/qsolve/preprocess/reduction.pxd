from qsolve.preprocess.store cimport Store


cdef int reduce_clause(Store s, int clause) except -1 nogil
