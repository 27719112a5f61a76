# All that the techniques may ask about quantifiers. They pass literals, and ask `is_outer` and
# `depends_on` rather than compare levels, so that the same code serves QBF and DQBF.

from libcpp.vector cimport vector

from qformats.dependency_sets cimport DependencySets


cdef class Prefix(DependencySets):  # whose fields are filled only for a DQBF
    cdef readonly bint linear     # false while it is a DQBF's
    cdef vector[char] universal   # by variable
    cdef vector[int] levels       # by variable; in a DQBF 0 if universal, else 1 + its dependencies
    cdef int depth                # the greatest level there can be


cdef bint depends_on(Prefix p, int literal, int universal) noexcept nogil
cdef bint is_outer_in_dqbf(Prefix p, int literal, int other) noexcept nogil
cdef bint is_innermost(Prefix p, int literal) noexcept nogil
cdef int deepest(Prefix p, const int* literals, int size) noexcept nogil
cdef bint is_subset(Prefix p, int first, int second) noexcept nogil
cdef int append_twin(Prefix p, int twin) except -1 nogil
cdef int append_innermost(Prefix p) except -1 nogil
cdef int remove_dependency(Prefix p, int literal, int universal) except -1 nogil
cdef int regroup(Prefix p, const vector[int]* variables) except -1 nogil
cdef int retire_universals(Prefix p, const vector[int]* variables) except -1 nogil
cdef int list_examples(Prefix p, const vector[int]* variables, vector[int]* examples) except -1 nogil
cdef int forms_chain(Prefix p, const vector[int]* variables) except -1 nogil
cdef int make_linear(Prefix p, const vector[int]* variables) except -1 nogil


cdef inline bint is_universal(Prefix p, int literal) noexcept nogil:
    return p.universal[literal >> 1]

cdef inline bint is_outer(Prefix p, int literal, int other) noexcept nogil:
    """Whether whoever sets `other` knows the value of `literal`; true within a block."""
    return rank(p, literal) <= rank(p, other) if p.linear else is_outer_in_dqbf(p, literal, other)

cdef inline int rank(Prefix p, int literal) noexcept nogil:
    """A number that is never greater for a literal than for one that it is outer to."""
    return p.levels[literal >> 1]

cdef inline bint is_outermost(Prefix p, int literal) noexcept nogil:
    return p.linear and p.levels[literal >> 1] == 1
