from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.base.meter cimport Meter


cdef class Layers(Meter):            # variables that occur in no clause are left out
    cdef Formula formula
    cdef vector[int] outer           # the existentials before the universals
    cdef vector[int] universals
    cdef vector[int] inner           # the existentials after them, in the order of `arrange`

    # A clause is *owned* by the literal of its last inner variable, or by 0 if it has none.
    cdef vector[vector[int]] owned   # by literal
    cdef vector[char] guarded        # by clause: it clashes with all that its owner's negation owns
    cdef vector[char] marks          # by literal; all 0 between uses


cdef int arrange(Layers y, vector[int]* order) except -1 nogil
cdef int guard(Layers y) except -1 nogil
cdef void mark_clause(Layers y, int clause, char mark) noexcept nogil


cdef inline int* clause_start(Layers y, int clause) noexcept nogil:
    return y.formula.literals.data() + y.formula.starts[clause]

cdef inline int clause_size(Layers y, int clause) noexcept nogil:
    return y.formula.starts[clause + 1] - y.formula.starts[clause]
