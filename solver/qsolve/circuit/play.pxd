from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph
from qsolve.circuit.ties cimport Ties


cdef class Play:
    cdef Graph graph
    cdef Ties ties
    cdef vector[char] values       # by node; a gate's holds only while its stamp is its level's
    cdef vector[int64_t] stamps    # by node
    cdef vector[int64_t] epochs    # by level: when its move was made
    cdef int64_t clock
    cdef vector[int] stack

    # Of the latest substitution.
    cdef vector[int] images        # by node of its level; -1 if it has not come up
    cdef vector[int] touched       # those nodes, operands first
    cdef vector[int] moves         # pairs of an input's node and its image

    # Of the latest substitution that needed all of a gate's operands.
    cdef vector[int] gate_images      # by node
    cdef vector[int] operand_images   # by place in the graph's `operands`


# The inputs of this level have new values. Those further in must get theirs before they are read.
cdef void note_move(Play p, int level) noexcept nogil
cdef int make_room(Play p) except -1 nogil
cdef int is_true(Play p, Graph g, int term) except -1 nogil
# Puts the move of a level into a clause that reaches no further in, and is false in this play.
cdef int substitute(Play p, vector[int]* terms, int level) except -1 nogil
# Repeats that, given the `moves` that it left. Given others, it takes the levels further in too.
cdef int substitute_again(Play p, vector[int]* terms, int level,
                          const int* moves, size_t count) except -1 nogil
cdef int partner_of(Play p, Graph g, int term) except -1 nogil
cdef int image_of_gate(Play p, Graph g, int term) except -1 nogil
cdef int find_image(Play p, Graph g, int term, int level) except -1 nogil


cdef inline int image_of(Play p, int term) noexcept nogil:
    return term if p.images[term >> 1] < 0 else p.images[term >> 1] ^ (term & 1)
