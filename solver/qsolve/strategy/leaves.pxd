cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from qcheck.rules.input_clauses cimport ClauseSet
from qformats.formula cimport Formula
from qformats.trace cimport Step
from qsolve.strategy.graph cimport Graph
from qsolve.strategy.notes cimport Notes


# Some consecutive clauses.
cdef struct Batch:
    int holds                     # the signal that all of them hold
    int so_far                    # and those of all earlier batches too
    int gate                      # the support for `so_far`


@cython.final
cdef class Leaves:
    cdef Notes notes
    cdef Formula formula
    cdef vector[int] signals      # by variable
    cdef bint cubes
    cdef ClauseSet clauses
    cdef unordered_map[uint64_t, int] facts  # by the hash of the literals that satisfy a batch
    cdef vector[Batch] batches
    cdef vector[vector[int]] gates  # by batch: the supports for `holds`
    cdef vector[char] in_cube     # by literal

    # Adds the supports from which the input clause, or the negated initial cube, follows.
    cdef int cite(self, Step step, vector[int]* supports) except -1
    # After the last step, which has given this fact.
    cdef int close(self, int last) except -1

    cdef int batch_clauses(self, Graph graph) except -1
    cdef int mark(self, Step step, bint is_in) except -1
    cdef int fact_of_batch(self, size_t batch) except -1
