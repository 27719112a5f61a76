cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef struct Entry:
    uint64_t key  # the name's bytes if they fit, and else a hash that no such name has; or 0
    int next      # the name after it in its bucket, or 0
    int spelled   # its place among the texts, or 0 if the key is its text


@cython.final
cdef class Names:
    cdef vector[Entry] entries  # by name
    cdef vector[int] buckets    # the first name of each, or 0; their number is a power of two
    cdef vector[char] texts     # in UTF-8
    cdef vector[size_t] starts  # text i, from 1, is texts[starts[i]:starts[i + 1]]

    # Both give the name's number. `add` makes a new one, which `find_or_add` will never give.
    cdef int find_or_add(self, const char* text, size_t size) except -1
    cdef int add(self, const char* text, size_t size) except -1
    cdef str spelling(self, int name)
    cdef int add_text(self, const char* text, size_t size) except -1
    cdef bint has_text(self, int name, const char* text, size_t size) noexcept
    cdef void enter(self, int name) noexcept
    cdef int grow(self) except -1


# Whether a character shows as itself in a line of words: it is no blank, and steers no terminal.
cpdef bint is_visible(int character) noexcept
