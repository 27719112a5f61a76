cimport cython
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.base.meter cimport Meter
from qsolve.circuit.views cimport Views


@cython.final
cdef class Circuit(Meter):
    cdef Formula formula
    cdef Views views
    cdef vector[int] units          # the literals that unit propagation has set, in order
    cdef vector[int] reasons        # by variable: the clause, from 0, that set it
    cdef vector[char] is_true       # by literal: whether it is among the units
    cdef vector[char] is_satisfied  # by clause: by a unit, or as a tautology

    # A gate's *chosen* literal is made true whenever the clauses that its negation owns allow it.
    cdef vector[int] gates          # their variables, each after its inputs
    cdef vector[int] chosen         # by variable: that literal, or 0 if it is no gate
    cdef vector[vector[int]] owned  # by literal of a gate: the clauses that define it
    cdef vector[char] is_owned      # by clause; the others, unless satisfied, are *constraints*

    # Only for the search for gates.
    cdef vector[vector[int]] occurrences  # by literal
    cdef vector[int] unknowns       # by clause: how many of its variables are not known
    cdef vector[char] is_known      # by variable: it is a unit, an input or a gate
    cdef vector[int] unready        # by literal: its clauses that have another unknown variable
    cdef vector[int] widths         # by literal: the other literals in its ready clauses
    cdef vector[int] candidates     # variables that may have become gates
    cdef vector[char] is_assumed    # by literal: scratch space of can_satisfy
    cdef int fuel


cdef int find_gates(Circuit c) except -1 nogil


cdef inline int* clause_start(Formula formula, int clause) noexcept nogil:
    return formula.literals.data() + formula.starts[clause]

cdef inline int clause_size(Formula formula, int clause) noexcept nogil:
    return formula.starts[clause + 1] - formula.starts[clause]
