from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph


cdef class Ties:
    cdef Graph graph
    cdef vector[vector[int]] partners   # by input: the terms that its player may want it to equal
    cdef vector[char] is_tied           # by input: whether it has ever had one
    cdef readonly int count             # of inputs that have any
    cdef vector[char] wanted            # by term: the existential player may gain by its being true


cdef int find_wishes(Ties t, int output) except -1 nogil
cdef int find_partners(Ties t, Graph g) except -1 nogil
cdef int break_cycles(Ties t, Graph g) except -1 nogil
