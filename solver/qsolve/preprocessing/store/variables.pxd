from qsolve.preprocessing.store.store cimport Store


cdef enum:
    SHORT_LIST = 256  # so many universals in a step cost about what the clauses around it do


cdef int new_variable(Store s, int twin) except -1 nogil
cdef int new_innermost(Store s, int twin) except -1 nogil
cdef int declare(Store s) except -1 nogil
cdef int restrict(Store s, int literal, int universal) except -1 nogil
