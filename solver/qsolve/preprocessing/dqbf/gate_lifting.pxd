from libc.stdint cimport int64_t

from qsolve.preprocessing.techniques.gates cimport Gate
from qsolve.preprocessing.store.store cimport Store


cdef int lift_gates(Store s, Gate g, int64_t most_listed) except -1 nogil
