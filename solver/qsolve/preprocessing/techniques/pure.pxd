from qsolve.preprocessing.store.store cimport Store


cdef int eliminate_pure_literals(Store s) except -1 nogil
