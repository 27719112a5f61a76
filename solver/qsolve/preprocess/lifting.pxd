from qsolve.preprocess.gates cimport Gate
from qsolve.preprocess.store cimport Store


cdef int lift_gates(Store s, Gate g) except -1 nogil
