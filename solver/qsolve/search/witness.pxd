from qformats.formula cimport Formula
from qsolve.search.matrix cimport Matrix
from qsolve.search.resolvent cimport Resolvent
from qsolve.search.state cimport State


cdef list opening_move(State s, Matrix m, Resolvent r, Formula formula)
