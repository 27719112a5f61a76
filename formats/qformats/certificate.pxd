from libcpp.vector cimport vector

# One item of a generalized initial cube's certificate.
#   clause == 0: assume `literal`.
#   clause > 0:  remove that clause (its position in the formula, from 1) as blocked on `literal`.
#   clause < 0:  only in packed form; repeat `literal` items of the previous certificate, starting
#                with its item number `-clause` (from 1).
cdef struct Item:
    int clause
    int literal


cdef class Packer:
    cdef vector[Item] previous    # the certificate last packed
    cdef vector[Item] packed      # its packed form

    cdef int pack(self, const Item* items, size_t count) except -1 nogil


cdef class Unpacker:
    cdef vector[Item] items       # the certificate last unpacked

    cdef int unpack(self, const Item* packed, size_t count) except -1 nogil
