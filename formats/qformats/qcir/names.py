"""Numbers the names of a circuit from 1. names.pxd explains the fields."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.string import memcmp
from cython.cimports.qformats.qcir.names import Entry

MULTIPLIER = cython.declare(uint64_t, 0x5851F42D4C957F2D)
SHORT = cython.declare(cython.size_t, 8)  # so many bytes fit in a key


class Names:
    def __cinit__(self) -> None:
        self.entries.resize(1)
        self.buckets.resize(64)
        self.starts.resize(2)

    def find_or_add(self, text: cython.p_const_char, size: cython.size_t) -> cython.int:
        key: uint64_t = key_of(text, size)
        name: cython.int = self.buckets[bucket_of(key) & (self.buckets.size() - 1)]
        while name:
            if self.entries[name].key == key and (size <= SHORT or self.has_text(name, text, size)):
                return name
            name = self.entries[name].next
        if 2 * self.entries.size() > self.buckets.size():
            self.grow()
        name = self.entries.size()
        self.entries.push_back(Entry(key, 0, self.add_text(text, size) if size > SHORT else 0))
        self.enter(name)
        return name

    def add(self, text: cython.p_const_char, size: cython.size_t) -> cython.int:
        self.entries.push_back(Entry(0, 0, self.add_text(text, size) if size else 0))
        return self.entries.size() - 1

    def spelling(self, name: cython.int) -> str:
        entry: Entry = self.entries[name]
        if entry.spelled:
            end: cython.size_t = self.starts[entry.spelled + 1]
            return self.texts.data()[self.starts[entry.spelled] : end].decode("utf-8")
        short = cython.declare(cython.char[8])
        start: cython.size_t = SHORT
        while entry.key:
            start -= 1
            short[start] = entry.key & 0xFF
            entry.key >>= 8
        return short[start:SHORT].decode("utf-8")

    def add_text(self, text: cython.p_const_char, size: cython.size_t) -> cython.int:
        self.texts.insert(self.texts.end(), text, text + size)
        self.starts.push_back(self.texts.size())
        return self.starts.size() - 2

    def has_text(
        self, name: cython.int, text: cython.p_const_char, size: cython.size_t
    ) -> cython.bint:
        start: cython.size_t = self.starts[self.entries[name].spelled]
        end: cython.size_t = self.starts[self.entries[name].spelled + 1]
        return end - start == size and not memcmp(self.texts.data() + start, text, size)

    def enter(self, name: cython.int) -> cython.void:
        bucket: cython.size_t = bucket_of(self.entries[name].key) & (self.buckets.size() - 1)
        self.entries[name].next = self.buckets[bucket]
        self.buckets[bucket] = name

    def grow(self) -> cython.int:
        name: cython.size_t
        count: cython.size_t = 2 * self.buckets.size()
        self.buckets.clear()
        self.buckets.resize(count)
        for name in range(self.entries.size()):
            if not name & 0xFFFF:
                PyErr_CheckSignals()
            if self.entries[name].key:
                self.enter(name)
        return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def key_of(text: cython.p_const_char, size: cython.size_t) -> uint64_t:
    """A long name's key is a hash, a zero byte, which no name holds, and its last two bytes."""
    at: cython.size_t
    key: uint64_t = 0
    if size > SHORT:
        for at in range(size - 2):
            key = (key ^ cython.cast(cython.uchar, text[at])) * MULTIPLIER
        key = (scattered(key) | 1) << 8
    for at in range(size - 2 if size > SHORT else 0, size):
        key = key << 8 | cython.cast(cython.uchar, text[at])
    return key


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def bucket_of(key: uint64_t) -> uint64_t:
    """Names that differ only in their last two digits are neighbours, which suits the cache."""
    return scattered(key >> 16) + 10 * (key >> 8 & 0xFF) + (key & 0xFF)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def scattered(key: uint64_t) -> uint64_t:
    key = (key ^ key >> 32) * MULTIPLIER
    key = (key ^ key >> 32) * MULTIPLIER
    return key ^ key >> 32


def is_visible(character: cython.int) -> cython.bint:
    return not (
        character <= 0x20
        or 0x7F <= character <= 0xA0
        or 0x2000 <= character <= 0x200B
        or 0x2028 <= character <= 0x202F
        or 0x205F <= character <= 0x206F
        or character in (0x061C, 0x1680, 0x200E, 0x200F, 0x3000, 0xFEFF, 0xFFFD)
    )
