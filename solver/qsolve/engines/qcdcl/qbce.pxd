from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.state cimport State


cdef int watch_blocking(State s, Matrix m) except -1 nogil
cdef bint may_block(State s, Matrix m, int literal) noexcept nogil
cdef void mark_clause(State s, Matrix m, int clause, char mark) noexcept nogil
cdef bint clashes(State s, Matrix m, int partner, int literal) noexcept nogil
cdef int list_partners(State s, Matrix m, int index) except -1 nogil
cdef int find_witness(State s, Matrix m, int index) except -2 nogil
