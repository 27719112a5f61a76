from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.certificate cimport Item
from qsolve.engines.qcdcl.matrix cimport Disposal, Matrix
from qsolve.engines.qcdcl.state cimport State


cdef struct Demand:   # what later removals ask of the item that disposes of a clause
    int level         # it may be sorted no further in than this
    int time          # it must be older than this place on the trail


cdef class CubeFinder:
    cdef vector[Demand] demands      # by clause; unbounded between uses
    cdef vector[char] chosen         # by literal: whether the certificate assumes it
    cdef vector[int] assumed         # the chosen literals
    cdef vector[int] substitutes
    cdef vector[int] removal_levels  # for each removal, newest first: the level it is sorted to
    cdef vector[int] cube            # negated, as the search stores cubes
    cdef vector[Item] unsorted
    cdef vector[int] keys
    cdef vector[int] places
    cdef vector[Item] certificate
    cdef size_t fixed                # the removals that precede all assignments start every one


cdef int find_initial_cube(State s, Matrix m, CubeFinder f) except -1 nogil
cdef int choose(CubeFinder f, int literal) except -1 nogil
cdef int keep_removal(State s, Matrix m, CubeFinder f, Disposal disposal) except -1 nogil
cdef int cover(State s, Matrix m, CubeFinder f, Disposal disposal, int end) except -1 nogil
cdef int substitute(State s, Matrix m, CubeFinder f, int clause, int literal) noexcept nogil
cdef int write_certificate(State s, Matrix m, CubeFinder f, int cut) except -1 nogil
cdef int64_t trace_cube(State s, Matrix m, CubeFinder f, int cut) except -1 nogil
