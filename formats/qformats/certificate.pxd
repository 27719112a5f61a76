cimport cython
from libcpp.vector cimport vector

# One item of a generalized initial cube's certificate.
#   clause == 0: assume `literal`.
#   clause > 0:  remove that clause (its position in the formula, from 1) as blocked on `literal`.
#   clause < 0:  only in packed form; repeat `literal` items of the previous certificate, starting
#                with its item number `-clause` (from 1).
cdef struct Item:
    int clause
    int literal


@cython.final
cdef class Packer:
    cdef vector[Item] previous    # the certificate last packed
    cdef vector[Item] packed      # its packed form
    cdef vector[int] positions    # by key_of(item): where it last stood; may be out of date

    # Literals must be codes, and `items` must not point into this packer.
    cdef int pack(self, const Item* items, size_t count) except -1 nogil
    cdef size_t find(self, Item item) noexcept nogil
    cdef int remember(self, const Item* items, size_t count) except -1 nogil


@cython.final
cdef class Unpacker:
    cdef vector[Item] items       # the certificate last unpacked
    cdef vector[Item] spare       # where the next one is put together
    cdef public size_t max_length

    # Literals are only copied. Raises ValueError, and leaves `items` as it was, if a repeat leaves
    # the previous certificate or the result would have more than `max_length` items.
    cdef int unpack(self, const Item* packed, size_t count) except -1 nogil
