from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.base.meter cimport Meter
from qsolve.circuit.splitter cimport Splitter
from qsolve.circuit.views cimport Views


cdef enum:  # what a clause is for
    CONSTRAINT = 0
    DEFINING = 1   # it holds the negation of a defined literal, which implies the rest of it
    IMPLIED = 2    # it holds a defined literal, and clashes with all of that one's defining clauses
    IGNORED = 3    # a tautology


# Orders in which to guess inputs. Encoders mostly number the gates after their inputs, or before.
cdef enum:
    BY_NAME = 0
    BY_NAME_REVERSED = 1
    BY_USES = 2    # the most used first
    IN_ORDER = 3   # by name, and a one-sided gate reads only lower names
    GIVEN = 4      # no guessing: the formula is a circuit, and says what its gates are


cdef struct Definition:
    int literal    # it is made the conjunction of its defining clauses, less its own negation
    int start      # in `members`: the defining clauses,
    int middle     # then those that force the literal when it may be true; none if it is one-sided
    int end
    bint is_forced


cdef class Definitions(Meter):
    cdef Formula formula
    cdef Views views
    cdef bint is_in_order
    cdef vector[Definition] found         # each uses only inputs and earlier ones
    cdef vector[int] members
    cdef vector[char] roles               # by clause
    cdef vector[int] owners               # by clause that is DEFINING or IMPLIED: a place in `found`
    cdef vector[int] inputs               # the other variables that occur, by level

    cdef vector[vector[int]] occurrences  # by literal
    cdef vector[vector[int]] ready        # by literal: its clauses whose others are all placed
    cdef vector[int] waiting              # by clause: how many of its variables are not placed
    cdef vector[char] placed              # by variable
    cdef vector[int] order                # the placed variables
    cdef size_t announced                 # so many of them are counted in `waiting`
    cdef vector[int] loose                # literals whose negations' clauses are all ready
    cdef vector[char] marks               # by literal; all 0 between uses
    cdef Splitter splitter


cdef int list_guesses(Definitions d, int order, vector[int]* guesses) except -1 nogil
cdef int find(Definitions d, vector[int]* guesses) except -1 nogil
cdef int place(Definitions d, int variable) except -1 nogil
cdef int follow(Definitions d) except -1 nogil
cdef int hand_over(Definitions d, int clause) except -1 nogil
cdef int try_forced(Definitions d, Splitter s, int variable) except -1 nogil
cdef int try_one_sided(Definitions d, int literal) except -1 nogil
cdef int define(Definitions d, int literal, int start, int middle, bint is_forced) except -1 nogil
cdef bint clashes_with_all(Definitions d, int clause, Definition* definition) noexcept nogil
cdef bint has_and_gate(Definitions d, int output) noexcept nogil


cdef inline int* clause_start(Formula formula, int clause) noexcept nogil:
    return formula.literals.data() + formula.starts[clause]

cdef inline int clause_size(Formula formula, int clause) noexcept nogil:
    return formula.starts[clause + 1] - formula.starts[clause]
