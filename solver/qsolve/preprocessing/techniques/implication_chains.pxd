from qsolve.preprocessing.techniques.propagation cimport Propagator
from qsolve.preprocessing.store.store cimport Store


cdef int find_chain_constants(Store s, Propagator p) except -1 nogil
