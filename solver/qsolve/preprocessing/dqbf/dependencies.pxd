from libcpp.vector cimport vector

from qsolve.preprocessing.techniques.expansion cimport Expander
from qsolve.preprocessing.techniques.resolution_paths cimport Paths
from qsolve.preprocessing.store.store cimport Store


cdef int remove_pseudo_dependencies(Store s, Paths p, int universal,
                                    const vector[int]* candidates) except -1 nogil
cdef int eliminate_dependencies(Store s, Expander x, int index,
                                const vector[int]* universals) except -1 nogil
cdef bint is_worth_isolating(Store s, int index, int splits) noexcept nogil
cdef int isolate(Store s, int literal) except -1 nogil
cdef int linearize(Store s) except -1 nogil
