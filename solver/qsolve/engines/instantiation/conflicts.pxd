cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.circuit.views cimport Views
from qsolve.sat.solver cimport Sat


@cython.final
cdef class Conflicts:
    cdef Sat sat
    cdef Formula formula
    cdef Views views
    cdef vector[int] assumptions   # the move, and then the answers of the inputs, in their order
    cdef vector[int] lemma         # the negations of some of them
    cdef int64_t step              # which derives it
    cdef int64_t patience          # the ticks up to which it is made shorter
    cdef vector[char] is_blamed    # by variable: it is in the lemma
    cdef dict reductions           # by step: its literals before the reduction; only for a trace
    cdef vector[int] trial

    # The solver has just refuted the assumptions. Returns the lemma's literal that sees all its
    # other existentials, or else 0.
    cdef int explain(self, int64_t ticks) except -1
    # Drops the universals that this literal does not see, or all, and gives the lemma to the solver.
    cdef int reduce(self, int literal) except -1


cdef int take_lemma(Conflicts c) except -1 nogil
cdef int shorten(Conflicts c, int seer) except -1 nogil
cdef int seer_of(Conflicts c) noexcept nogil
