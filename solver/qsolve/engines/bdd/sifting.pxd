from qsolve.engines.bdd.nodes cimport Diagrams

# Call `collect`, then `find_partners`, then `sift` at will. All edges keep their functions.
cdef int find_partners(Diagrams d) except -1 nogil
cdef int sift(Diagrams d, int variable, double growth) except -1 nogil
