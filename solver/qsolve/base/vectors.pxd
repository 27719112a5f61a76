# Cython does not turn a failed allocation into MemoryError when a vector is copied with `=` or
# filled with `assign(count, value)`: the process would abort. So use these instead.

from libcpp.vector cimport vector


cdef inline int copy(vector[int]& target, vector[int]& source) except -1 nogil:
    target.assign(source.begin(), source.end())
    return 0

cdef inline int start_with(vector[int]& target, int first) except -1 nogil:
    target.assign(&first, &first + 1)
    return 0
