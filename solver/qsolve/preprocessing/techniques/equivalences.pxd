from libcpp.vector cimport vector

from qsolve.preprocessing.techniques.gates cimport Gate
from qsolve.preprocessing.store.store cimport Store


cdef struct Node:       # a literal in the graph of binary implications
    int order           # of its first visit, from 1; 0 before
    int low             # the least order that it reaches on the stack
    int component       # the literal that represents its component, once that is complete
    int next            # how far its occurrence list has been walked
    int lemma           # a clause that shows that the representative implies it


cdef class Components:
    cdef vector[Node] nodes
    cdef vector[int] path
    cdef vector[int] stack
    cdef vector[int] members     # the literals of all components of more than one


cdef int replace_equivalent_literals(Store s, Components c, Gate g) except -1 nogil
cdef int replace_in_long_clauses(Store s, Components c) except -1 nogil
cdef int explore(Store s, Components c, int root, int visited) except -1 nogil
cdef int close_component(Store s, Components c, int root) except -1 nogil
cdef int prove_members(Store s, Components c, int representative) except -1 nogil
cdef int share_dependencies(Store s, Gate g, int representative) except -1 nogil
