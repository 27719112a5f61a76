from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qformats.certificate cimport Item, Packer


cdef enum:  # kinds of record
    DERIVED = 0
    ORDINARY_CUBE = 1
    GENERALIZED_CUBE = 2
    GAP = 3          # stands for as many dropped steps as its one payload word says


cdef struct Record:  # followed by its literals, then its payload, then its own length in words
    int kind
    int size         # literals, padded to a whole word
    int64_t count    # payload words: antecedents, or packed certificate items


cdef class Tracer:
    cdef bint recording
    cdef int64_t last_id           # input clauses have their positions as ids; steps follow them
    cdef vector[int64_t] words     # the records of one chunk
    cdef Packer packer
    cdef object spool              # holds the full chunks
    cdef size_t chunk_words
    cdef int64_t inputs

    # For incremental solving. A clause's basis is the newest input clause that it rests on, and a
    # cube's is the negated call of its oldest initial cube.
    cdef int call                  # from 1; 0 outside incremental solving
    cdef vector[int] bases         # by id; empty outside incremental solving

    # Reading back: `select`, then `advance` until it gives NULL; `rewind` for another pass.
    cdef vector[uint64_t] needed   # a bit for each id
    cdef bint reading
    cdef int64_t current_id
    cdef Py_ssize_t chunk
    cdef size_t offset             # of the next record in `words`

    cdef int select(self, const int64_t* roots, size_t count) except -1
    cdef Record* advance(self) except? NULL
    cdef int rewind(self) except -1
    cdef int load_chunk(self, Py_ssize_t index) except -1


cdef int64_t derive(Tracer t, const int* literals, size_t size,
                    const int64_t* antecedents, size_t count) except -1 nogil
cdef int64_t ordinary_cube(Tracer t, const Item* items, size_t count) except -1 nogil
cdef int64_t generalized_cube(Tracer t, const int* literals, size_t size,
                              const Item* items, size_t count) except -1 nogil
cdef int64_t record(Tracer t, int kind, const int* literals, size_t size,
                    const void* payload, size_t count) except -1 nogil


cdef inline bint is_needed(Tracer t, int64_t id) noexcept nogil:
    return t.needed[id >> 6] >> (id & 63) & 1

cdef inline void need(Tracer t, int64_t id) noexcept nogil:
    t.needed[id >> 6] |= (<uint64_t> 1) << (id & 63)

cdef inline int* literals_in(Record* header) noexcept nogil:
    return <int*> (header + 1)

cdef inline int64_t* payload_in(Record* header) noexcept nogil:
    return <int64_t*> (header + 1) + (header.size + 1) // 2
