from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.engines.qcdcl.state cimport State


cdef enum:
    LIVE = -1
    NOBODY = -1


cdef struct Disposal:   # a true literal that satisfied some live clauses, or one blocked clause
    int literal         # the true literal, or the blocking literal
    int first           # where its clauses start in `disposed`
    int candidate       # the candidate that blocked the clause, or NOBODY
    int time            # the length of the trail then


cdef struct Candidate:  # waits until none of its partner clauses is live
    int literal
    int clause          # the clause that `literal` would block; NOBODY if it watches for purity
    int next            # in the notification list of its witness
    int first           # its partners are partners[first:first + count]
    int count           # negative until they are listed
    int cursor          # the offset of its witness among them


cdef class Matrix:
    cdef vector[int] references      # by clause: its place in the arena
    cdef vector[int] numbers         # by clause: its position in the formula, from 1
    cdef vector[int] starts          # literal l occurs in partners[starts[l]:starts[l + 1]]
    cdef vector[int] partners        # occurrence lists, then the lists that QBCE adds
    cdef int innermost               # the greatest level that occurs in a clause

    cdef vector[int] rests           # by clause: LIVE, or the level that its disposal rests on
    cdef vector[int] disposed        # the clauses that are not live, oldest first
    cdef vector[Disposal] disposals
    cdef size_t swept                # how much of the trail has disposed of its clauses

    cdef vector[Candidate] candidates
    cdef vector[int] waiting         # by clause: the head of its notification list
    cdef size_t notified             # how many disposed clauses have notified their lists
    cdef vector[int] vanished        # literals found to be in no live clause
    cdef vector[char] marks          # by literal; scratch space, all 0 between uses


cdef int load(State s, Matrix m, Formula formula) except -1 nogil
cdef int index_occurrences(State s, Matrix m) except -1 nogil
cdef int sweep(State s, Matrix m) except -1 nogil
cdef void revive(State s, Matrix m) noexcept nogil


cdef inline int occurrences(Matrix m, int literal) noexcept nogil:
    return m.starts[literal + 1] - m.starts[literal]

cdef inline bint is_empty(Matrix m) noexcept nogil:
    return m.disposed.size() == m.references.size()

cdef inline void wait_on(Matrix m, int candidate, int witness) noexcept nogil:
    m.candidates[candidate].next = m.waiting[witness]
    m.waiting[witness] = candidate
