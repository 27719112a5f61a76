cimport cython
from libc.stdint cimport int64_t
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.base.meter cimport Meter


cdef struct Conjunct:
    int source            # a step, or ~clause for a clause that has no diagram yet
    int size              # in nodes; 0 once it has been taken
    vector[int] support


cdef struct Bucket:       # the conjuncts that hold one variable
    vector[int] members   # their indices, and some that have been taken
    int count
    int64_t size          # the sums over them
    int64_t width
    int64_t key           # its newest entry in the queue
    bint is_exact         # whether that has the price, or only a lower bound


@cython.final
cdef class Conjuncts:
    cdef Formula formula
    cdef Meter meter
    cdef vector[Conjunct] all
    cdef vector[Bucket] buckets           # by variable
    cdef vector[vector[int]] blocks       # by level: its existentials
    cdef int level                        # the one that is being eliminated
    cdef priority_queue[int64_t] queue    # minus a price above a variable of that level
    cdef vector[int] stamps               # by variable: scratch space for counting each once
    cdef int stamp


cdef int add_conjunct(Conjuncts s, int source, int size, vector[int]* support) except -1 nogil
cdef int cheapest_variable(Conjuncts s) except -1 nogil  # or 0 if no conjunct is left
cdef int take_bucket(Conjuncts s, int variable, vector[int]* sources) except -1 nogil
