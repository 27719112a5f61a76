# cython: infer_types=True
"""Drops the recorded steps that nothing live rests on.

A run of dropped steps leaves one gap record, so the other steps keep their ids. Steps without
antecedents that are no cubes always stay, since their clients know them by counting.
"""

from collections.abc import Callable, Iterable, Iterator

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item, Packer, Unpacker
from cython.cimports.qsolve.proof.tracer import (
    DERIVED,
    GAP,
    Record,
    Tracer,
    is_needed,
    literals_in,
    payload_in,
)


def prune(t: Tracer, live_steps: Callable[[], Iterable[int]]) -> None:
    """For an engine to call between turns. The live steps are all that a later one may cite.

    Unless the spool has grown enough, this does nothing, and they are not asked for.
    """
    if not (t.recording and t.spool.is_crowded):
        return
    roots = cython.declare(vector[int64_t])
    for step in live_steps():
        roots.push_back(step)
    t.select(roots.data(), roots.size())
    t.spool.replace(Sieve(t).chunks())
    t.words.clear()
    t.reading = False


@cython.final
@cython.cclass
class Sieve:
    """Reads a tracer's records, and makes new chunks of the needed ones."""

    tracer: Tracer
    words: vector[int64_t]
    last_id: int64_t  # of the last record that was kept
    unpacker: Unpacker

    def __init__(self, t: Tracer) -> None:
        self.tracer = t
        self.last_id = t.inputs
        self.unpacker = Unpacker()
        t.packer = Packer()  # each certificate is packed again, against the last one that stays

    def chunks(self) -> Iterator[tuple[bytes, int]]:
        """Each new chunk, with the number of old ones that will not be read again."""
        while self.fill():
            yield self.take(), self.tracer.chunk + 1
        self.skip_to(self.tracer.last_id)
        yield self.take(), len(self.tracer.spool)

    @cython.cfunc
    def fill(self) -> cython.int:
        """Returns whether it has stopped at a full chunk, and not at the end."""
        t, items = self.tracer, cython.address(self.unpacker.items)
        while (header := t.advance()) != cython.NULL:
            if header.kind != DERIVED:
                packed = cython.cast(cython.pointer[Item], payload_in(header))
                self.unpacker.unpack(packed, header.count)
            if not is_needed(t, t.current_id) and (header.kind != DERIVED or header.count):
                continue
            self.skip_to(t.current_id - 1)
            self.last_id = t.current_id
            if header.kind == DERIVED:
                self.append(header[0], literals_in(header), payload_in(header))
            else:
                t.packer.pack(items.data(), items.size())
                repacked = Record(header.kind, header.size, t.packer.packed.size())
                self.append(repacked, literals_in(header), t.packer.packed.data())
            if self.words.size() > t.chunk_words:
                return True
        return False

    @cython.cfunc
    def skip_to(self, last_id: int64_t) -> cython.int:
        skipped: int64_t = last_id - self.last_id
        if skipped:
            self.append(Record(GAP, 0, 1), cython.NULL, cython.address(skipped))
        return 0

    @cython.cfunc
    def append(
        self, record: Record, literals: cython.p_const_int, payload: cython.p_const_void
    ) -> cython.int:
        start = self.words.size()
        length: int64_t = 3 + (record.size + 1) // 2 + record.count
        self.words.resize(start + length)
        header = cython.cast(cython.pointer[Record], cython.address(self.words[start]))
        header[0] = record
        if record.size:
            memcpy(literals_in(header), literals, 4 * record.size)
        if record.count:
            memcpy(payload_in(header), payload, 8 * record.count)
        self.words[start + length - 1] = length
        return 0

    @cython.cfunc
    def take(self) -> bytes:
        chunk: bytes = cython.cast(cython.p_char, self.words.data())[: 8 * self.words.size()]
        self.words.clear()
        return chunk
