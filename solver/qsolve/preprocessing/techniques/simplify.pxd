from qsolve.preprocessing.store.store cimport Store


cdef int simplify(Store s) except -1 nogil
