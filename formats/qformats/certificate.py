"""The compact form of QBCE certificates: runs shared with the previous one become one item each.

certificate.pxd explains the items. From Python, an item is a pair (clause, literal).
"""

from __future__ import annotations

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memcmp, memcpy
from cython.cimports.libcpp.vector import vector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from cython.cimports.qformats.certificate import Item


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def key_of(item: Item) -> cython.size_t:
    """A number for what the item is about: even for a clause, odd for a variable."""
    return 2 * cython.cast(cython.size_t, item.clause) if item.clause else item.literal | 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def common_run(
    left: cython.pointer[cython.const[Item]],
    right: cython.pointer[cython.const[Item]],
    limit: cython.size_t,
) -> cython.size_t:
    """How many items agree from the start, `limit` at most."""
    length: cython.size_t = 0
    while length + 16 <= limit and not memcmp(
        left + length, right + length, 16 * cython.sizeof(Item)
    ):
        length += 16
    while length < limit and not memcmp(left + length, right + length, cython.sizeof(Item)):
        length += 1
    return length


class Packer:
    """Packs each certificate against the one before it, in linear time."""

    def __call__(self, items: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        given = cython.declare(vector[Item])
        for clause, literal in items:
            if clause < 0 or literal < 0:
                raise ValueError("only clause positions and literal codes can be packed")
            given.push_back(Item(clause, literal))
        self.pack(given.data(), given.size())
        return [(item.clause, item.literal) for item in self.packed]

    def pack(self, items: cython.pointer[cython.const[Item]], count: cython.size_t) -> cython.int:
        at: cython.size_t = 0
        self.packed.clear()
        while at < count:
            start: cython.size_t = self.find(items[at])
            limit: cython.size_t = min(count - at, self.previous.size() - start)
            length: cython.size_t = common_run(items + at, self.previous.data() + start, limit)
            if length > 1:
                self.packed.push_back(Item(-1 - cython.cast(cython.int, start), length))
                at += length
            else:
                self.packed.push_back(items[at])
                at += 1
        return self.remember(items, count)

    def find(self, item: Item) -> cython.size_t:
        """The only place where the previous certificate may hold the item; at most its length."""
        if key_of(item) >= self.positions.size():
            return self.previous.size()
        return min(cython.cast(cython.size_t, self.positions[key_of(item)]), self.previous.size())

    def remember(
        self, items: cython.pointer[cython.const[Item]], count: cython.size_t
    ) -> cython.int:
        """Make the items just packed the previous certificate, skipping runs that did not move."""
        at: cython.size_t = 0
        position: cython.size_t
        self.previous.resize(count)
        for item in self.packed:
            length: cython.size_t = item.literal if item.clause < 0 else 1
            if item.clause != -1 - cython.cast(cython.longlong, at):
                memcpy(self.previous.data() + at, items + at, length * cython.sizeof(Item))
                for position in range(at, at + length):
                    key: cython.size_t = key_of(items[position])
                    if key >= self.positions.size():
                        self.positions.resize(key + 1)
                    self.positions[key] = position
            at += length
        return 0


class Unpacker:
    """Undoes a Packer's work, trusting nothing in the packed items."""

    def __init__(self, max_length: cython.size_t = INT_MAX) -> None:
        self.max_length = max_length

    def __call__(self, packed: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        given = cython.declare(vector[Item])
        for clause, literal in packed:
            given.push_back(Item(clause, literal))
        self.unpack(given.data(), given.size())
        return [(item.clause, item.literal) for item in self.items]

    def unpack(
        self, packed: cython.pointer[cython.const[Item]], count: cython.size_t
    ) -> cython.int:
        at: cython.size_t
        self.spare.clear()
        for at in range(count):
            start: cython.longlong = -1 - cython.cast(cython.longlong, packed[at].clause)
            length: cython.longlong = packed[at].literal if start >= 0 else 1
            available: cython.longlong = self.items.size()
            if start >= 0 and not 0 < length <= available - start:
                with cython.gil:
                    raise ValueError(
                        f"'k {start + 1} {length}' is no run of the previous certificate, "
                        f"which has {available} items"
                    )
            if self.spare.size() + length > self.max_length:
                with cython.gil:
                    raise ValueError(f"the certificate has more than {self.max_length} items")
            if start >= 0:
                first: cython.pointer[Item] = self.items.data() + start
                self.spare.insert(self.spare.end(), first, first + length)
            else:
                self.spare.push_back(packed[at])
        self.items.swap(self.spare)
        return 0
