cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.base.meter cimport Meter

# An *edge* stands for a function. It is twice the index of a node, plus 1 for the node's negation.
# Node 0 is the constant, and its variable 0 lies below all others.

cdef enum:
    TRUE = 0
    FALSE = 1
    GAVE_UP = -2      # in place of an edge: the operation has reached `tick_limit`
    BOTTOM = 1 << 30  # the depth of the constant
    UNPLACED = -1
    NODE_TICKS = 16   # an operation's work for one node: a memo, its operands and a bucket


cdef struct Node:
    int variable      # 0 in a free node
    int low
    int high          # never negated
    int next          # in its bucket, or among the free nodes


cdef struct Memo:     # a result that an operation remembers
    int first
    int second        # an edge, or minus the literal of a cofactor
    int result


cdef struct Layer:    # the nodes of one variable
    vector[int] buckets
    int count


@cython.final
cdef class Diagrams(Meter):
    cdef vector[Node] nodes
    cdef int free                 # the first free node, or 0
    cdef int count                # of the nodes that are not free
    cdef vector[Layer] layers     # by variable
    cdef vector[int] order        # the placed variables, from the top
    cdef vector[int] depths       # by variable: its place in `order`, or UNPLACED
    cdef vector[Memo] memos
    cdef size_t misses            # since `memos` last grew
    cdef vector[int] roots        # the edges that `collect` keeps; its user fills it
    cdef vector[int] parents      # by node, after `collect`: how many nodes and roots point to it
    cdef int64_t tick_limit

    # While sifting: a row of bits for each placed variable, for those that share a root with it.
    cdef vector[uint64_t] partners
    cdef vector[int] rows         # by variable: the number of its row and of its bit
    cdef size_t row_words

    cdef vector[int] reached      # scratch space of `measure`
    cdef vector[char] is_reached
    cdef vector[char] is_listed


cdef int place(Diagrams d, int variable, int depth) except -1 nogil
cdef int node(Diagrams d, int variable, int low, int high) except -1 nogil
cdef int link(Diagrams d, int index) except -1 nogil
cdef int fit_layer(Diagrams d, int variable) except -1 nogil
cdef void release(Diagrams d, int index) noexcept nogil
cdef int measure(Diagrams d, int edge, vector[int]* support) except -1 nogil
cdef int collect(Diagrams d) except -1 nogil


cdef inline int top_of(Diagrams d, int edge) noexcept nogil:
    return d.nodes[edge >> 1].variable

cdef inline int depth_of(Diagrams d, int edge) noexcept nogil:
    return d.depths[d.nodes[edge >> 1].variable]

# The cofactors by a variable that is at the edge's top or above it.
cdef inline int low_of(Diagrams d, int edge, int variable) noexcept nogil:
    return d.nodes[edge >> 1].low ^ (edge & 1) if top_of(d, edge) == variable else edge

cdef inline int high_of(Diagrams d, int edge, int variable) noexcept nogil:
    return d.nodes[edge >> 1].high ^ (edge & 1) if top_of(d, edge) == variable else edge

cdef inline size_t mix(uint64_t first, uint64_t second) noexcept nogil:
    return (first * <uint64_t> 0x5851F42D4C957F2D + second * <uint64_t> 0x2545F4914F6CDD1D) >> 32

cdef inline int* bucket_of(Layer* layer, int low, int high) noexcept nogil:
    return &layer.buckets[mix(low, high) & (layer.buckets.size() - 1)]
