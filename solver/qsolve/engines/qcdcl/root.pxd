from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef int assign_input_units(State s, Matrix m) except -1 nogil
cdef int derive_units(State s, Resolvent r, size_t start) except -1 nogil
cdef int contradicts(State s, int reference) except -1 nogil
