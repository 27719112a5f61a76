from qsolve.preprocess.propagation cimport Propagator
from qsolve.preprocess.store cimport Store


cdef int find_chain_constants(Store s, Propagator p) except -1 nogil
