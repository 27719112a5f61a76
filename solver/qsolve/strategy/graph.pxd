cimport cython
from libcpp.vector cimport vector

from qsolve.strategy.notes cimport Notes

# A signal is a literal of the graph, as in AIGER: twice a node's number, plus 1 for its negation.
cdef enum:
    FALSE = 0
    TRUE = 1
    INPUT = -1
    PLACEHOLDER = -2


cdef struct Node:
    int left                      # a signal, or INPUT, or PLACEHOLDER
    int right                     # a signal; of a placeholder, the one that it stands for


# A variable, by its index in the formula, and the signal that it is to take.
cdef struct Move:
    int variable
    int signal
    int rung                      # with notes: it will lead to the gates above the signal


# Some consecutive rules of a decision list, folded into one.
cdef struct Span:
    int fires                     # the signal that one of them applies
    size_t rules                  # how many they are
    size_t start                  # of their moves, which ascend by variable
    int rung                      # with notes: likewise for `fires`,
    int fact                      # and the fact that this is false


@cython.final
cdef class Graph:
    cdef vector[Node] nodes       # the constant, then the inputs, then all others
    cdef vector[int] table        # the gates' numbers, by open addressing
    cdef vector[int] gaps         # scratch space of conjoin_all
    cdef int input_count
    cdef unsigned int calls
    cdef readonly object heartbeat

    cdef readonly Notes notes       # None unless they are being taken
    cdef vector[int] touched      # meanwhile: the supports for all gates that were asked for
    cdef vector[int] copies       # by node: its signal in the last `cone`, or -1
    cdef Graph hashed             # the cone of all nodes, which the circuit is a cone of

    # A signal that can be read now and defined later. It is false until then.
    cpdef int placeholder(self) except -1
    cdef void define(self, int placeholder, int signal) noexcept

    cdef int conjoin(self, int left, int right) except -1
    cdef int disjoin(self, int left, int right) except -1
    cdef int choose(self, int condition, int then, int otherwise) except -1
    cdef int conjoin_all(self, vector[int]* signals) except -1  # and empties `signals`
    # The function of a literal's variable that makes the literal true if `condition` holds.
    cdef int force(self, int literal, int condition, int otherwise) except -1

    cdef int append(self, int left, int right) except -1
    cdef size_t slot_of(self, int left, int right) noexcept
    # By node of `hashed`: a signal that it stands for.
    cdef int list_origins(self, vector[int]* origins) except -1
    cdef Graph cone(self, vector[int]* roots)


@cython.final
cdef class DecisionList:
    cdef Graph graph
    cdef vector[Span] spans
    cdef vector[Move] moves
    cdef vector[Move] folded      # scratch space of fold
    cdef size_t closed            # the moves from here on belong to the rule being written

    # Ends a rule: its moves are made if `condition` holds and that of no earlier rule does.
    cdef int close_rule(self, int condition, int rung, int fact) except -1
    # Leaves one entry in `moves` for each variable that any rule has named.
    cdef int finish(self) except -1
    cdef int fold(self) except -1


# The signal of a literal, given those of the variables.
cdef inline int signal_of(vector[int]* signals, int literal) noexcept:
    return signals[0][literal >> 1] ^ (literal & 1)
