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


cdef struct Block:
    bint universal
    int64_t place
    size_t start                      # its variables are Trace.variables[start:end]
    size_t end


@cython.final
cdef class Trace:
    cdef readonly str format          # "qrp", "bqrp" or "qute"
    cdef readonly bint answer         # what the trace claims
    cdef readonly int64_t answer_place
    cdef vector[Block] blocks
    cdef vector[int] variables
    cdef vector[int64_t] ids          # by step index; they ascend
    cdef vector[size_t] offsets       # by step index: where its record begins in `records`
    cdef unsigned char* records       # grown by realloc, which moves large blocks without a copy
    cdef size_t used
    cdef size_t capacity

    cdef int append(self, Step step) except -1
    cdef int kind_of(self, size_t index) noexcept
    cdef const unsigned char* load_literals(self, size_t index, Step step) except NULL
    cdef int load(self, size_t index, Step step) except -1
    cdef Py_ssize_t find_earlier(self, int64_t id, size_t index) noexcept
