from libcpp.vector cimport vector

from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef enum:
    UNTRIED = 0
    REDUNDANT = 1
    NEEDED = 2

cdef enum:
    DEEPEST_RECURSION = 100  # bounds the C stack; giving up only leaves a literal in


cdef class Minimizer:
    cdef vector[char] verdicts    # by variable
    cdef vector[int] tried        # the trail positions of the variables that have a verdict
    cdef vector[char] present     # by decision level: whether the resolvent has a primary there


cdef int minimize(State s, Minimizer z, Resolvent r, int asserting) except -1 nogil
cdef int is_redundant(State s, Minimizer z, Resolvent r, int literal, int depth) except -1 nogil
