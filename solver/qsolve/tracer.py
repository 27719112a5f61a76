# cython: infer_types=True
"""Records every derivation of the search, and writes those that the answer rests on.

Which steps matter is known only at the end, so they are kept as compact records, on disk once they
outgrow one chunk. A backward pass marks the needed ones and a forward pass writes them. The search
never reads anything back, so tracing cannot change it.
"""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item, Packer, Unpacker
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace_writer import TraceWriter
from cython.cimports.qsolve.tracer import (
    DERIVED,
    GENERALIZED_CUBE,
    ORDINARY_CUBE,
    Record,
    is_needed,
    literals_in,
    need,
    payload_in,
)

from qsolve.spool import Spool


@cython.cclass
class Tracer:
    """Without a spool it only hands out ids."""

    def __init__(self, formula: Formula, spool: Spool | None) -> None:
        self.recording = spool is not None
        self.last_id = formula.tautology.size()
        self.packer = Packer()
        self.spool = spool
        if spool is not None:
            self.chunk_words = spool.chunk_bytes // 8

    def write(
        self, writer: TraceWriter, formula: Formula, answer: cython.bint, last_step: int64_t
    ) -> int:
        """Write the steps that `last_step` rests on, and return their number."""
        chunks = len(self.spool)
        if chunks:
            self.flush()
        self.needed.assign(self.last_id // 64 + 1, 0)
        need(self, last_step)
        id: int64_t = self.last_id
        for index in reversed(range(chunks + 1)):
            self.load_chunk(index)
            self.mark_chunk(cython.address(id))

        written: int64_t = 0
        for clause in range(formula.tautology.size()):
            if is_needed(self, clause + 1):
                start = formula.starts[clause]
                size = formula.starts[clause + 1] - start
                writer.step(clause + 1, formula.literals.data() + start, size, cython.NULL, 0)
                written += 1
        unpacker = Unpacker()
        for index in range(chunks + 1):
            self.load_chunk(index)
            written += self.write_chunk(writer, unpacker, answer, cython.address(id))
        return written

    def flush(self) -> None:
        self.spool.append(cython.cast(cython.p_char, self.words.data())[: 8 * self.words.size()])
        self.words.clear()

    def load_chunk(self, index: cython.Py_ssize_t) -> cython.int:
        if len(self.spool):  # otherwise the only chunk has never left memory
            chunk: bytes = self.spool[index]
            self.words.resize(len(chunk) // 8)
            memcpy(self.words.data(), cython.cast(cython.p_char, chunk), len(chunk))
        return PyErr_CheckSignals()

    def mark_chunk(self, id: cython.pointer[int64_t]) -> cython.int:
        """Mark the antecedents of needed records, going back from the one with this id."""
        end = self.words.size()
        while end:
            end -= self.words[end - 1]
            header = cython.cast(cython.pointer[Record], cython.address(self.words[end]))
            if header.kind == DERIVED and is_needed(self, id[0]):
                for index in range(header.count):
                    need(self, payload_in(header)[index])
            id[0] -= 1
        return 0

    def write_chunk(
        self,
        writer: TraceWriter,
        unpacker: Unpacker,
        cubes: cython.bint,
        id: cython.pointer[int64_t],
    ) -> int64_t:
        """Write the needed records, which follow the one with this id."""
        literals: vector[cython.int]
        written: int64_t = 0
        start: cython.size_t = 0
        while start < self.words.size():
            header = cython.cast(cython.pointer[Record], cython.address(self.words[start]))
            payload = payload_in(header)
            start = payload + header.count + 1 - self.words.data()
            id[0] += 1
            if cubes and header.kind != DERIVED:
                unpacker.unpack(cython.cast(cython.pointer[Item], payload), header.count)
                PyErr_CheckSignals()
            if not is_needed(self, id[0]):
                continue
            written += 1
            literals.clear()
            for index in range(header.size):  # the search keeps cubes negated
                literals.push_back(literals_in(header)[index] ^ cubes)
            if header.kind == DERIVED:
                writer.step(id[0], literals.data(), literals.size(), payload, header.count)
            elif header.kind == GENERALIZED_CUBE:
                items = cython.address(unpacker.items)
                writer.generalized_cube(
                    id[0], literals.data(), literals.size(), items.data(), items.size()
                )
            else:
                for item in unpacker.items:
                    literals.push_back(item.literal)
                writer.step(id[0], literals.data(), literals.size(), cython.NULL, 0)
        return written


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
    t.packer.pack(items, count)
    return record(t, ORDINARY_CUBE, cython.NULL, 0, t.packer.packed.data(), t.packer.packed.size())


def generalized_cube(
    t: Tracer,
    literals: cython.p_const_int,
    size: cython.size_t,
    items: cython.pointer[cython.const[Item]],
    count: cython.size_t,
) -> int64_t:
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
    t.last_id += 1
    if not t.recording:
        return t.last_id
    if t.words.size() > t.chunk_words:
        with cython.gil:
            t.flush()
    start = t.words.size()
    length = 3 + (size + 1) // 2 + count
    t.words.resize(start + length)
    header = cython.cast(cython.pointer[Record], cython.address(t.words[start]))
    header[0] = Record(kind, size, count)
    if size:
        memcpy(literals_in(header), literals, 4 * size)
    if count:
        memcpy(payload_in(header), payload, 8 * count)
    t.words[start + length - 1] = length
    return t.last_id
