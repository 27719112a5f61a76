from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph
from qsolve.proof.tracer cimport Tracer
from qsolve.sat.solver cimport Sat


# All levels share a tracer. A step of a SAT solver has that solver's literals. The other steps
# have one of these in place of the first literal, and then the numbers given here.
cdef enum:
    GATE_CLAUSE = -1   # the solver, the gate, and which of its clauses
    OUTPUT = -2        # the solver
    ENTRY = -3         # the solver that takes in the antecedent
    SUBSTITUTION = -4  # the level, the size of the antecedent, its terms, and the play's `moves`
    INSTANCE = -5      # 0, and the images of the last two levels' inputs, likewise in pairs


cdef class Level:
    cdef Graph graph
    cdef Tracer tracer
    cdef Sat sat
    cdef int level
    cdef int seed               # unless it is 0, it picks the first values of the inputs
    cdef vector[int] terms      # by the SAT solver's variable: its node's positive term
    cdef vector[int] table      # those variables, by open addressing
    cdef vector[int] inputs     # those that are inputs of this level
    cdef vector[int] frontier   # and those that are nodes further out
    cdef vector[char] wanted    # by its literal: some clause holds it
    cdef vector[int] pending    # wanted literals of gates that still lack their clauses
    cdef vector[int] draft


# Adds a clause of terms. It follows from the step, or is the output if 0.
cdef int require_one(Level v, vector[int]* terms, int64_t step) except -1 nogil
# The literal to assume for a term, which is no constant.
cdef int literal_for(Level v, int term) except -1 nogil
cdef int encode_pending(Level v) except -1 nogil
cdef int encode(Level v, Graph g, int literal) except -1 nogil
cdef int want(Level v, Graph g, int term) except -1 nogil
cdef int variable_of(Level v, Graph g, int positive) except -1 nogil
cdef size_t slot_of(Level v, int positive) noexcept nogil
cdef uint64_t scramble(uint64_t number) noexcept nogil
