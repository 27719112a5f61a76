from qsolve.preprocessing.store cimport Store


cdef int eliminate_pure_literals(Store s) except -1 nogil
