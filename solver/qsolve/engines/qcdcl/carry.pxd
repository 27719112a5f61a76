from libcpp.vector cimport vector

from qsolve.base.variable_heap cimport Order
from qsolve.engines.qcdcl.cube_audit cimport Audit
from qsolve.engines.qcdcl.engine cimport Search
from qsolve.engines.qcdcl.layout cimport Constraint
from qsolve.engines.qcdcl.learned cimport Learned
from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.state cimport State
from qsolve.proof.tracer cimport Tracer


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
