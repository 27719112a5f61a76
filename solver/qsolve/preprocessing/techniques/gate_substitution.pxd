from qsolve.preprocessing.techniques.gates cimport Gate
from qsolve.preprocessing.store.store cimport Store


cdef int substitute(Store s, Gate g) except -1 nogil
cdef int replace_users(Store s, Gate g) except -1 nogil
cdef int list_users(Store s, Gate g, int literal) except -1 nogil
cdef int hint_premises(Store s, Gate g) except -1 nogil
cdef int forget_by_cases(Store s, Gate g, int clause) except -1 nogil
cdef int add_by_cases(Store s, Gate g) except -1 nogil
cdef int forget_definition(Store s, Gate g, int literal) except -1 nogil
