"""A trace in memory: its prefix, its steps and its claimed answer, none of them checked.

Only the result line says which steps matter, so all of them are kept. Each is one record of
variable-length numbers, which takes about half the room of its text:

    kind, place, count, literals..., count, antecedents..., count, (clause, literal)...
    letter, place, count, numbers..., count, hints...                     (for a rewrite)
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.mem import PyMem_RawFree, PyMem_RawRealloc
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.vector import vector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qformats.trace import CLAUSE, CUBE, GENERALIZED

# id, kind ("", "g", "clause" or "cube"), literals, antecedents, packed certificate items
StepData = tuple[int, str, list[int], list[int], list[tuple[int, int]]]
# letter, numbers, hints
RewriteData = tuple[str, list[int], list[int]]


class Step:
    """One step, unpacked; trace.pxd explains the fields."""


class Rewrite:
    """One step of the rewrite section, unpacked."""


class Trace:
    """What `read_trace` returns. Its length is the number of steps, without the rewrites."""

    def __cinit__(self) -> None:
        self.format = "qrp"
        self.answer = None
        self.binary = False
        self.rewrite_count = self.value_count = 0
        self.records = cython.NULL
        self.used = self.capacity = 0

    def __dealloc__(self) -> None:
        PyMem_RawFree(self.records)

    def __len__(self) -> int:
        return self.ids.size()

    def reserve(self, numbers: cython.size_t) -> cython.p_uchar:
        """Makes room for a record with that many numbers in its lists."""
        room: cython.size_t = 64 + 10 * numbers
        if self.used + room > self.capacity:
            capacity: cython.size_t = self.used + self.used // 4 + room
            grown: cython.p_void = PyMem_RawRealloc(self.records, capacity)
            if grown == cython.NULL:
                raise MemoryError
            self.records = cython.cast(cython.p_uchar, grown)
            self.capacity = capacity
        return self.records + self.used

    def append_rewrite(self, rewrite: Rewrite) -> cython.int:
        cursor: cython.p_uchar = self.reserve(rewrite.numbers.size() + rewrite.hints.size())
        cursor = _put(_put(cursor, rewrite.letter), rewrite.place)
        cursor = _put_list(cursor, cython.address(rewrite.numbers))
        self.used = _put_list(cursor, cython.address(rewrite.hints)) - self.records
        self.rewrite_count += 1

    def load_rewrite(self, offset: cython.size_t, rewrite: Rewrite) -> cython.Py_ssize_t:
        cursor: cython.p_const_uchar = self.records + offset
        at: cython.pp_const_uchar = cython.address(cursor)
        rewrite.letter = _get(at)
        rewrite.place = _get(at)
        _get_list(at, cython.address(rewrite.numbers))
        _get_list(at, cython.address(rewrite.hints))
        return cursor - self.records

    def append(self, step: Step) -> cython.int:
        size: cython.size_t = step.literals.size() + step.antecedents.size() + step.items.size()
        cursor: cython.p_uchar = _put(_put(self.reserve(size), step.kind), step.place)
        cursor = _put_list(cursor, cython.address(step.literals))
        cursor = _put(cursor, step.antecedents.size())
        for antecedent in step.antecedents:
            cursor = _put(cursor, antecedent)
        cursor = _put(cursor, step.items.size())
        for item in step.items:
            cursor = _put_signed(_put_signed(cursor, item.clause), item.literal)

        self.ids.push_back(step.id)
        self.offsets.push_back(self.used)
        self.used = cursor - self.records

    def kind_of(self, index: cython.size_t) -> cython.int:
        return self.records[self.offsets[index]]

    def load_literals(self, index: cython.size_t, step: Step) -> cython.p_const_uchar:
        """Fills in all but the antecedents and items, and returns where those begin."""
        cursor: cython.p_const_uchar = self.records + self.offsets[index]
        at: cython.pp_const_uchar = cython.address(cursor)
        step.id = self.ids[index]
        step.kind = _get(at)
        step.place = _get(at)
        _get_list(at, cython.address(step.literals))
        return cursor

    def load(self, index: cython.size_t, step: Step) -> cython.int:
        cursor: cython.p_const_uchar = self.load_literals(index, step)
        at: cython.pp_const_uchar = cython.address(cursor)
        step.antecedents.resize(_get(at))
        for position in range(step.antecedents.size()):
            step.antecedents[position] = _get(at)
        step.items.resize(_get(at))
        for position in range(step.items.size()):
            step.items[position].clause = _get_signed(at)
            step.items[position].literal = _get_signed(at)

    def find_earlier(self, id: int64_t, index: cython.size_t) -> cython.Py_ssize_t:
        """The index of step `id` if it stands before step number `index`, else -1."""
        # Ids ascend, so the step is no further back than the two ids differ.
        distance: int64_t = self.ids[index] - id
        if distance <= 0:
            return -1
        low: cython.size_t = index - min(index, cython.cast(cython.size_t, distance))
        high: cython.size_t = index
        while low < high and self.ids[low] != id:
            middle: cython.size_t = (low + high) // 2
            if self.ids[middle] < id:
                low = middle + 1
            else:
                high = middle
        return cython.cast(cython.Py_ssize_t, low) if self.ids[low] == id else -1

    def prefix(self) -> list[tuple[str, list[int]]]:
        """The blocks as the trace lists them."""
        return [
            (
                "a" if block.universal else "e",
                [self.variables[position] for position in range(block.start, block.end)],
            )
            for block in self.blocks
        ]

    def rewrites(self) -> list[RewriteData]:
        """The rewrite section as Python values."""
        rewrite: Rewrite = Rewrite()
        offset: cython.size_t = 0
        rewrites: list[RewriteData] = []
        for _ in range(self.rewrite_count):
            offset = self.load_rewrite(offset, rewrite)
            rewrites.append((chr(rewrite.letter), rewrite.numbers, rewrite.hints))
        return rewrites

    def step(self, index: int) -> StepData:
        """Step number `index`, from 0, as Python values."""
        if not 0 <= index < len(self):
            raise IndexError(index)
        step: Step = Step()
        self.load(index, step)
        kind = {GENERALIZED: "g", CLAUSE: "clause", CUBE: "cube"}.get(step.kind, "")
        items = [(item.clause, item.literal) for item in step.items]
        return step.id, kind, step.literals, step.antecedents, items


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _put(cursor: cython.p_uchar, number: uint64_t) -> cython.p_uchar:
    while number >= 128:
        cursor[0] = number & 127 | 128
        cursor += 1
        number >>= 7
    cursor[0] = number
    return cursor + 1


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _put_signed(cursor: cython.p_uchar, number: int64_t) -> cython.p_uchar:
    return _put(cursor, 2 * number ^ number >> 63)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _get(at: cython.pp_const_uchar) -> uint64_t:
    number: uint64_t = 0
    shift: cython.int = 0
    while True:
        byte: uint64_t = at[0][0]
        at[0] += 1
        number |= (byte & 127) << shift
        if byte < 128:
            return number
        shift += 7


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _get_signed(at: cython.pp_const_uchar) -> cython.int:
    number: int64_t = _get(at)
    return number >> 1 ^ -(number & 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _put_list(
    cursor: cython.p_uchar, numbers: cython.pointer[vector[cython.int]]
) -> cython.p_uchar:
    cursor = _put(cursor, numbers.size())
    for number in numbers[0]:
        cursor = _put_signed(cursor, number)
    return cursor


@cython.cfunc
@cython.inline
def _get_list(at: cython.pp_const_uchar, numbers: cython.pointer[vector[cython.int]]) -> cython.int:
    position: cython.size_t
    numbers.resize(_get(at))
    for position in range(numbers.size()):
        numbers[0][position] = _get_signed(at)
