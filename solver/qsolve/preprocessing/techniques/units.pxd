from qsolve.preprocessing.store.store cimport Store


cdef int propagate_unit(Store s, int unit) except -1 nogil
