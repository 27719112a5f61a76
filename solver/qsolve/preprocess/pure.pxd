from qsolve.preprocess.store cimport Store


cdef int eliminate_pure_literals(Store s) except -1 nogil
