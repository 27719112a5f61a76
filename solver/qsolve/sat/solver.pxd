# All that a client of the SAT solver may use. It takes `Sat` and the outcomes from here too, and
# touches no field of a `Sat`. A literal is twice its variable, plus 1 if negative.

from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.base.meter cimport spend
from qsolve.proof.tracer cimport Tracer
from qsolve.sat.core cimport Sat
from qsolve.sat.search cimport SATISFIABLE, UNDECIDED, UNSATISFIABLE


cdef enum:
    NO_LIMIT = -1  # on conflicts


# Stating a problem.

# It has no variables yet. Its steps go to the tracer, and the heartbeat may stop any work by raising.
cdef Sat new_solver(Tracer tracer, object heartbeat)
# Returns the next variable, from 1. It has no value, and is tried as false first.
cdef int add_variable(Sat s) except -1 nogil
# The clause has known variables, none of them twice, and `step` is its id in the proof. Retracts.
cdef int add_clause(Sat s, const int* literals, int size, int64_t step) except -1 nogil
# Likewise, but the clause becomes a new step without antecedents, which is returned.
cdef int64_t add_premise(Sat s, const int* literals, int size) except -1 nogil

# The literal's variable will be tried with this sign, until the search gives it another.
cdef inline void suggest_phase(Sat s, int literal) noexcept nogil:
    s.phases[literal >> 1] = literal & 1
    s.targets[literal >> 1] = literal & 1

# Likewise for every variable, with signs that follow from the seed. The seed 0 changes nothing.
cdef void scatter_phases(Sat s, uint64_t seed) noexcept nogil


# Solving.

# SATISFIABLE or UNSATISFIABLE under the assumed literals, or UNDECIDED after about so many more
# ticks or exactly so many more conflicts. Lemmas stay. A call without assumptions goes on where
# such a call gave up; any other starts by retracting.
cdef int solve(Sat s, const int* assumptions, size_t count,
               int64_t ticks, int64_t conflicts) except -1 nogil
# Ends the assignment of the last call. Only values that follow from the clauses alone stay.
cdef int retract(Sat s) except -1 nogil


# Reading the result, which holds until the next `solve`, new clause or `retract`.

# 1 if the literal is true, -1 if false, or 0. After SATISFIABLE only variable 0 has no value.
cdef inline int value_of(Sat s, int literal) noexcept nogil:
    return s.values[literal]

# The true literals, oldest first, for reading only. After SATISFIABLE they are a model.
cdef inline vector[int]* assignment_of(Sat s) noexcept nogil:
    return &s.trail

# After UNSATISFIABLE: the negations of the assumptions to blame, for reading only. There are none
# if the clauses are refuted.
cdef inline vector[int]* blamed_clause(Sat s) noexcept nogil:
    return &s.lemma

# After UNSATISFIABLE: the step that derives that clause.
cdef inline int64_t blamed_step(Sat s) noexcept nogil:
    return s.lemma_step

# The one that the solver was made with. A client may add steps, and read all back once it is done.
cdef inline Tracer tracer_of(Sat s):
    return s.tracer


# Accounts.

# The solver's work so far, and all that was charged to it.
cdef inline int64_t ticks_of(Sat s) noexcept nogil:
    return s.ticks

# Counts a client's work as the solver's. It changes nothing in the search.
cdef inline void charge(Sat s, int64_t ticks) noexcept nogil:
    s.ticks += ticks

# Likewise, and runs the heartbeat if that is due; a client's long loop needs this.
cdef inline int charge_and_beat(Sat s, int64_t ticks) except -1 nogil:
    return spend(s, ticks)

# Those of all calls so far.
cdef inline int64_t conflicts_of(Sat s) noexcept nogil:
    return s.conflicts

# The size of the clauses and lemmas, in words of four bytes.
cdef inline size_t clause_words(Sat s) noexcept nogil:
    return s.arena.size()

# An estimate of all its memory but the tracer's, in the same words.
cdef int64_t memory_words(Sat s) noexcept nogil

# About what its lemmas' steps take in a tracer that records and drops nothing.
cdef inline int64_t derived_bytes(Sat s) noexcept nogil:
    return s.derived_bytes

# A sum over all lemmas so far, in which one counts for less the more decision levels it spans.
cdef inline double progress_of(Sat s) noexcept nogil:
    return s.progress


# Between calls.

# The steps that it may still cite, for proof/pruning.py.
cdef list live_steps(Sat s)
# Its units, and its lemmas of at most so many literals: pairs of a step and a list of literals.
cdef list short_lemmas(Sat s, int longest)
