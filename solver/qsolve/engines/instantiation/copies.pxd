cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.circuit.views cimport Views
from qsolve.engines.instantiation.candidate cimport Candidate
from qsolve.sat.solver cimport Sat


cdef struct Copy:
    int original
    int exception   # its literal in the candidate
    size_t cube     # its start in `literals`; it has a literal for each of the original's universals
    bint is_true    # in the last model


cdef struct Instance:
    int64_t step
    int64_t source  # the matrix's lemma that it stems from
    size_t start    # in `literals`: the lemma's universal literals, up to
    size_t middle   # its own literals, up to
    size_t end


@cython.final
cdef class Copies:
    cdef Sat sat
    cdef Views views
    cdef Candidate candidate
    cdef vector[Copy] all           # by the solver's variable
    cdef dict known                 # those, by the original and the bytes of the cube
    cdef vector[Instance] instances
    cdef vector[int] literals
    cdef vector[int] cube

    # `move` has the true literal of each universal, by variable.
    cdef int instantiate(self, vector[int]* lemma, int64_t source, vector[int]* move) except -1
    cdef int copy_of(self, int literal, vector[int]* move) except -1
    cdef int keep_model(self) except -1
    cdef int list_exceptions(self, vector[int]* assumptions) except -1
