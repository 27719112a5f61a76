from libcpp.vector cimport vector

from qsolve.order cimport Order
from qsolve.search.state cimport State
from qsolve.tracer cimport Tracer


cdef class Carry:
    cdef vector[int] assumptions     # of the next search
    cdef vector[int] arena           # learned constraints, laid out as in the search
    cdef vector[double] activities   # by variable
    cdef vector[char] phases


cdef int unpack(State s, Order o, Carry c) except -1 nogil
cdef int pack(State s, Order o, Carry c) except -1
cdef int discard(Carry c, Tracer t, int clauses, bint cubes) except -1
