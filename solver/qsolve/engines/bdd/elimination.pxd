cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.engines.bdd.agenda cimport Agenda
from qsolve.engines.bdd.circuit cimport Circuit
from qsolve.engines.bdd.conjuncts cimport Conjuncts
from qsolve.engines.bdd.derivation cimport Derivation
from qsolve.engines.bdd.nodes cimport Diagrams


@cython.final
cdef class Elimination:
    cdef Formula formula
    cdef Circuit circuit
    cdef Agenda agenda
    cdef Derivation derivation
    cdef Diagrams diagrams
    cdef Conjuncts conjuncts
    cdef int begun                  # how many items of the agenda
    cdef vector[int] arrivals       # steps without a guard that are yet to become conjuncts
    cdef vector[int] universal_ranks  # by variable: within a block, the least is reduced first
    cdef int64_t eliminated
    cdef vector[int] gathered       # in a DQBF: the facts that gates and constraints have left
    cdef object held                # likewise: the functions that its planner still holds

    cdef int variable               # whose bucket is half done, or 0
    cdef vector[int] guarded        # the cofactors of that bucket, in pairs

    cdef vector[int] support        # scratch space
    cdef vector[int] side
    cdef vector[int64_t] by_depth


# Plans some steps, once all earlier ones are evaluated. Returns 0 if the formula is decided, or if
# it is a DQBF whose facts are all gathered.
cdef int plan_more(Elimination e) except -1 nogil
# Adds the edges that later steps may read to the diagrams' roots.
cdef int list_roots(Elimination e) except -1 nogil
cdef int keep_choices(Elimination e) except -1 nogil  # just those
