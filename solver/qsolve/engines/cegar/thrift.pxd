from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.engines.cegar.layers cimport Layers
from qsolve.sat.solver cimport Sat


cdef struct Part:      # the universal literals of some clauses
    int clause         # the first of those
    int selector       # a literal of the SAT solver, which stands for the part in all of them
    int leaning        # how many of them the best model satisfies by the part alone
    double bits        # minus the logarithm of the share of moves that satisfy it


cdef class Thrift:
    cdef Sat sat                  # has the formula's variables, and then the selectors
    cdef vector[Part] parts
    cdef vector[int] part_of      # by clause, or -1
    cdef vector[int] assumptions
    cdef vector[char] is_barred   # by part: its selector is assumed false
    cdef vector[int] best         # a literal for each inner variable
    cdef vector[int64_t] queue

    cdef int64_t answers          # that the matrix has given
    cdef int64_t next_trial       # in answers
    cdef int64_t improved
    cdef int64_t trial_length
    cdef double gain              # these three: of the trial under way
    cdef int64_t own_ticks
    cdef int64_t other_ticks
    cdef int64_t last_ticks       # of the whole engine, at the last answer


# Given a model of the matrix, it may find a better one for the same move. If so it returns true, and
# `sat` has that. `ticks` are those of the engine so far.
cdef int improve(Thrift t, Layers y, Sat model, int64_t ticks) except -1 nogil
cdef int load(Thrift t, Layers y) except -1
cdef int economize(Thrift t, Layers y, Sat model) except -1 nogil
cdef int take_model(Thrift t, Layers y, Sat model) except -1 nogil
cdef double bits_needed(Thrift t) noexcept nogil
