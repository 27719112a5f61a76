from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.preprocessing.store.store cimport Store


cdef enum:
    DEPENDENT = 4     # a bit of `reached`, after one for each sign of the universal
    ALL_WAYS = -1     # in `entries`


cdef class Paths:
    cdef int universal              # a literal
    cdef bint copying               # whether the paths are those that copying would leave
    cdef vector[char] reached       # by literal
    cdef vector[int] entries        # by 2 * clause + sign: the literal that paths came in by, or 0
    cdef vector[char] is_affected   # by clause
    cdef vector[int] arrivals       # 2 * literal + sign, for each bit set in `reached`
    cdef vector[int] entered        # the indices of the entries that are not 0
    cdef vector[int] dependents     # the result: the variables to copy,
    cdef vector[int] affected       # and the clauses that hold any of them
    cdef int64_t growth             # the literals that expansion would add


cdef int find_dependents(Store s, Paths p, int universal, int64_t most_growth) except -1 nogil
cdef int follow_paths(Store s, Paths p, int universal) except -1 nogil
cdef bint is_on_path(Paths p, int literal) noexcept nogil
cdef int start(Store s, Paths p, int universal, bint copying) except -1 nogil
cdef int follow(Store s, Paths p, int arrival) except -1 nogil
cdef void reset(Paths p) noexcept nogil
cdef int enter(Store s, Paths p, int clause, int entry, int sign) except -1 nogil
cdef int reach(Store s, Paths p, int literal, int sign) except -1 nogil
cdef int affect(Store s, Paths p, int clause) except -1 nogil
