from qsolve.preprocessing.techniques.gates cimport Gate
from qsolve.preprocessing.store.store cimport Store


cdef int rewrite_gates(Store s, Gate g) except -1 nogil
cdef int define_twin(Store s, Gate g, int twin) except -1 nogil
cdef int move_users(Store s, Gate g, int literal, int twin) except -1 nogil
