from qsolve.preprocessing.techniques.propagation cimport Propagator
from qsolve.preprocessing.store.store cimport Store


cdef int eliminate_by_qrat(Store s, Propagator p) except -1 nogil
cdef int try_clause(Store s, Propagator p, int clause) except -1 nogil
cdef int try_literals(Store s, Propagator p, int clause) except -1 nogil
cdef int begin_trial(Store s, Propagator p, int clause, int spared) except -1 nogil
cdef int has_qrat(Store s, Propagator p, int pivot) except -1 nogil
cdef int refute_partner(Store s, Propagator p, int partner, int pivot) except -1 nogil
cdef int is_overdue(Store s, int clause) except -1 nogil
