cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.certificate cimport Unpacker
from qformats.formula cimport Formula
from qformats.trace cimport Rewrite, Step, Trace


# Positions in verdict.RULES.
cdef enum:
    INPUT_CLAUSE
    INITIAL_CUBE
    GENERALIZED_CUBE
    REDUCTION
    Q_RESOLUTION
    QU_RESOLUTION
    LONG_DISTANCE
    AT
    QRAT
    QRAT_PLUS
    UNIVERSAL_ELIMINATION
    EXTENDED_REDUCTION
    FRESH_VARIABLE
    INDEPENDENCE
    GATE
    RESPONSE
    NEGATION


@cython.final
cdef class Proof:
    cdef readonly Formula original
    cdef readonly Formula formula  # what the rewrites make of the original
    cdef readonly Trace trace
    cdef readonly bint cubes      # whether it is a proof of truth, and no `z` has turned it round
    cdef readonly size_t response_steps  # how many rewrites there are from the first `o` or `w` on
    cdef size_t responses_at      # and the offset of that one; `next_rewrite` finds both
    cdef size_t rewrites_read     # how many it has handed out
    cdef vector[char] needed      # by step index: whether the last step rests on it
    cdef vector[char] admitted    # by rule
    cdef vector[int64_t] uses     # by rule
    cdef vector[int] route        # for tools: the latest chain's pivots, with 0 for each reduction

    cdef bint next_rewrite(self, Rewrite step) except -1
    cdef int use(self, int rule) except -1
    cdef int encode(self, Step step, int rule) except -1
    cdef object rejection(self, int rule, str cause, int code)
    cdef object placed(self, object rejection, int64_t place)


# Hands out the needed steps in order. Their literals are codes, their items are unpacked, and
# their antecedents are step indices.
@cython.final
cdef class Walk:
    cdef Proof proof
    cdef Step step
    cdef size_t upcoming          # the index of the next step to look at
    cdef Unpacker unpacker

    cdef bint advance(self) except -1
    cdef int unpack(self) except -1


# A family of rules. `check` takes a step from a Walk, and raises Rejection unless it follows.
cdef class Rule:
    cdef Proof proof
    cdef Formula formula

    cdef int check(self, Step step) except -1
