from libc.stdint cimport int64_t

from qformats.certificate cimport Item


cdef class TraceWriter:
    cdef int step(self, int64_t id, const int* literals, size_t size,
                  const int64_t* antecedents, size_t count) except -1
    cdef int generalized_cube(self, int64_t id, const int* literals, size_t size,
                              const Item* items, size_t count) except -1
