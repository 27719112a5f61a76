from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qsolve.circuit.scribe cimport Scribe
from qsolve.proof.tracer cimport Record, Tracer


cdef class Transcript:
    cdef Scribe scribe
    cdef object levels           # by the number that their steps carry
    cdef int output_number       # of the unit clause that the solvers start from
    cdef vector[int64_t] ids     # of the steps so far,
    cdef vector[int] numbers     # their clauses in the trace,
    cdef vector[int] solvers     # and the levels whose SAT solvers know them

    # Writes the steps that the tracer has selected.
    cdef int write_steps(self, Tracer tracer) except -1
    cdef int write_step(self, Record* header) except -1
    # For a subclass: the number of a step of its own kind, whose antecedent has this number.
    cdef int write_own_step(self, Record* header, int source) except -1
    cdef Py_ssize_t place_of(self, int64_t step) noexcept
