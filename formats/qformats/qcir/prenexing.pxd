cimport cython
from libcpp.vector cimport vector

from qformats.qcir.names cimport Names

cdef struct Frame:  # a copy of a gate that the walk is in
    int gate
    int copy
    int step      # how many inputs have been entered
    char pushed   # whether it is the copy of the gate's negation
    char negated  # whether its user wants the copy's negation

cdef struct Named:
    int name
    int number

cdef struct Bound:  # a variable of a quantifier gate's copy
    int name
    int number
    int scope
    bint universal


# Variables and gates share the numbers from 1, and a gate's is above those of its inputs.
@cython.final
cdef class PrenexCircuit:
    cdef vector[char] kinds   # by number: AND, OR, XOR or ITE, or 0 for a variable
    cdef vector[int] levels   # by number; even ones are existential; to_formula sets those of gates
    cdef vector[int] starts   # by number: a gate reads inputs[starts[number]:starts[number + 1]]
    cdef vector[int] inputs   # signed numbers
    cdef int output
    cdef Names names
    cdef vector[Named] shown  # the variables that the file has names for
    cdef vector[Named] file_gates  # with what `gate_names` gives

    cdef int reserve(self, size_t names, size_t inputs) except -1
    # The next number, for a gate of the inputs that were appended last, or for a variable.
    cdef int add(self, int kind, int level) except -1
