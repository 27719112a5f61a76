from qsolve.preprocessing.propagation cimport Propagator
from qsolve.preprocessing.store cimport Store


cdef int find_chain_constants(Store s, Propagator p) except -1 nogil
