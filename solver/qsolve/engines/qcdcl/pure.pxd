from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.state cimport State


cdef int watch_purity(State s, Matrix m) except -1 nogil
cdef int find_live_occurrence(State s, Matrix m, int index) except -2 nogil
cdef int assign_pure_literals(State s, Matrix m) except -1 nogil
cdef bint occurs_live(Matrix m, int literal) noexcept nogil
