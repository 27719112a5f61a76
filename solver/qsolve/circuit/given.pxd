from qsolve.circuit.definitions cimport Definitions


cdef int take_constants(Definitions d) except -1 nogil
cdef int take_gates(Definitions d) except -1 nogil
