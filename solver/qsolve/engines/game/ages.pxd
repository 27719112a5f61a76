from libcpp.vector cimport vector

from qsolve.engines.game.lanes cimport Lanes


cdef class Ages:
    cdef Lanes lanes
    cdef bint are_wanted
    cdef int dated                # the plies before this one have their ages
    cdef vector[int] ages         # by cell
    cdef vector[int] duties       # by cell: since when the ply's player has had to make it true
    cdef vector[int] origins      # by half a cell: the first cell of its node
    cdef vector[char] required    # by cell: a bit for each player who cannot win without it


# The ages by cell, which hold up to this ply. The plies up to it must have been simulated.
cdef int* ages_up_to(Ages a, int ply) noexcept nogil
cdef void date(Ages a, int ply) noexcept nogil
cdef void date_gates(Ages a, int ply) noexcept nogil
cdef bint date_forced_inputs(Ages a, int ply) noexcept nogil


cdef inline void forget_ages(Ages a, int ply) noexcept nogil:
    a.dated = min(a.dated, ply)
