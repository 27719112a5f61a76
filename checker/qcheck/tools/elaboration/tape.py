"""The elaborated proof as bytes. checker/verified/driver/steps.ml reads them, and lists the steps.

A step is a letter and numbers, in groups of 7 bits as in a binary trace. A list starts with its
length. A literal is twice its variable's name, plus 1 if it is negative.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

_FULL = cython.declare(cython.size_t, 1 << 16)


class Tape:
    def __init__(self, stream: IO[bytes], formula: Formula, answer: bool) -> None:
        self.stream = stream
        stream.write(b"p elaborated SAT\n" if answer else b"p elaborated UNSAT\n")
        if formula.is_dqbf:
            self.begin(ord("D"))
        else:
            self.levels(ord("Q"), formula, cython.NULL)

    def __enter__(self) -> Tape:
        return self

    def __exit__(self, *_: object) -> None:
        self.flush()

    def restate_levels(self, formula: Formula) -> None:
        if not formula.is_dqbf:
            self.levels(ord("m"), formula, cython.NULL)

    def renumber(self) -> None:
        self.begin(ord("N"))

    def split(self, letter: str, named: int) -> None:
        self.begin(ord(letter))
        self.literal(named)

    def halve(self, first: Formula) -> None:
        self.begin(ord("h"))
        self.numbers(first.names.data() + 1, first.names.size() - 1)

    def begin(self, letter: cython.char) -> cython.int:
        if self.pending.size() > _FULL:
            PyErr_CheckSignals()
            self.flush()
        self.pending.push_back(letter)

    def number(self, value: uint64_t) -> cython.int:
        while value >= 0x80:
            self.pending.push_back(0x80 | (value & 0x7F))
            value >>= 7
        self.pending.push_back(value)

    def literal(self, named: cython.int) -> cython.int:
        self.number(2 * cython.cast(uint64_t, abs(named)) + (named < 0))

    def clause(
        self, formula: Formula, codes: cython.p_const_int, size: cython.size_t, sign: cython.int
    ) -> cython.int:
        at: cython.size_t
        self.number(size)
        for at in range(size):
            self.literal(formula.literal_of(codes[at] ^ sign))

    def numbers(self, values: cython.p_const_int, count: cython.size_t) -> cython.int:
        at: cython.size_t
        self.number(count)
        for at in range(count):
            self.number(values[at])

    def levels(
        self, letter: cython.char, formula: Formula, earlier: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        index: cython.size_t
        order = cython.declare(vector[pair[uint64_t, uint64_t]])
        for index in range(1, formula.names.size()):
            if formula.levels[index]:
                before: uint64_t = earlier[0][index] if earlier else 0
                order.push_back(
                    pair[uint64_t, uint64_t](before << 32 | formula.levels[index], index)
                )
        sort(order.begin(), order.end())
        self.begin(letter)
        self.number(formula.universal_level.size() > 1 and formula.universal_level[1])
        self.number(order.size())
        for entry in order:
            self.number(formula.names[entry.second])
            self.number(formula.levels[entry.second])

    def flush(self) -> cython.int:
        if not self.pending.empty():
            self.stream.write(self.pending.data()[: self.pending.size()])
        self.pending.clear()
