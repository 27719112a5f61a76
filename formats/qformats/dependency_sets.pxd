# The dependency sets of a DQBF while it is being rewritten. Variables are given by their indices,
# and sets are kept as in formula.pxd, so the room that they take follows the size of the file.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula


cdef struct Comparison:
    int64_t version
    int wide
    int narrow
    bint included


cdef class DependencySets:
    cdef vector[int] universals       # by place: those that are not retired
    cdef vector[int] places           # by variable: its place, or -1 if it has none
    cdef vector[vector[int]] bounds   # by variable; only an existential has any
    cdef int64_t version              # from 1; it grows whenever a set changes
    cdef vector[Comparison] recent    # a hash table of what `includes` found for long lists of runs


# A QBF's universals are placed by their levels.
cdef int load_sets(DependencySets d, Formula formula) except -1
# Adds an existential that depends on nothing, and returns it.
cdef int append_set(DependencySets d) except -1 nogil
# Adds the dependency if it is missing, and else ends it. The universal must have a place.
cdef int toggle_dependency(DependencySets d, int variable, int universal) except -1 nogil
# Keeps only the variables for which `live` is set. The remaining universals get new places.
cdef int retire_variables(DependencySets d, const vector[char]* live) except -1 nogil

cdef bint has_dependency(DependencySets d, int variable, int universal) noexcept nogil
cdef int set_size(DependencySets d, int variable) noexcept nogil
cdef bint includes(DependencySets d, int wide, int narrow) noexcept nogil
# The universals of one set that the other lacks, by place. The set of variable 0 is empty.
cdef int list_difference(DependencySets d, int variable, int other,
                         vector[int]* universals) except -1 nogil


cdef inline int leading_count(DependencySets d, int variable) noexcept nogil:
    """How many of the first universals the set holds."""
    return 0 if d.bounds[variable].empty() or d.bounds[variable][0] else d.bounds[variable][1]
