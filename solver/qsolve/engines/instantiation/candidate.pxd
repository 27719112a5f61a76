cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.circuit.definitions cimport Definitions
from qsolve.sat.solver cimport Sat


cdef struct Gate:
    int output    # the literal that is the conjunction, or 0 if the variable has no definition yet
    int start     # in `operands`
    int size
    int premise   # the place of its first clause in `premises`
    int owner     # the existential whose universals it may read; 0 for all of them


cdef struct Function:  # each list ends in a variable that is assumed false, its *tail*
    int forcing[2]     # by sign: the tail of the list of conditions under which it has that sign
    int exceptions     # the tail of the list of moves at which it differs from its default
    int usual          # the true literal of the variable that holds the default


@cython.final
cdef class Candidate:
    cdef Sat sat                      # its first variables are the formula's
    cdef Formula formula
    cdef vector[int] inputs           # the existentials that are no gates, the smallest sets first
    cdef vector[Function] functions   # by variable of the formula
    cdef vector[Gate] gates           # by variable of the solver
    cdef vector[int] operands
    cdef vector[int64_t] premises     # for each gate its binary clauses, and then the long one
    cdef int output                   # true if all clauses hold that define nothing
    cdef vector[int] draft
    cdef vector[char] marks           # by literal; all 0 between uses


cdef int build(Candidate c, Definitions d) except -1 nogil
# The clause holds the literal, and otherwise only what its variable sees.
cdef int add_forcing(Candidate c, int literal, vector[int]* clause) except -1 nogil
# Returns a literal. If that is assumed, the variable differs from its default on the cube.
cdef int add_exception(Candidate c, int variable, vector[int]* cube) except -1 nogil
# Appends the assumptions that end all lists and set the defaults.
cdef int list_constants(Candidate c, vector[int]* assumptions) except -1 nogil
