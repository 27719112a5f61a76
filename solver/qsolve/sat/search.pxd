from libc.stdint cimport int64_t

from qsolve.sat.core cimport Sat


cdef enum:
    UNDECIDED = 0
    SATISFIABLE = 10
    UNSATISFIABLE = 20


cdef int search(Sat s, const int* assumptions, size_t count,
                int64_t most_ticks, int64_t most_conflicts) except -1 nogil
cdef int audit(Sat s, bint at_once) except -1 nogil
cdef int learn(Sat s, int conflict) except -1 nogil
cdef bint restart_is_due(Sat s) noexcept nogil
cdef int choose(Sat s) noexcept nogil
cdef int delete_lemmas(Sat s) except -1 nogil
cdef int compact(Sat s) except -1 nogil
