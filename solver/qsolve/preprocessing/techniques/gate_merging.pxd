from libc.stdint cimport uint64_t

from qsolve.preprocessing.techniques.gates cimport Gate
from qsolve.preprocessing.store.store cimport Store


cdef int merge_gates(Store s, Gate g, Gate earlier) except -1 nogil
cdef uint64_t fingerprint(Store s, Gate g, int output) noexcept nogil
cdef bint same_definition(Store s, Gate g, Gate earlier, int output) noexcept nogil
cdef int prove_implication(Store s, Gate g, Gate earlier, int output, int sign) except -1 nogil
