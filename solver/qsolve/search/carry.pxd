from libcpp.vector cimport vector

from qsolve.order cimport Order
from qsolve.search.cube_audit cimport Audit
from qsolve.search.engine cimport Search
from qsolve.search.layout cimport Constraint
from qsolve.search.learned cimport Learned
from qsolve.search.matrix cimport Matrix
from qsolve.search.state cimport State
from qsolve.tracer cimport Tracer


cdef class Carry:
    cdef vector[int] assumptions     # of the next search
    cdef vector[int] arena           # learned constraints, laid out as in the search
    cdef vector[int] waiting         # likewise: the cubes that the search at hand was not given
    cdef vector[double] activities   # by variable
    cdef vector[char] phases
    cdef Audit audit


cdef class ResumedSearch(Search):
    cdef Carry carry


cdef int unpack(State s, Matrix m, Order o, Learned d, Carry c) except -1 nogil
cdef int admit(State s, Learned d, Constraint* carried, int* literals, int size) except -1 nogil
cdef int pack(State s, Order o, Carry c) except -1
cdef int discard(Carry c, Tracer t, int clauses, bint cubes) except -1
