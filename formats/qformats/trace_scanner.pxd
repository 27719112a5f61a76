cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector


# `wanted` says what a message should call the missing or faulty token.
@cython.final
cdef class Scanner:
    cdef object readinto
    cdef str source
    cdef bytearray window
    cdef unsigned char* start     # of the window
    cdef unsigned char* cursor
    cdef unsigned char* end       # of what has been read; a zero byte always stands there
    cdef int64_t passed           # bytes that came before the window
    cdef bint exhausted
    cdef bint binary
    cdef int64_t line
    cdef int64_t token_line       # the line of the last token, which is where a cut-off trace ends

    cdef inline int peek(self) except -1
    cdef int refill(self) except -1
    cdef bytes ahead(self)
    cdef int skip_rest(self) except -1
    cdef inline int64_t place(self) noexcept
    cdef object error(self, str cause)
    cdef object unexpected(self, str wanted)
    cdef object out_of_range(self, str wanted, int64_t number, int64_t low, int64_t high)

    # Text or binary, as `binary` says.
    cdef inline int64_t number(self, str wanted, int64_t low, int64_t high) except? -1
    cdef inline int literal(self, str wanted) except? -1
    cdef int literals(self, str wanted, vector[int]* literals) except -1

    # Text.
    cdef inline int next_token(self) except -1
    cdef int skip_line(self) except -1
    cdef int skip_blanks_on_line(self) except -1
    cdef bytes word(self)
    cdef bint take_word(self, bytes wanted) except -1
    cdef bint take_letter(self, unsigned char letter) except -1
    cdef inline bint ends_token(self, unsigned char* at) noexcept
    cdef int take_plain_literals(self, vector[int]* literals) except -1
    cdef int64_t text_number(self, str wanted, int64_t low, int64_t high) except? -1

    # Binary.
    cdef inline int64_t binary_number(self, str wanted) except -1
    cdef inline int decode(self, str wanted, int64_t number) except? -1
    cdef bint take_pair(self, unsigned char first, unsigned char second) except -1
