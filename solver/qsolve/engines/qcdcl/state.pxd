from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.base.meter cimport Meter
from qsolve.engines.qcdcl.layout cimport (
    HEADER, ID_BITS, Constraint, Settings, Statistics, Variable, Watch,
)
from qsolve.proof.tracer cimport Tracer


cdef class State(Meter):
    cdef Settings settings
    cdef Statistics statistics
    cdef Tracer tracer
    cdef int64_t derived_bytes           # about what all steps take in a tracer that records
    cdef int64_t clause_bytes            # and what those of the clauses would take as rewrites

    cdef vector[Variable] variables
    cdef vector[unsigned char] values    # by literal
    cdef vector[int64_t] unit_steps      # by variable: the step that derives it as a unit, or 0
    cdef int levels                      # the greatest quantifier level

    cdef vector[int64_t] input_steps     # by input clause; if empty, a clause's position is its step
    cdef int frozen_level                # QBCE blocks on no literal of this level
    cdef int assumed_level               # a level of assumed variables alone, or 0; see carry.py

    cdef vector[int] trail               # the true literals, oldest first
    cdef vector[int] decisions           # by decision level, from 1: where it starts on the trail
    cdef size_t propagated               # how much of the trail propagation has seen

    cdef vector[int] arena               # constraints, named by their offset, which is never 0
    cdef int first_learned               # input clauses lie below this offset and never move
    cdef vector[vector[Watch]] watches   # by 2 * literal + player


cdef int store(State s, int player, const int* literals, int size, int64_t step) except -1 nogil
cdef int attach(State s, int reference) except -1 nogil


cdef inline Constraint* constraint(State s, int reference) noexcept nogil:
    return <Constraint*> &s.arena[reference]

cdef inline int* literals_of(Constraint* header) noexcept nogil:
    return <int*> header + HEADER

cdef inline int footprint(int size) noexcept nogil:
    """Arena words for a constraint; even, so that every header is aligned."""
    return HEADER + size + (size & 1)

cdef inline int64_t id_of(int64_t step) noexcept nogil:
    return step & ((<int64_t> 1 << ID_BITS) - 1)

cdef inline bint is_merged(int64_t step) noexcept nogil:
    return step >> ID_BITS & 1

cdef inline Variable* variable(State s, int literal) noexcept nogil:
    return &s.variables[literal >> 1]

cdef inline int level(State s, int literal) noexcept nogil:
    return s.variables[literal >> 1].level

cdef inline int owner(State s, int literal) noexcept nogil:
    return s.variables[literal >> 1].owner
