cimport cython
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.engines.bdd.circuit cimport Circuit


@cython.final
cdef class Agenda:
    cdef Circuit circuit
    cdef Formula formula
    cdef vector[int] items      # a gate's variable, or ~clause for a constraint
    cdef vector[int] last_uses  # by variable: the place of the last item that reads it
    cdef vector[int] variables  # all of them, in the order in which the walk has met them
    cdef vector[int] heights    # by variable: the most gates on a path to an input
    cdef vector[char] is_met    # by variable


cdef int draw_up(Agenda a) except -1 nogil
