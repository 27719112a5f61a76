cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.engines.bdd.derivation cimport Derivation
from qsolve.engines.ledger cimport Ledger
from qsolve.engines.bdd.nodes cimport Diagrams

# A clause is known by its number in the trace, and 0 stands for any tautology.

cdef struct Definition:
    int name          # or 0 until the node is defined
    int level
    int clauses[4]    # by twice an edge's sign plus the variable's value: it implies that cofactor


cdef struct Lemma:    # the three edges, in ascending order, are never all true
    int first
    int second
    int third
    int number        # 0 in an empty slot


@cython.final
cdef class Lemmas:
    cdef Derivation derivation
    cdef Diagrams diagrams
    cdef Formula formula
    cdef Ledger ledger
    cdef vector[int] levels             # by variable: the first existential one that can see it
    cdef vector[Definition] definitions  # by node
    # In a DQBF, rows of bits for the universals' places stand in for the levels.
    cdef size_t row_words
    cdef vector[uint64_t] variable_rows
    cdef vector[uint64_t] node_rows
    cdef vector[int] universals         # scratch space
    cdef vector[Lemma] table            # by open addressing
    cdef size_t count
    cdef vector[int] unit_numbers       # by variable: its unit clause
    cdef vector[int] facts              # by step: the clause that states it


cdef int literal_edge(Lemmas m, int literal) except -1
cdef int guard_edge(Lemmas m, int step) except -1  # TRUE for no guard
# The clause of up to four edges, with FALSE for the others, by the hints from `base` on.
cdef int derive(Lemmas m, int first, int second, int third, int fourth, size_t base) except -1
# The clause which says that these three functions are never all true.
cdef int exclude(Lemmas m, int first, int second, int third) except -1
