from qsolve.preprocessing.gates cimport Gate
from qsolve.preprocessing.store cimport Store


cdef int lift_gates(Store s, Gate g) except -1 nogil
