from libcpp.vector cimport vector

from qsolve.engines.cegar.layers cimport Layers
from qsolve.sat.solver cimport Sat


cdef class Instances:
    cdef Layers layers
    cdef Sat sat                 # its variable i is outer variable i - 1 of the layers; copies follow
    cdef vector[int] originals   # by its variable: the formula's
    cdef vector[int] copies      # and back, for the latest instance; 0 until one is needed
    cdef vector[int] sources     # for each of its premises in turn: the formula's clause
    cdef vector[int] moves       # those of all instances, one after the other
    cdef vector[int] draft


cdef int add_instance(Instances x, Layers y, vector[int]* move) except -1 nogil
cdef Instances newer_instances(Instances x, Sat sat)
cdef int instantiate(Instances x, Layers y, int clause) except -1 nogil
