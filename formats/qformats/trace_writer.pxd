cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qformats.certificate cimport Item, Packer
from qformats.formula cimport Formula


@cython.final
cdef class TraceWriter:
    cdef object stream
    cdef Formula formula
    cdef bint binary
    cdef Packer packer
    cdef vector[char] buffer
    cdef size_t used              # how much of the buffer waits to be written

    # Literals are codes, in the items too; the items are unpacked.
    cdef int step(self, int64_t id, const int* literals, size_t size,
                  const int64_t* antecedents, size_t count) except -1
    cdef int generalized_cube(self, int64_t id, const int* literals, size_t size,
                              const Item* items, size_t count) except -1
    # A step of the rewrite section. The numbers are signed, exactly as they are to be written.
    cdef int rewrite(self, char letter, const int* numbers, size_t size,
                     const int* hints, size_t count) except -1

    cdef char* reserve(self, size_t numbers) except NULL
    cdef int drain(self) except -1
    cdef int put_prefix(self, Formula formula) except -1
    cdef int put_block(self, char quantifier, const int* names, size_t size) except -1
    cdef char* put_head(self, char* out, int64_t id, const int* literals, size_t size) noexcept
    cdef char* put_text_item(self, char* out, Item item) noexcept
    cdef char* put_binary_item(self, char* out, Item item) noexcept
    cdef void end_line(self, char* out) noexcept
    cdef int code_of(self, long long literal) except -1
