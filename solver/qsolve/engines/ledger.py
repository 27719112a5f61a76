# cython: infer_types=True
"""Writes derived clauses as rewrites, for either answer.

A refutation adds each clause with its hints. A proof of truth is a derivation of the formula from
nothing, played backwards: adding is free there, so it adds all clauses without hints, and then
forgets them from the last to the first, each with the hints that derived it.
"""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.limits import MAX_CLAUSES
from cython.cimports.qformats.trace_writer import TraceWriter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.engines.protocol import Task

CHUNK_NUMBERS = cython.declare(cython.size_t, 1 << 18)  # a megabyte of hints for each write


class Ledger:
    def __init__(self, task: Task, writer: TraceWriter, is_reversed: bool) -> None:
        self.writer = writer
        self.is_reversed = is_reversed
        self.is_dqbf = task.form.formula.is_dqbf
        numbers, self.last_number, self.fresh_names = task.form.numbering()
        for number in numbers:
            self.numbers.push_back(number)
        self.spool = task.new_spool() if is_reversed else None

    def declare(self, level: cython.int) -> cython.int:
        name: cython.int = next(self.fresh_names)
        self.write(ord("n"), name, level)
        return name

    def declare_dependent(self, universals: cython.pointer[vector[cython.int]]) -> cython.int:
        self.draft.clear()
        self.draft.push_back(next(self.fresh_names))
        self.draft.insert(self.draft.end(), universals.begin(), universals.end())
        self.written += 1
        self.writer.rewrite(ord("v"), self.draft.data(), self.draft.size(), cython.NULL, 0)
        return self.draft[0]

    def define_copy(
        self, copy: cython.int, original: cython.int, cube: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        self.draft.clear()
        self.draft.push_back(copy)
        for literal in cube[0]:
            self.draft.push_back(abs(literal))
        self.written += 1
        self.writer.rewrite(ord("v"), self.draft.data(), self.draft.size(), cython.NULL, 0)
        for at in range(cube.size()):
            self.draft[at + 1] = -cube[0][at]
        self.draft.push_back(-original)
        for _ in range(2):
            self.add(self.draft.data(), self.draft.size(), self.hints.size())
            self.draft[0], self.draft[cube.size() + 1] = -copy, original
        for literal in cube[0]:
            self.write(ord("i"), -literal, copy)
        return 0

    def cite(self, number: cython.int) -> cython.int:
        if number:
            self.hints.push_back(number)
        return 0

    def add(
        self, literals: cython.p_const_int, size: cython.size_t, base: cython.size_t
    ) -> cython.int:
        if self.last_number >= MAX_CLAUSES - 1:
            raise MemoryError
        self.last_number += 1
        self.written += 1
        count: cython.size_t = self.hints.size() - base
        if self.is_reversed:
            self.writer.rewrite(ord("l"), literals, size, cython.NULL, 0)
            self.forget_later(self.last_number, 0 if count else literals[0], base)
        else:
            self.writer.rewrite(ord("l"), literals, size, self.hints.data() + base, count)
            self.hints.resize(base)
        return self.last_number

    def forget_later(
        self, number: cython.int, pivot: cython.int, base: cython.size_t
    ) -> cython.int:
        if self.pending.size() >= CHUNK_NUMBERS and self.spool is not None:
            data = cython.cast(cython.p_char, self.pending.data())
            self.spool.append(data[: self.pending.size() * cython.sizeof(cython.int)])
            self.pending.clear()
        for at in range(base, self.hints.size()):
            self.pending.push_back(self.hints[at])
        self.pending.push_back(self.hints.size() - base)
        self.pending.push_back(number)
        self.pending.push_back(pivot)
        self.hints.resize(base)
        return 0

    def forget_pending(self) -> cython.int:
        end: cython.size_t = self.pending.size()
        while end:
            tail: cython.p_int = self.pending.data() + end - 3
            count: cython.int = tail[0]
            self.writer.rewrite(ord("f"), tail + 1, 1 + (tail[2] != 0), tail - count, count)
            self.written += 1
            end -= 3 + count
        return 0

    def write(self, letter: cython.char, first: cython.int, second: cython.int) -> cython.int:
        numbers = cython.declare(cython.int[2])
        numbers[0], numbers[1] = first, second
        self.written += 1
        return self.writer.rewrite(letter, numbers, 2, cython.NULL, 0)

    def finish(self, empty_clause: cython.int) -> int64_t:
        """The formula now has that clause, or else none. Returns the number of steps.

        The last step needs a QBF, which a DQBF is once it has no other clause.
        """
        number: cython.int
        for number in range(1, self.last_number + 1 if self.is_dqbf and empty_clause else 0):
            if number != empty_clause:
                self.writer.rewrite(ord("f"), cython.address(number), 1, cython.NULL, 0)
                self.written += 1
        self.forget_pending()
        for index in reversed(range(0 if self.spool is None else len(self.spool))):
            chunk: bytes = self.spool[index]
            self.pending.resize(len(chunk) // cython.sizeof(cython.int))
            memcpy(self.pending.data(), cython.cast(cython.p_char, chunk), len(chunk))
            self.forget_pending()
        self.writer.step(1, cython.NULL, 0, cython.NULL, 0)
        return self.written + 1
