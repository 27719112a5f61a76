from qsolve.engines.bdd.nodes cimport Diagrams

# Both give GAVE_UP once the ticks pass the limit. They leave garbage, but nothing half done.
cdef int conjoin(Diagrams d, int first, int second) except -1 nogil
cdef int cofactor(Diagrams d, int edge, int literal) except -1 nogil  # with the literal true
