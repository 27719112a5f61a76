"""Writes traces, as text or in binary."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item, Packer
from cython.cimports.qformats.formula import Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import IO

__all__ = ["TraceWriter"]

BUFFER_SIZE = cython.declare(cython.size_t, 1 << 16)
NUMBER_WIDTH = cython.declare(cython.size_t, 24)  # room for any number, with a letter and blanks

# "0000", "0001" and so on to "9999", without gaps.
digit_groups = cython.declare(cython.char[40000])


@cython.cfunc
@cython.exceptval(check=False)
def fill_digit_groups() -> cython.void:
    number: cython.int
    for number in range(10000):
        digit_groups[4 * number] = ord("0") + number // 1000
        digit_groups[4 * number + 1] = ord("0") + number // 100 % 10
        digit_groups[4 * number + 2] = ord("0") + number // 10 % 10
        digit_groups[4 * number + 3] = ord("0") + number % 10


fill_digit_groups()

# Each put_ function writes at `out` and returns the position after what it wrote.


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def put_digits(out: cython.p_char, number: uint64_t) -> cython.p_char:
    """Write in decimal, four digits at a time; up to three bytes past the end are overwritten."""
    if number >= 10000:
        out = put_digits(out, number // 10000)
        memcpy(out, digit_groups + 4 * (number % 10000), 4)
        return out + 4
    zeros: cython.int = (number < 10) + (number < 100) + (number < 1000)
    memcpy(out, digit_groups + 4 * number + zeros, 4)
    return out + 4 - zeros


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def put_number(out: cython.p_char, number: uint64_t, binary: cython.bint) -> cython.p_char:
    if binary:
        while number >= 0x80:
            out[0] = 0x80 | (number & 0x7F)
            out += 1
            number >>= 7
        out[0] = number
    else:
        out = put_digits(out, number)
        out[0] = ord(" ")
    return out + 1


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def put_pair(out: cython.p_char, first: cython.char, second: cython.char) -> cython.p_char:
    out[0] = first
    out[1] = second
    return out + 2


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def binary_literal(formula: Formula, code: cython.int) -> uint64_t:
    return 2 * cython.cast(uint64_t, formula.names[code >> 1]) + (code & 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def put_text_literal(out: cython.p_char, formula: Formula, code: cython.int) -> cython.p_char:
    out[0] = ord("-")
    return put_number(out + (code & 1), formula.names[code >> 1], False)


@cython.cfunc
@cython.exceptval(check=False)
def put_signed(
    out: cython.p_char, numbers: cython.p_const_int, size: cython.size_t, binary: cython.bint
) -> cython.p_char:
    at: cython.size_t
    for at in range(size):
        number: int64_t = numbers[at]
        magnitude: uint64_t = -number if number < 0 else number
        if binary:
            out = put_number(out, 2 * magnitude + (number < 0), True)
        else:
            out[0] = ord("-")
            out = put_number(out + (number < 0), magnitude, False)
    return out


class TraceWriter:
    """Writes the trace of `formula` to a binary stream, starting with its header and prefix.

    A DQBF's prefix is left out, as no trace has to state one.

    Nothing is checked, and the output is buffered until `finish`.

    >>> import io
    >>> from qformats.formula import Formula
    >>> stream = io.BytesIO()
    >>> writer = TraceWriter(stream, Formula([("a", [7])], [[7]]))
    >>> writer.write_step(1, [7])
    >>> writer.write_step(2, [], [1])
    >>> writer.finish(False)
    >>> stream.getvalue().decode().splitlines()
    ['p qrp 7 1', 'a 7 0', '1 7 0 0', '2 0 1 0', 'r UNSAT']
    """

    def __init__(self, stream: IO[bytes], formula: Formula, binary: cython.bint = False) -> None:
        if formula is None:
            raise TypeError("a trace needs a formula")
        self.stream = stream
        self.formula = formula
        self.binary = binary
        self.packer = Packer()
        self.buffer.resize(BUFFER_SIZE)
        self.used = 0
        counts = f"{formula.largest_variable} {formula.clause_count}"
        stream.write((f"p bqrp {counts}\0" if binary else f"p qrp {counts}\n").encode())
        if not formula.is_dqbf:
            self.put_prefix(formula)

    def write_step(
        self, id: int64_t, literals: Iterable[int], antecedents: Iterable[int] = ()
    ) -> None:
        """Write a step whose literals are given as in the formula's file."""
        codes: vector[cython.int] = [self.code_of(literal) for literal in literals]
        cited: vector[int64_t] = antecedents
        self.step(id, codes.data(), codes.size(), cited.data(), cited.size())

    def write_generalized_cube(
        self, id: int64_t, literals: Iterable[int], items: Iterable[tuple[int, int]]
    ) -> None:
        """Write a `g` step. The item (0, lit) assumes lit; (N, lit) removes clause N on lit."""
        codes: vector[cython.int] = [self.code_of(literal) for literal in literals]
        given = cython.declare(vector[Item])
        for clause, literal in items:
            if not 0 <= clause <= self.formula.clause_count:
                raise ValueError(f"the formula has no clause {clause}")
            given.push_back(Item(clause, self.code_of(literal)))
        self.generalized_cube(id, codes.data(), codes.size(), given.data(), given.size())

    def write_rewrite(self, letter: str, numbers: Iterable[int], hints: Iterable[int] = ()) -> None:
        """Write a step of the rewrite section, which comes before all other steps."""
        given: vector[cython.int] = numbers
        cited: vector[cython.int] = hints
        self.rewrite(ord(letter), given.data(), given.size(), cited.data(), cited.size())

    def continue_with(self, formula: Formula) -> None:
        """Take the literals of later steps as those of `formula`, the result of the rewrites."""
        if formula is None:
            raise TypeError("a trace needs a formula")
        self.formula = formula

    def finish(self, answer: bool | None) -> None:
        """Write the result line for a true, false or undecided formula, and flush the stream."""
        self.drain()
        result = b"r UNKNOWN\n" if answer is None else b"r SAT\n" if answer else b"r UNSAT\n"
        self.stream.write((b"\0" if self.binary else b"") + result)
        self.stream.flush()

    def step(
        self,
        id: int64_t,
        literals: cython.p_const_int,
        size: cython.size_t,
        antecedents: cython.pointer[cython.const[int64_t]],
        count: cython.size_t,
    ) -> cython.int:
        at: cython.size_t
        out: cython.p_char = self.put_head(self.reserve(size + count + 3), id, literals, size)
        for at in range(count):
            out = put_number(out, antecedents[at], self.binary)
        self.end_line(out)
        return 0

    def generalized_cube(
        self,
        id: int64_t,
        literals: cython.p_const_int,
        size: cython.size_t,
        items: cython.pointer[cython.const[Item]],
        count: cython.size_t,
    ) -> cython.int:
        self.packer.pack(items, count)
        out: cython.p_char = self.reserve(size + 2 * self.packer.packed.size() + 4)
        out = self.put_head(out, id, literals, size)
        # The binary marker is a zero spelled in two bytes, which no antecedent can be.
        out = put_pair(out, -0x80, 0) if self.binary else put_pair(out, ord("g"), ord(" "))
        for item in self.packer.packed:
            out = self.put_binary_item(out, item) if self.binary else self.put_text_item(out, item)
        self.end_line(out)
        return 0

    def rewrite(
        self,
        letter: cython.char,
        numbers: cython.p_const_int,
        size: cython.size_t,
        hints: cython.p_const_int,
        count: cython.size_t,
    ) -> cython.int:
        out: cython.p_char = self.reserve(size + count + 3)
        out = put_pair(out, 0, letter) if self.binary else put_pair(out, letter, ord(" "))
        out = put_number(put_signed(out, numbers, size, self.binary), 0, self.binary)
        self.end_line(put_signed(out, hints, count, self.binary))
        return 0

    def put_prefix(self, formula: Formula) -> cython.int:
        index: cython.size_t
        level: cython.size_t
        blocks = cython.declare(vector[vector[cython.int]])
        blocks.resize(formula.universal_level.size())
        for index in range(1, formula.names.size()):
            blocks[formula.levels[index]].push_back(formula.names[index])
        for level in range(1, blocks.size()):
            quantifier: cython.char = ord("a") if formula.universal_level[level] else ord("e")
            self.put_block(quantifier, blocks[level].data(), blocks[level].size())
        return 0

    def put_block(
        self, quantifier: cython.char, names: cython.p_const_int, size: cython.size_t
    ) -> cython.int:
        at: cython.size_t
        out: cython.p_char = self.reserve(size + 2)
        out = put_pair(out, 0, quantifier) if self.binary else put_pair(out, quantifier, ord(" "))
        for at in range(size):
            out = put_number(out, names[at], self.binary)
        self.end_line(out)
        return 0

    def put_head(
        self, out: cython.p_char, id: int64_t, literals: cython.p_const_int, size: cython.size_t
    ) -> cython.p_char:
        """Write a step's id, its literals and the 0 after them."""
        at: cython.size_t
        formula: Formula = self.formula
        out = put_number(out, id, self.binary)
        if self.binary:
            for at in range(size):
                out = put_number(out, binary_literal(formula, literals[at]), True)
        else:
            for at in range(size):
                out = put_text_literal(out, formula, literals[at])
        return put_number(out, 0, self.binary)

    def put_text_item(self, out: cython.p_char, item: Item) -> cython.p_char:
        if item.clause < 0:
            out = put_number(put_pair(out, ord("k"), ord(" ")), -item.clause, False)
            return put_number(out, item.literal, False)
        if item.clause > 0:
            out = put_number(put_pair(out, ord("b"), ord(" ")), item.clause, False)
        return put_text_literal(out, self.formula, item.literal)

    def put_binary_item(self, out: cython.p_char, item: Item) -> cython.p_char:
        if item.clause < 0:
            out = put_number(put_number(out, 1, True), -item.clause, True)
            return put_number(out, item.literal, True)
        if item.clause > 0:
            out = put_number(out, 2 * cython.cast(uint64_t, item.clause) + 1, True)
            return put_number(out, binary_literal(self.formula, item.literal), True)
        return put_number(out, 2 * binary_literal(self.formula, item.literal), True)

    def end_line(self, out: cython.p_char) -> cython.void:
        """Write the closing 0, and keep all that was written since `reserve`."""
        out = put_number(out, 0, True) if self.binary else put_pair(out, ord("0"), ord("\n"))
        self.used = out - self.buffer.data()

    def reserve(self, numbers: cython.size_t) -> cython.p_char:
        """Make room for that many numbers, and say where it begins."""
        if self.used + numbers * NUMBER_WIDTH > self.buffer.size():
            self.drain()
            if numbers * NUMBER_WIDTH > self.buffer.size():
                self.buffer.resize(numbers * NUMBER_WIDTH)
        return self.buffer.data() + self.used

    def drain(self) -> cython.int:
        PyErr_CheckSignals()
        if self.used:
            self.stream.write(self.buffer.data()[: self.used])
            self.used = 0
        return 0

    def code_of(self, literal: cython.longlong) -> cython.int:
        code: cython.int = self.formula.code_of(literal)
        if not code:
            raise ValueError(f"the formula has no literal {literal}")
        return code
