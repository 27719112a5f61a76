from qsolve.preprocessing.store.store cimport Store


cdef enum:
    PURE = -1   # in `dooms`


cdef int remove_literal(Store s, int literal, int doom) except -1 nogil
cdef int shorten_waiting(Store s) except -1 nogil
cdef int shorten(Store s, int clause) except -1 nogil
cdef int replace_by_rest(Store s, int clause) except -1 nogil
cdef int release_unit(Store s, int unit) except -1 nogil


cdef inline bint is_doomed(Store s, int literal) noexcept nogil:
    return <size_t> literal < s.dooms.size() and s.dooms[literal] != 0
