from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.preprocessing.techniques.gates cimport Gate
from qsolve.preprocessing.store.store cimport Store


cdef class Eliminator:
    cdef Gate gate
    cdef public int slack           # how many more clauses an elimination may add than it removes
    cdef vector[int] batch
    cdef vector[int64_t] ranking
    cdef vector[int] shallow        # the clauses of the sign that has no inner literals
    cdef vector[int] others         # the clauses of the other sign
    cdef vector[int] resolvents
    cdef vector[int] deep           # clauses of the first sign that go beforehand


cdef int eliminate_variables(Store s, Eliminator e, bint gates_only) except -1 nogil
cdef int eliminate_binary_occurrences(Store s, Eliminator e) except -1 nogil
cdef int try_variable(Store s, Eliminator e, int index, bint gates_only) except -1 nogil
cdef bint is_worthwhile(Store s, Eliminator e, int literal, bint by_gate) noexcept nogil
cdef int resolve_away(Store s, Eliminator e, int literal) except -1 nogil
cdef bint is_shielded(Store s, int index) noexcept nogil
