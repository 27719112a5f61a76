from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.base.meter cimport Meter


cdef int assign_owners(Meter meter, Formula formula, vector[int]* order,
                       vector[vector[int]]* owned) except -1 nogil
