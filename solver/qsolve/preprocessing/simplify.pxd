from qsolve.preprocessing.store cimport Store


cdef int simplify(Store s) except -1 nogil
