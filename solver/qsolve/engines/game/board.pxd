from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qsolve.circuit.graph cimport Graph


cdef extern from *:
    int lowest_bit "__builtin_ctzll"(uint64_t word) noexcept nogil
    int bit_count "__builtin_popcountll"(uint64_t word) noexcept nogil
    void prefetch "__builtin_prefetch"(const void* address) noexcept nogil


cdef enum:
    PLY_INPUTS = 6  # so that a word has a bit, or *lane*, for each move


# A ply has its own *cells*: for the nodes that it reads from further out, its inputs, and its gates.
# Each is a pair of indices, as a literal is. A node that later plies read has a *slot* until the last
# of them, which is a pair of bits. A position or a cube is a set of those bits, `width` words long.
cdef struct Ply:
    int player        # 1 is the existential one
    int reads         # where its cells of each kind start
    int inputs
    int gates
    int end
    int outputs       # its range in `outputs`
    int outputs_end
    int cost          # of a pass over its gates, in ticks


cdef struct Cell:
    int term
    int bit           # of a node with a slot, else -1
    int start         # in `operands`
    int end


cdef class Board:
    cdef int width
    cdef int output_bit          # after the last ply
    cdef vector[Ply] plies
    cdef vector[Cell] cells      # by half the index
    cdef vector[int] operands    # cells; those of a gate that are cheapest to make false come first
    cdef vector[int] outputs     # the cells that take a slot
    cdef vector[int] sources     # by ply and bit: the cell that sets it, or -1
    cdef vector[uint64_t] kept   # by ply: the bits that it hands on unchanged

    cdef int add_ply(self, Graph g, list nodes, list places, list bits, list costs) except -1


cdef inline uint64_t lane_bit(int lane) noexcept nogil:
    return (<uint64_t> 1) << (lane & 63)

cdef inline bint has_bit(const uint64_t* words, int bit) noexcept nogil:
    return words[bit >> 6] >> (bit & 63) & 1

cdef inline void set_bit(uint64_t* words, int bit) noexcept nogil:
    words[bit >> 6] |= lane_bit(bit)

cdef inline int* sources_of(Board b, int ply) noexcept nogil:
    return b.sources.data() + <size_t> 64 * b.width * ply

cdef inline uint64_t* kept_by(Board b, int ply) noexcept nogil:
    return b.kept.data() + b.width * ply

cdef inline uint64_t all_moves(Board b, int ply) noexcept nogil:
    return (~(<uint64_t> 0)) >> (64 - (1 << ((b.plies[ply].gates - b.plies[ply].inputs) >> 1)))
