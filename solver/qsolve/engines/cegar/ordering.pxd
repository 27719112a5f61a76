from libcpp.vector cimport vector

from qsolve.engines.cegar.layers cimport Layers


cdef class Lineup:
    cdef vector[vector[int]] occurrences  # by literal of an inner variable
    cdef vector[vector[int]] ready        # by variable: its clauses whose others are all placed
    cdef vector[int] unplaced             # by clause: how many inner variables it still waits for
    cdef vector[char] placed              # by variable; true for all but the inner ones
    cdef vector[int] order


cdef int follow_definitions(Layers y, Lineup u, vector[int]* by_name) except -1 nogil
cdef int place(Layers y, Lineup u, int variable) except -1 nogil
cdef int hand_over(Layers y, Lineup u, int clause) except -1 nogil
cdef bint has_and_gate(Layers y, int variable, vector[int]* clauses) noexcept nogil
cdef void mark_inputs(Layers y, int output, vector[int]* clauses, char mark) noexcept nogil
cdef bint always_forces(Layers y, int variable, vector[int]* clauses) noexcept nogil
