"""A trace in memory: its prefix, its steps and its claimed answer, none of them checked.

Only the result line says which steps matter, so all of them are kept. Each is one record of
variable-length numbers, which takes about half the room of its text:

    kind, place, count, literals..., count, antecedents..., count, (clause, literal)...
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.mem import PyMem_RawFree, PyMem_RawRealloc
from cython.cimports.libc.stdint import int64_t, uint64_t

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qformats.trace import CLAUSE, CUBE, GENERALIZED

# id, kind ("", "g", "clause" or "cube"), literals, antecedents, packed certificate items
StepData = tuple[int, str, list[int], list[int], list[tuple[int, int]]]


class Step:
    """One step, unpacked; trace.pxd explains the fields."""


class Trace:
    """What `read_trace` returns. Its length is the number of steps."""

    def __cinit__(self) -> None:
        self.records = cython.NULL
        self.used = self.capacity = 0

    def __dealloc__(self) -> None:
        PyMem_RawFree(self.records)

    def __len__(self) -> int:
        return self.ids.size()

    def append(self, step: Step) -> cython.int:
        room: cython.size_t = 64 + 10 * (
            step.literals.size() + step.antecedents.size() + step.items.size()
        )
        if self.used + room > self.capacity:
            capacity: cython.size_t = self.used + self.used // 4 + room
            grown: cython.p_void = PyMem_RawRealloc(self.records, capacity)
            if grown == cython.NULL:
                raise MemoryError
            self.records = cython.cast(cython.p_uchar, grown)
            self.capacity = capacity

        cursor: cython.p_uchar = self.records + self.used
        cursor = _put(_put(cursor, step.kind), step.place)
        cursor = _put(cursor, step.literals.size())
        for literal in step.literals:
            cursor = _put_signed(cursor, literal)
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
        step.literals.resize(_get(at))
        for position in range(step.literals.size()):
            step.literals[position] = _get_signed(at)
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
