cimport cython
from libcpp.vector cimport vector

from qformats.dependency_sets cimport DependencySets
from qformats.formula cimport Formula


@cython.final
cdef class Views:
    cdef Formula formula
    cdef DependencySets sets   # None for a QBF
    # By variable. In a DQBF a universal has 0, and an existential one more than its set's size.
    cdef vector[int] levels
    cdef int depth             # the greatest of them


# These two are for a DQBF. An existential sees its universals, and the existentials that have no others.
cdef bint sees(Views w, int variable, int other) noexcept nogil
cdef int list_universals(Views w, int variable, vector[int]* universals) except -1 nogil
# Whether the clause may define the variable. In a QBF that is left to the levels.
cdef bint sees_clause(Views w, int variable, int clause) noexcept nogil
