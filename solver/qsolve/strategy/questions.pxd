cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.sat.solver cimport Sat
from qsolve.strategy.graph cimport Graph
from qsolve.strategy.notes cimport Notes


cdef enum:  # what `ask` gives in place of a step
    EVIDENT = 0
    REFUTED = -1
    OPEN = -2


@cython.final
cdef class Questions:
    cdef Graph graph              # it has no placeholders, and may grow
    cdef Sat sat
    cdef vector[int] variables    # by node, or 0
    cdef vector[int] nodes        # by variable
    cdef vector[int] sources      # by premise: a fact, or minus its gate's node, or 0
    cdef vector[int64_t] roots    # the steps that `ask` has given
    cdef vector[int] supports     # by step, once notes are taken
    cdef vector[int] path
    cdef vector[int] clause       # the caller's signals; each call empties it

    cdef int give(self, int fact) except -1
    # The step that shows the clause, within so many conflicts.
    cdef int64_t ask(self, int64_t conflicts) except -3
    # After REFUTED: the node's value in the counterexample, or false if it has none.
    cdef bint value(self, int node) noexcept
    # Of all that the roots rest on. `origins` has the notes' signal for each node.
    cdef int take_notes(self, Notes notes, vector[int]* origins) except -1
    cdef int support_of(self, int64_t step) noexcept

    cdef bint load(self) except -1
    cdef int literal_of(self, int signal) except -1
    cdef int add_premise(self, int source, int first, int second, int third) except -1
