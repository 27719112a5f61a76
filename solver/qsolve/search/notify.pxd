from qsolve.search.matrix cimport Matrix
from qsolve.search.state cimport State


cdef int notify(State s, Matrix m) except -1 nogil
