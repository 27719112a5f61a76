from libcpp.vector cimport vector

from qsolve.preprocessing.techniques.propagation cimport Propagator
from qsolve.preprocessing.store.store cimport Store


cdef enum:  # what the partners of a literal come to
    NOTHING = 0
    COVERS = 1
    BLOCKS = 2


cdef int eliminate_extended_clauses(Store s, Propagator p) except -1 nogil
cdef int extend(Store s, Propagator p, int clause, bint acting, vector[int]* literals) except -1 nogil
cdef int intersect_partners(Store s, Propagator p, int pivot, vector[int]* literals) except -1 nogil
cdef int forget_extended(Store s, Propagator p, int clause, int pivot, int successor) except -1 nogil
