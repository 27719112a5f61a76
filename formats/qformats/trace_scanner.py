"""Cuts a trace into text tokens or binary numbers. trace_scanner.pxd explains the fields."""

# mypy: disable-error-code="attr-defined"

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.limits import MAX_NAME

from qformats.errors import FormatError

TYPE_CHECKING = False
if TYPE_CHECKING:
    import io

_WINDOW = cython.declare(cython.Py_ssize_t, 1 << 16)
_MAX_TOKEN = cython.declare(cython.Py_ssize_t, 32)  # longer than any token that can be valid
_MAX_DIGITS = cython.declare(cython.Py_ssize_t, 18)


class Scanner:
    def __init__(self, stream: io.BufferedReader, source: str) -> None:
        self.readinto = stream.readinto
        self.source = source
        self.window = bytearray(_WINDOW + 1)
        start: cython.p_uchar = self.window
        self.start = self.cursor = self.end = start
        self.line = self.token_line = 1

    def peek(self) -> cython.int:
        """The next byte, with a whole token's room behind it unless the stream ends sooner."""
        if self.end - self.cursor <= _MAX_TOKEN and not self.exhausted:
            self.refill()
        return self.cursor[0]

    def refill(self) -> cython.int:
        PyErr_CheckSignals()
        kept: cython.Py_ssize_t = self.end - self.cursor
        memmove(self.start, self.cursor, kept)
        self.passed += self.cursor - self.start
        # A buffered stream fills all the room it is given, unless it ends.
        count: cython.Py_ssize_t = self.readinto(memoryview(self.window)[kept:_WINDOW])
        self.exhausted = kept + count < _WINDOW
        self.cursor = self.start
        self.end = self.start + kept + count
        self.end[0] = 0

    def place(self) -> int64_t:
        return self.passed + (self.cursor - self.start) if self.binary else self.token_line

    def error(self, cause: str) -> FormatError:
        if self.binary:
            return FormatError(self.source, 0, f"at byte {self.place()}: {cause}")
        return FormatError(self.source, self.token_line, cause)

    def unexpected(self, wanted: str) -> FormatError:
        if self.cursor == self.end:
            return self.error(f"the trace is cut off: expected {wanted}")
        if self.binary:
            return self.error(f"expected {wanted}")
        return self.error(f"expected {wanted}, found {repr(self.word())[1:]}")

    def next_token(self) -> cython.int:
        """Skips blanks and comments, and returns the token's first byte, or 0 at the end."""
        while True:
            byte: cython.uchar = self.peek()
            if byte == ord(" "):
                self.cursor += 1
            elif byte == ord("c") or byte == ord("#"):
                self.skip_line()
            elif _is_blank(byte):
                self.line += byte == ord("\n") or (
                    byte == ord("\r") and self.cursor[1] != ord("\n")
                )
                self.cursor += 1
            else:
                if self.cursor != self.end:
                    self.token_line = self.line
                return byte

    def skip_line(self) -> cython.int:
        while self.peek() not in (ord("\n"), ord("\r")) and self.cursor != self.end:
            self.cursor += 1

    def skip_blanks_on_line(self) -> cython.int:
        while _is_blank(self.peek()) and self.cursor[0] not in b"\r\n":
            self.cursor += 1

    def skip_rest(self) -> cython.int:
        while not self.exhausted:
            self.cursor = self.end
            self.refill()
        self.cursor = self.end

    def ahead(self) -> bytes:
        """The bytes from the cursor on, as far as they have been read."""
        self.peek()
        return self.cursor[: self.end - self.cursor]

    def word(self) -> bytes:
        """The token at the cursor, cut short if it is too long to be valid."""
        size: cython.Py_ssize_t = 0
        while size < min(_MAX_TOKEN, self.end - self.cursor) and not _is_blank(self.cursor[size]):
            size += 1
        return self.cursor[:size]

    def take_word(self, wanted: bytes) -> cython.bint:
        """Takes the second word of `p qrp` and the like, where a `c` begins no comment."""
        self.skip_blanks_on_line()
        found: cython.bint = self.word() == wanted
        self.cursor += len(wanted) if found else 0
        return found

    def take_letter(self, letter: cython.uchar) -> cython.bint:
        found: cython.bint = self.next_token() == letter and self.ends_token(self.cursor + 1)
        self.cursor += found
        return found

    def ends_token(self, at: cython.p_uchar) -> cython.bint:
        return _is_blank(at[0]) or at == self.end

    def take_plain_literals(self, literals: cython.pointer[vector[cython.int]]) -> cython.int:
        """The bulk of a text trace: short literals between single spaces. Leaves all else."""
        space: cython.p_uchar = self.cursor
        while space[0] == ord(" "):
            negative: cython.int = space[1] == ord("-")
            digits: cython.p_uchar = space + 1 + negative
            at: cython.p_uchar = digits
            magnitude: cython.uint = 0
            while _is_digit(at[0]):
                magnitude = 10 * magnitude + (at[0] - ord("0"))
                at += 1
            if at[0] != ord(" ") or at - digits > 9 or magnitude == 0:
                break
            literal: cython.int = (1 - 2 * negative) * cython.cast(cython.int, magnitude)
            literals.push_back(literal)
            space = at
        self.cursor = space

    def text_number(self, wanted: str, low: int64_t, high: int64_t) -> int64_t:
        self.next_token()
        at: cython.p_uchar = self.cursor
        negative: cython.bint = at[0] == ord("-")
        at += negative | (at[0] == ord("+"))
        digits: cython.p_uchar = at
        magnitude: cython.ulonglong = 0
        while _is_digit(at[0]):
            magnitude = 10 * magnitude + (at[0] - ord("0"))
            at += 1
        if at - digits > _MAX_DIGITS:
            raise self.error(f"a number has more than {_MAX_DIGITS} digits")
        if at == digits or not self.ends_token(at) or (negative and magnitude == 0):
            raise self.unexpected(wanted)
        number: int64_t = -magnitude if negative else magnitude
        if not low <= number <= high:
            raise self.out_of_range(wanted, number, low, high)
        self.cursor = at
        return number

    def binary_number(self, wanted: str) -> int64_t:
        self.peek()
        number: int64_t = 0
        size: cython.int
        for size in range(1, 10):
            if size > self.end - self.cursor:
                self.cursor = self.end
                break
            byte: int64_t = self.cursor[size - 1]
            number |= (byte & 127) << 7 * (size - 1)
            if byte == 0 and size > 1:
                raise self.error("a number is written with more bytes than it needs")
            if byte < 128:
                self.cursor += size
                return number
        raise self.unexpected(wanted)

    def out_of_range(
        self, wanted: str, number: int64_t, low: int64_t, high: int64_t
    ) -> FormatError:
        return self.error(f"expected {wanted}, from {low} to {high}, found {number}")

    def number(self, wanted: str, low: int64_t, high: int64_t) -> int64_t:
        if not self.binary:
            return self.text_number(wanted, low, high)
        number: int64_t = self.binary_number(wanted)
        if not low <= number <= high:
            raise self.out_of_range(wanted, number, low, high)
        return number

    def literal(self, wanted: str) -> cython.int:
        """A signed variable number, or 0."""
        if not self.binary:
            return self.text_number(wanted, -MAX_NAME, MAX_NAME)
        return self.decode(wanted, self.binary_number(wanted))

    def literals(self, wanted: str, literals: cython.pointer[vector[cython.int]]) -> cython.int:
        """Reads up to the closing 0."""
        literals.clear()
        while True:
            if not self.binary:
                self.take_plain_literals(literals)
            literal: cython.int = self.literal(wanted)
            if literal == 0:
                break
            literals.push_back(literal)

    def decode(self, wanted: str, number: int64_t) -> cython.int:
        """The literal that a binary number stands for."""
        if number == 1:
            raise self.error(f"expected {wanted}, found -0")
        literal: int64_t = -(number >> 1) if number & 1 else number >> 1
        if number >> 1 > MAX_NAME:
            raise self.out_of_range(wanted, literal, -MAX_NAME, MAX_NAME)
        return literal

    def take_pair(self, first: cython.uchar, second: cython.uchar) -> cython.bint:
        found: cython.bint = (
            self.peek() == first and self.end - self.cursor >= 2 and self.cursor[1] == second
        )
        self.cursor += 2 * found
        return found


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_blank(byte: cython.uchar) -> cython.bint:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_digit(byte: cython.uchar) -> cython.bint:
    return ord("0") <= byte <= ord("9")
