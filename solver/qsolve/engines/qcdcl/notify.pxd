from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.state cimport State


cdef int notify(State s, Matrix m) except -1 nogil
