from qformats.formula cimport Formula
from qsolve.engines.qcdcl.matrix cimport Matrix
from qsolve.engines.qcdcl.resolvent cimport Resolvent
from qsolve.engines.qcdcl.state cimport State


cdef list opening_move(State s, Matrix m, Resolvent r, Formula formula)
