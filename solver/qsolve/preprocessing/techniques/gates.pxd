from libcpp.vector cimport vector

from qsolve.preprocessing.store.store cimport DEFINING, Store


cdef struct Branch:     # two ternary clauses: unless `escape` is true, the output equals another literal
    int escape
    int first           # the one that holds the positive output
    int second


cdef class Gate:
    cdef int output             # a literal; an AND gate's long clause holds it
    cdef int split              # an XOR or if-then-else gate's selector; 0 for an AND gate
    cdef vector[int] clauses    # shortest first
    cdef vector[int] binaries   # by literal: the binary clause that implies it; 0 between uses
    cdef vector[Branch] branches
    cdef vector[int] premises   # scratch space of `substitute`
    cdef vector[int] users
    cdef vector[int] copies     # the clauses of a twin, in the same order


cdef int find_gate(Store s, Gate g, int index) except -1 nogil
cdef int find_and(Store s, Gate g, int output) except -1 nogil
cdef int find_choice(Store s, Gate g, int output) except -1 nogil
cdef int find_ternary(Store s, int first, int second, int third) noexcept nogil
cdef void flag_definition(Store s, Gate g) noexcept nogil
cdef int freeze_gates(Store s, Gate g) except -1 nogil


cdef inline bint defines(Store s, int clause) noexcept nogil:
    return s.clauses[clause].flags & DEFINING != 0
