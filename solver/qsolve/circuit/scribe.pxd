from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qformats.trace_writer cimport TraceWriter
from qsolve.circuit.graph cimport Graph
from qsolve.circuit.splitter cimport Splitter


# Literals are terms of the graph, whose first nodes are the formula's variables.
cdef class Scribe:
    cdef Graph graph
    cdef TraceWriter writer
    cdef object fresh_names
    cdef int last_number              # of a clause in the trace
    cdef readonly int64_t written     # steps
    cdef vector[int] names            # by node; 0 for a gate that is not declared yet
    cdef vector[int] levels           # by node: its level in the trace
    cdef vector[int] first_clauses    # by gate: one for each operand, and then the long one
    cdef vector[char] is_universal    # by level in the trace
    cdef vector[int] gates            # those declared, in order

    cdef Splitter splitter
    cdef vector[int] literals         # of the clause that is to be added
    cdef vector[int] numbers
    cdef vector[int] hints
    cdef vector[int] stack

    # Gives the gate and all below it their variables and clauses, unless they have them.
    cdef int declare(self, int term) except -1
    cdef int declare_input(self, int node, int level) except -1  # as an existential
    cdef int make_room(self) except -1
    cdef int define(self, int node) except -1
    cdef int level_for(self, int node) except -1
    cdef int name_of(self, int term) noexcept

    # Adds `literals`, with `hints`, clears both, and returns the clause's number.
    cdef int add(self) except -1
    cdef int rewrite(self, char letter, int clause, int term) except -1  # with `hints`; -1: no term
    cdef int commit(self, char letter) except -1

    # To show a clause: `begin`, `offer` the clauses that it follows from, put it into `literals`,
    # and `prove`. That returns its number, or 0 for a tautology.
    cdef int begin(self) except -1
    cdef int offer(self, const int* literals, size_t size, int number) except -1
    cdef int offer_pair(self, int first, int second, int number) except -1
    cdef int offer_gate(self, int term) except -1
    cdef int offer_conjunction(self, vector[int]* terms) except -1  # returns its term
    cdef int prove(self) except -1
    cdef int find_hints(self) except -1  # in place of `prove`: appends them to `hints`

    cdef int negate(self, int output_clause) except -1
    cdef int split(self, vector[int]* inputs) except -1
