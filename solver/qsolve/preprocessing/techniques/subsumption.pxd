from qsolve.preprocessing.store.store cimport Store


cdef int check_subsumption(Store s, int clause) except -1 nogil
cdef int look_backward(Store s, int clause) except -1 nogil
cdef int look_forward(Store s, int clause) except -1 nogil
cdef int compare(Store s, int other, int needed) noexcept nogil
cdef int exploit(Store s, int short_one, int long_one, int clash) except -1 nogil
