from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.preprocessing.techniques.resolution_paths cimport Paths
from qsolve.preprocessing.store.store cimport Store


cdef class Expander:
    cdef Paths paths
    cdef vector[int64_t] estimates   # by variable: its growth, or a lower bound, when last measured
    cdef vector[int64_t] ranking
    cdef vector[int] copies          # by literal: its copy during one expansion, else 0
    cdef vector[int] links           # by literal: the clause of it, its copy negated, and the universal


cdef int expand_cheapest(Store s, Expander x, int64_t most_growth) except -1 nogil
cdef int choose_universal(Store s, Expander x, int64_t most_growth) except -1 nogil
cdef int expand(Store s, Expander x, int universal) except -1 nogil
cdef int copy_dependents(Store s, Expander x, int universal, vector[int]* affected) except -1 nogil
cdef int split_clause(Store s, Expander x, int clause, int universal) except -1 nogil
cdef int hint_links(Store s, Expander x, int clause, int negate) except -1 nogil
