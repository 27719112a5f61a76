from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.circuit.definitions cimport Definitions
from qsolve.circuit.graph cimport Graph


cdef class Circuit:
    cdef readonly Formula formula
    cdef readonly Definitions definitions
    # Its first nodes are the formula's variables, of which it uses the inputs. Its levels skip the
    # blocks without inputs; odd ones are existential.
    cdef readonly Graph graph
    cdef readonly int depth        # the last level
    cdef int output                # the term that the existential player wants to be true
    cdef vector[int] terms         # by the formula's literal
    cdef vector[int] rests         # by clause: the disjunction of its terms, less a defined one's
    cdef vector[char] cuts         # by input: it opens a level within its block
    cdef vector[int] draft


cdef int build(Circuit c, Formula formula, Definitions d) except -1 nogil
cdef int disjoin_clause(Circuit c, int clause, int left_out) except -1 nogil
