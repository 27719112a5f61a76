from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef int probe(State s, Matrix m, Resolvent r) except -1 nogil
cdef int propagate_both_players(State s, Matrix m, long long* budget) except -1 nogil
cdef int refute_probe(State s, Resolvent r, int conflict) except -1 nogil
cdef int strengthen(State s, Matrix m, Resolvent r) except -1 nogil
cdef bint strengthens(State s, Resolvent r, int reference, int pivot) noexcept nogil
