cimport cython
from libcpp.vector cimport vector

from qformats.qcir.circuit cimport Circuit
from qformats.qcir.rebinding cimport Rebinding

# Copies are numbered from 1 as the walk enters them. A scope is the copy of a quantifier gate, and
# 0 is the scope of the file's prefix.

cdef struct Copy:
    int literal   # what the copy became, as a signed number
    int earlier   # the copy of the same gate and sign that this one hides, or 0
    int users     # the first of its links, or 0
    int ended_by  # the innermost scope that it depends on, once that has closed; else 0
    int inside    # that scope or one that it depends on in turn, as a shortcut; else 0
    int checked   # no open scope up to this one binds one of its variables again

cdef struct Link:  # to a copy that has a copy or a variable as an input
    int user
    int next

cdef struct Binding:  # by an open scope
    int name
    int number
    int scope
    int earlier  # the binding of the same name that this one hides, or 0
    int users    # the first of its links, or 0


@cython.final
cdef class Scopes:
    cdef Circuit circuit
    cdef Rebinding rebinding       # None until it is needed
    cdef vector[Copy] copies
    cdef vector[int] latest        # by twice a gate, plus 1 if negated: its last copy, or 0
    cdef vector[Link] links        # from 1
    cdef vector[Binding] bindings  # from 1, innermost last
    cdef vector[int] binding_of    # by name: its innermost binding, or 0
    cdef vector[int] hiding        # the open scopes that bind a bound variable again
    cdef vector[int] to_visit      # scratch space of `close`: lists of links

    # The copy of the gate that has the present meaning, or 0.
    cdef int find(self, int gate, bint negated) except -1
    cdef int add(self, int gate, bint negated) except -1
    cdef int use_copy(self, int copy, int user) except -1
    # The number that the variable has at present, or 0 if it is not bound.
    cdef int use_variable(self, int name, int user) except -1
    cdef int bind(self, int name, int number, int scope) except -1
    cdef int close(self, int scope) except -1

    cdef int is_hidden(self, int gate, int copy) except -1
    cdef int link(self, int user, int next) except -1
    cdef int enclosing(self, int copy) noexcept
