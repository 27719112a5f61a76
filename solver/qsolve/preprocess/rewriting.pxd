from qsolve.preprocess.gates cimport Gate
from qsolve.preprocess.store cimport Store


cdef int rewrite_gates(Store s, Gate g) except -1 nogil
cdef int rewrite(Store s, Gate g) except -1 nogil
