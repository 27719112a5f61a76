# cython: infer_types=True
"""Records every derivation of an engine, and finds those that the answer rests on.

Which steps matter is known only at the end, so they are kept as compact records, on disk once they
outgrow one chunk. A backward pass marks the needed ones, and a forward pass hands them over. An
engine never reads anything back, so tracing cannot change what it does.
"""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.qformats.certificate import Item, Packer
from cython.cimports.qsolve.proof.tracer import (
    DERIVED,
    GAP,
    GENERALIZED_CUBE,
    ORDINARY_CUBE,
    Record,
    is_needed,
    literals_in,
    need,
    payload_in,
)

from qsolve.proof.spool import Spool


@cython.cclass
class Tracer:
    """Ids up to `inputs` stand for input clauses. Without a spool it only hands out ids."""

    def __init__(self, inputs: int, spool: Spool | None) -> None:
        self.recording = spool is not None
        self.last_id = self.inputs = inputs
        self.packer = Packer()
        if spool is not None:
            self.spool = spool
            self.chunk_words = spool.chunk_bytes // 8

    def resume(self) -> None:
        if self.reading and len(self.spool):
            self.words.clear()
        self.reading = False

    def flush(self) -> None:
        self.spool.append(cython.cast(cython.p_char, self.words.data())[: 8 * self.words.size()])
        self.words.clear()

    def select(
        self, roots: cython.pointer[cython.const[int64_t]], count: cython.size_t
    ) -> cython.int:
        """Mark all steps that these rest on. Recording must pause until `resume`."""
        if len(self.spool):
            self.flush()
        self.reading = True
        self.needed.clear()
        self.needed.resize(self.last_id // 64 + 1)
        for index in range(count):
            need(self, roots[index])
        self.current_id = self.last_id
        for chunk in reversed(range(max(len(self.spool), 1))):
            self.load_chunk(chunk)
            end = self.words.size()
            while end:
                end -= self.words[end - 1]
                header = cython.cast(cython.pointer[Record], cython.address(self.words[end]))
                if header.kind == DERIVED and is_needed(self, self.current_id):
                    for place in range(header.count):
                        need(self, payload_in(header)[place])
                self.current_id -= payload_in(header)[0] if header.kind == GAP else 1
        return 0

    def advance(self) -> cython.pointer[Record]:
        """The next record that was not dropped, needed or not; its id is `current_id`."""
        while True:
            while self.offset == self.words.size():
                if self.chunk + 1 >= len(self.spool):
                    return cython.NULL
                self.load_chunk(self.chunk + 1)
            header = cython.cast(cython.pointer[Record], cython.address(self.words[self.offset]))
            self.offset = payload_in(header) + header.count + 1 - self.words.data()
            if header.kind != GAP:
                break
            self.current_id += payload_in(header)[0]
        self.current_id += 1
        PyErr_CheckSignals()
        return header

    def rewind(self) -> cython.int:
        """Go back to before the first record, where `select` ends. The marks stay."""
        self.current_id = self.inputs
        return self.load_chunk(0)

    def load_chunk(self, index: cython.Py_ssize_t) -> cython.int:
        if len(self.spool):  # otherwise the only chunk has never left memory
            chunk: bytes = self.spool[index]
            self.words.resize(len(chunk) // 8)
            memcpy(self.words.data(), cython.cast(cython.p_char, chunk), len(chunk))
        self.chunk = index
        self.offset = 0
        return PyErr_CheckSignals()


def derive(
    t: Tracer,
    literals: cython.p_const_int,
    size: cython.size_t,
    antecedents: cython.pointer[cython.const[int64_t]],
    count: cython.size_t,
) -> int64_t:
    """A reduction, or a chain of resolutions."""
    return record(t, DERIVED, literals, size, antecedents, count)


def ordinary_cube(
    t: Tracer, items: cython.pointer[cython.const[Item]], count: cython.size_t
) -> int64_t:
    """A cube that satisfies every clause, given as assumptions."""
    if t.recording:
        t.packer.pack(items, count)
    return record(t, ORDINARY_CUBE, cython.NULL, 0, t.packer.packed.data(), t.packer.packed.size())


def generalized_cube(
    t: Tracer,
    literals: cython.p_const_int,
    size: cython.size_t,
    items: cython.pointer[cython.const[Item]],
    count: cython.size_t,
) -> int64_t:
    if t.recording:
        t.packer.pack(items, count)
    packed = cython.address(t.packer.packed)
    return record(t, GENERALIZED_CUBE, literals, size, packed.data(), packed.size())


def record(
    t: Tracer,
    kind: cython.int,
    literals: cython.p_const_int,
    size: cython.size_t,
    payload: cython.p_const_void,
    count: cython.size_t,
) -> int64_t:
    if not t.bases.empty():
        basis: cython.int = -t.call
        for index in range(count if kind == DERIVED else 0):
            basis = max(basis, t.bases[cython.cast(cython.pointer[int64_t], payload)[index]])
        t.bases.resize(t.last_id + 2)
        t.bases[t.last_id + 1] = basis
    if not t.recording:
        t.last_id += 1
        return t.last_id
    if t.words.size() > t.chunk_words:
        with cython.gil:
            t.flush()
    start = t.words.size()
    length = 3 + (size + 1) // 2 + count
    t.words.resize(start + length)
    t.last_id += 1
    header = cython.cast(cython.pointer[Record], cython.address(t.words[start]))
    header[0] = Record(kind, size, count)
    if size:
        memcpy(literals_in(header), literals, 4 * size)
    if count:
        memcpy(payload_in(header), payload, 8 * count)
    t.words[start + length - 1] = length
    return t.last_id
