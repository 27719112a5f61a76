from qsolve.sat.core cimport Sat


cdef enum:  # marks of variables
    SEEN = 1
    REDUNDANT = 2
    NEEDED = 4
    CITED = 8


cdef int analyze(Sat s, int conflict) except -1 nogil
cdef int blame_assumptions(Sat s, int failed) except -1 nogil
cdef int take_in(Sat s, int reference, int from_position) except -1 nogil
cdef int minimize(Sat s) except -1 nogil
cdef int is_redundant(Sat s, int index, int depth) except -1 nogil
cdef int cite_removed(Sat s) except -1 nogil
cdef int conclude(Sat s) except -1 nogil
cdef int mark(Sat s, int index, char bit) except -1 nogil
