cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qformats.certificate cimport Item


cdef enum StepKind:
    PLAIN = 0           # QRP does not say whether a step is a clause or a cube
    GENERALIZED = 1     # a g step
    CLAUSE = 2          # Qute does say
    CUBE = 3


# One step, as the file gives it. Literals are signed variable numbers, not codes.
@cython.final
cdef class Step:
    cdef int64_t id
    cdef int64_t place                # its line, or in a binary trace its byte offset
    cdef int kind                     # a StepKind
    cdef vector[int] literals
    cdef vector[int64_t] antecedents
    cdef vector[Item] items           # a g step's certificate, in packed form


# A step of the rewrite section. A record of a QRAT file is one too: it has no hints, its numbers
# are a clause, and its letter is "l" (add), "d" or "u".
@cython.final
cdef class Rewrite:
    cdef char letter
    cdef int64_t place
    cdef vector[int] numbers
    cdef vector[int] hints


cdef struct Block:
    bint universal
    int64_t place
    size_t start                      # its variables are Trace.variables[start:end]
    size_t end


@cython.final
cdef class Trace:
    cdef readonly str format          # "qrp", "bqrp", "qute" or "qrat"
    cdef readonly bint binary         # whether its places are byte offsets, not lines
    cdef readonly object answer       # what the trace claims: True, False or None
    cdef readonly int64_t answer_place
    cdef readonly size_t value_count  # the V lines after the result, other than `V 0 0`
    cdef vector[Block] blocks
    cdef vector[int] variables
    cdef readonly size_t rewrite_count  # their records come first, one after the other
    cdef vector[int64_t] ids          # by step index; they ascend
    cdef vector[size_t] offsets       # by step index: where its record begins in `records`
    cdef unsigned char* records       # grown by realloc, which moves large blocks without a copy
    cdef size_t used
    cdef size_t capacity

    cdef unsigned char* reserve(self, size_t numbers) except NULL
    cdef int append_rewrite(self, Rewrite rewrite) except -1
    # Loads the rewrite at `offset`, 0 for the first, and returns the offset of the next.
    cdef Py_ssize_t load_rewrite(self, size_t offset, Rewrite rewrite) except -1
    cdef int append(self, Step step) except -1
    cdef int kind_of(self, size_t index) noexcept
    cdef const unsigned char* load_literals(self, size_t index, Step step) except NULL
    cdef int load(self, size_t index, Step step) except -1
    cdef Py_ssize_t find_earlier(self, int64_t id, size_t index) noexcept
