# All that the techniques may ask about quantifiers. They pass literals, and ask `is_outer` and
# `depends_on` rather than compare levels, so that they hold for any kind of dependency relation.

from libcpp.vector cimport vector


cdef class Prefix:
    cdef vector[int] levels       # by variable
    cdef vector[char] universal   # by variable
    cdef int depth                # the greatest level


cdef inline bint is_universal(Prefix p, int literal) noexcept nogil:
    return p.universal[literal >> 1]

cdef inline bint is_outer(Prefix p, int literal, int other) noexcept nogil:
    """Whether whoever sets `other` knows the value of `literal`; true within a block."""
    return p.levels[literal >> 1] <= p.levels[other >> 1]

cdef inline bint depends_on(Prefix p, int literal, int universal) noexcept nogil:
    """Whether `literal` is existential and may be chosen in view of `universal`."""
    return p.levels[literal >> 1] > p.levels[universal >> 1] and not p.universal[literal >> 1]

cdef inline bint is_outermost(Prefix p, int literal) noexcept nogil:
    return p.levels[literal >> 1] == 1

cdef inline bint is_innermost(Prefix p, int literal) noexcept nogil:
    """Whether it is in the last block, or is universal and in the one before."""
    return p.levels[literal >> 1] + p.universal[literal >> 1] >= p.depth

cdef inline int deepest(Prefix p, const int* literals, int size) noexcept nogil:
    """A literal to which all the others are outer, or 0 if there is none."""
    cdef int best = 0
    cdef int index
    for index in range(size):
        if not is_outer(p, literals[index], best):
            best = literals[index]
    return best


cdef bint regroup(Prefix p, const vector[int]* variables) except -1 nogil
