from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.base.meter cimport Meter


# A *term* is twice a node's index, plus 1 if negated. Node 0 is the gate without operands.
cdef enum:
    TRUE = 0
    FALSE = 1
    INPUT = -1


cdef struct Node:
    int start   # in `operands`
    int size    # or INPUT
    int level   # a gate has that of its innermost operand


cdef struct Slot:
    int gate    # or 0
    unsigned int hash


cdef class Graph(Meter):
    cdef vector[Node] nodes       # a gate comes after its operands
    cdef vector[int] operands     # those of one gate ascend by level, and then as numbers
    cdef vector[Slot] table       # the gates, by open addressing
    cdef size_t gate_count
    cdef vector[int] built        # the gates that make up the latest conjunction, old or new
    cdef vector[int64_t] keys     # scratch space
    cdef vector[int] group


# Returns the new input's term. Its level is at least 1.
cdef int add_input(Graph g, int level) except -1 nogil
# The term for the conjunction, which is a new gate only if no older one has the same operands.
cdef int conjoin(Graph g, const int* terms, size_t count) except -1 nogil
cdef int64_t graph_words(Graph g) noexcept nogil
cdef int gate_of(Graph g, int level) except -1 nogil
cdef size_t slot_of(Graph g, const int* terms, int size) noexcept nogil


cdef inline int level_of(Graph g, int term) noexcept nogil:
    return g.nodes[term >> 1].level

cdef inline int size_of(Graph g, int term) noexcept nogil:
    return g.nodes[term >> 1].size

cdef inline int* operands_of(Graph g, int term) noexcept nogil:
    return g.operands.data() + g.nodes[term >> 1].start

cdef inline int64_t key_of(Graph g, int term) noexcept nogil:
    return (<int64_t> g.nodes[term >> 1].level) << 32 | term
