"""Reads traces: QRP as text or in binary, Qute's, and QRAT. trace.lark defines the text forms."""

from __future__ import annotations

import io

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item
from cython.cimports.qformats.limits import MAX_NAME
from cython.cimports.qformats.trace import (
    CLAUSE,
    CUBE,
    GENERALIZED,
    PLAIN,
    Block,
    Rewrite,
    Step,
    Trace,
)

from qformats.errors import FormatError
from qformats.source import open_source, plain_content, source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from os import PathLike

__all__ = ["FORMATS", "parse_trace", "read_trace", "read_trace_from"]

FORMATS = ("qrp", "bqrp", "qute", "qrat")

_ANSWERS = {b"SAT": True, b"UNSAT": False, b"UNKNOWN": None}
_WINDOW = cython.declare(cython.Py_ssize_t, 1 << 16)
_MAX_TOKEN = cython.declare(cython.Py_ssize_t, 32)  # longer than any token that can be valid
_MAX_DIGITS = cython.declare(cython.Py_ssize_t, 18)
_MAX_NUMBER = cython.declare(int64_t, 999_999_999_999_999_999)


def read_trace(path: str | PathLike[str], format: str | None = None) -> Trace:
    """Read a trace, compressed or not; "-" is standard input. Bad syntax raises FormatError.

    `format` is one of FORMATS, or None to tell it from the content.
    """
    with open_source(path) as stream:
        return _Reader(stream, source_name(path)).read(format)


def read_trace_from(stream: io.BufferedReader, source: str, format: str | None = None) -> Trace:
    """Read a trace from a stream of open_source, for a caller that has to peek at it first."""
    return _Reader(stream, source).read(format)


def parse_trace(data: bytes, format: str | None = None, source: str = "<bytes>") -> Trace:
    """Read a trace from memory, as read_trace would from a file called `source`."""
    with plain_content(io.BytesIO(data), source) as stream:
        return _Reader(stream, source).read(format)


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


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _begins_number(byte: cython.uchar) -> cython.bint:
    return _is_digit(byte) | (byte == ord("-")) | (byte == ord("+"))


@cython.final
@cython.cclass
class _Scanner:
    """Cuts a stream into text tokens or binary numbers. A zero byte always stands at `end`."""

    readinto: Callable[[memoryview], int]
    source: str
    window: bytearray
    start: cython.p_uchar
    cursor: cython.p_uchar
    end: cython.p_uchar
    passed: int64_t  # bytes that came before the window
    exhausted: cython.bint
    binary: cython.bint
    line: int64_t
    token_line: int64_t  # the line of the last token, which is where a cut-off trace ends

    def __init__(self, stream: io.BufferedReader, source: str) -> None:
        self.readinto = stream.readinto
        self.source = source
        self.window = bytearray(_WINDOW + 1)
        self.start = self.cursor = self.end = self.window
        self.line = self.token_line = 1

    @cython.cfunc
    @cython.inline
    def peek(self) -> cython.int:
        """The next byte, with a whole token's room behind it unless the stream ends sooner."""
        if self.end - self.cursor <= _MAX_TOKEN and not self.exhausted:
            self.refill()
        return self.cursor[0]

    @cython.cfunc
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

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def place(self) -> int64_t:
        return self.passed + (self.cursor - self.start) if self.binary else self.token_line

    @cython.cfunc
    def error(self, cause: str) -> FormatError:
        if self.binary:
            return FormatError(self.source, 0, f"at byte {self.place()}: {cause}")
        return FormatError(self.source, self.token_line, cause)

    @cython.cfunc
    def unexpected(self, wanted: str) -> FormatError:
        if self.cursor == self.end:
            return self.error(f"the trace is cut off: expected {wanted}")
        if self.binary:
            return self.error(f"expected {wanted}")
        return self.error(f"expected {wanted}, found {repr(self.word())[1:]}")

    @cython.cfunc
    @cython.inline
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

    @cython.cfunc
    def skip_line(self) -> cython.int:
        while self.peek() not in (ord("\n"), ord("\r")) and self.cursor != self.end:
            self.cursor += 1

    @cython.cfunc
    def skip_blanks_on_line(self) -> cython.int:
        while _is_blank(self.peek()) and self.cursor[0] not in b"\r\n":
            self.cursor += 1

    @cython.cfunc
    def skip_rest(self) -> cython.int:
        while not self.exhausted:
            self.cursor = self.end
            self.refill()
        self.cursor = self.end

    @cython.cfunc
    def word(self) -> bytes:
        """The token at the cursor, cut short if it is too long to be valid."""
        size: cython.Py_ssize_t = 0
        while size < min(_MAX_TOKEN, self.end - self.cursor) and not _is_blank(self.cursor[size]):
            size += 1
        return self.cursor[:size]

    @cython.cfunc
    def take_word(self, wanted: bytes) -> cython.bint:
        """Takes the second word of `p qrp` and the like, where a `c` begins no comment."""
        self.skip_blanks_on_line()
        found: cython.bint = self.word() == wanted
        self.cursor += len(wanted) if found else 0
        return found

    @cython.cfunc
    def take_letter(self, letter: cython.uchar) -> cython.bint:
        found: cython.bint = self.next_token() == letter and self.ends_token(self.cursor + 1)
        self.cursor += found
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def ends_token(self, at: cython.p_uchar) -> cython.bint:
        return _is_blank(at[0]) or at == self.end

    @cython.cfunc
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

    @cython.cfunc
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

    @cython.cfunc
    @cython.inline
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

    @cython.cfunc
    def out_of_range(
        self, wanted: str, number: int64_t, low: int64_t, high: int64_t
    ) -> FormatError:
        return self.error(f"expected {wanted}, from {low} to {high}, found {number}")

    @cython.cfunc
    @cython.inline
    def number(self, wanted: str, low: int64_t, high: int64_t) -> int64_t:
        if not self.binary:
            return self.text_number(wanted, low, high)
        number: int64_t = self.binary_number(wanted)
        if not low <= number <= high:
            raise self.out_of_range(wanted, number, low, high)
        return number

    @cython.cfunc
    @cython.inline
    def literal(self, wanted: str) -> cython.int:
        """A signed variable number, or 0."""
        if not self.binary:
            return self.text_number(wanted, -MAX_NAME, MAX_NAME)
        return self.signed(wanted, self.binary_number(wanted))

    @cython.cfunc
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

    @cython.cfunc
    @cython.inline
    def signed(self, wanted: str, number: int64_t) -> cython.int:
        """Decodes a binary literal."""
        if number == 1:
            raise self.error(f"expected {wanted}, found -0")
        literal: int64_t = -(number >> 1) if number & 1 else number >> 1
        if number >> 1 > MAX_NAME:
            raise self.out_of_range(wanted, literal, -MAX_NAME, MAX_NAME)
        return literal

    @cython.cfunc
    def take_pair(self, first: cython.uchar, second: cython.uchar) -> cython.bint:
        found: cython.bint = (
            self.peek() == first and self.end - self.cursor >= 2 and self.cursor[1] == second
        )
        self.cursor += 2 * found
        return found


@cython.final
@cython.cclass
class _Reader:
    scanner: _Scanner
    trace: Trace
    step: Step
    rewrite: Rewrite
    qute: cython.bint
    certificate_length: int64_t  # of the last g step, expanded

    def __init__(self, stream: io.BufferedReader, source: str) -> None:
        self.scanner = _Scanner(stream, source)
        self.trace = Trace()
        self.step = Step()
        self.rewrite = Rewrite()

    def read(self, format: str | None) -> Trace:
        if format is not None and format not in FORMATS:
            raise ValueError(f"the format is one of {', '.join(FORMATS)}, not {format!r}")
        self.trace.format = self.read_header(format)
        self.trace.binary = self.scanner.binary
        self.qute = self.trace.format == "qute"
        if self.trace.format == "qrat":
            while self.read_qrat_record():
                pass
            self.trace.answer_place = self.scanner.place()
        else:
            self.read_sections()
        if self.scanner.next_token() == ord("%"):
            self.scanner.skip_rest()
        if self.scanner.cursor != self.scanner.end:
            has_result = self.trace.format in ("qrp", "bqrp")
            raise self.scanner.unexpected("nothing after the result" if has_result else "a step")
        return self.trace

    @cython.cfunc
    def read_header(self, format: str | None) -> str:
        scanner: _Scanner = self.scanner
        first: cython.uchar = scanner.next_token()
        if format == "qrat" or (format is None and (first in b"du" or _begins_number(first))):
            return "qrat"
        if scanner.cursor == scanner.end:
            raise scanner.error("the trace is empty")
        if format == "qute" or (format is None and first in b"ae"):
            return "qute"
        if not scanner.take_letter(ord("p")):
            raise scanner.unexpected(f"the header 'p {format or 'qrp'} VARIABLES CLAUSES'")
        if scanner.take_word(b"cnf"):
            raise scanner.error("this is a formula, not a trace")
        if format != "bqrp" and scanner.take_word(b"qrp"):
            scanner.number("the number of variables", 0, _MAX_NUMBER)
            scanner.number("the number of clauses", 0, _MAX_NUMBER)
            return "qrp"
        if format == "qrp" or not scanner.take_word(b"bqrp"):
            raise scanner.unexpected(f"'{format}'" if format else "'qrp' or 'bqrp'")
        scanner.number("the number of variables", 0, _MAX_NUMBER)
        scanner.next_token()
        count, zero, _ = scanner.word().partition(b"\0")
        if not (count.isdigit() and zero):
            raise scanner.unexpected("the number of clauses and a zero byte")
        scanner.cursor += len(count) + 1
        scanner.binary = True
        return "bqrp"

    @cython.cfunc
    def read_sections(self) -> cython.int:
        while self.read_block():
            pass
        while not self.qute and self.read_rewrite():
            pass
        while self.at_step():
            self.read_step()
        self.trace.answer_place = self.scanner.place()
        if not self.qute:
            self.read_result()
        elif self.trace.ids.empty():
            raise self.scanner.unexpected("a step")
        else:
            self.trace.answer = self.step.kind == CUBE

    @cython.cfunc
    def take_keyword(self, letter: cython.uchar) -> cython.bint:
        if self.scanner.binary:
            return self.scanner.take_pair(0, letter)
        return self.scanner.take_letter(letter)

    @cython.cfunc
    def read_block(self) -> cython.bint:
        block = cython.declare(Block)
        block.universal = self.take_keyword(ord("a"))
        if not block.universal and not self.take_keyword(ord("e")):
            return False
        block.place = self.scanner.place()
        block.start = self.trace.variables.size()
        while True:
            variable: cython.int = self.scanner.number("a variable or 0", 0, MAX_NAME)
            if variable == 0:
                break
            self.trace.variables.push_back(variable)
        block.end = self.trace.variables.size()
        self.trace.blocks.push_back(block)
        return True

    @cython.cfunc
    def read_rewrite(self) -> cython.bint:
        scanner: _Scanner = self.scanner
        letter: cython.uchar = scanner.peek() if scanner.binary else scanner.next_token()
        if scanner.binary and scanner.cursor != scanner.end:
            letter = scanner.cursor[1]
        self.rewrite.place = scanner.place()
        if letter not in b"lfsuxnmviqow" or not self.take_keyword(letter):
            return False
        self.rewrite.letter = letter
        scanner.literals("a number or 0", cython.address(self.rewrite.numbers))
        scanner.literals("a hint or 0", cython.address(self.rewrite.hints))
        self.trace.append_rewrite(self.rewrite)
        return True

    @cython.cfunc
    def read_qrat_record(self) -> cython.bint:
        scanner: _Scanner = self.scanner
        first: cython.uchar = scanner.next_token()
        self.rewrite.place = scanner.place()
        if _begins_number(first):
            self.rewrite.letter = ord("l")
        elif first in b"du" and scanner.take_letter(first):
            self.rewrite.letter = first
        else:
            return False
        scanner.literals("a literal or 0", cython.address(self.rewrite.numbers))
        self.trace.append_rewrite(self.rewrite)

        # Bloqqer ends each line with a remark.
        scanner.skip_blanks_on_line()
        first = scanner.peek()
        begins_record: cython.bint = first in b"du" and scanner.ends_token(scanner.cursor + 1)
        if (ord("a") <= first | 32 <= ord("z")) and not begins_record:
            scanner.skip_line()
        return True

    @cython.cfunc
    def at_step(self) -> cython.bint:
        if self.scanner.binary:
            return self.scanner.peek() != 0
        return _begins_number(self.scanner.next_token())

    @cython.cfunc
    def read_step(self) -> cython.int:
        scanner: _Scanner = self.scanner
        step: Step = self.step
        previous: int64_t = step.id
        step.place = scanner.place()
        step.id = scanner.number("a step's id", 1, _MAX_NUMBER)
        if step.id <= previous:
            raise scanner.error(f"step {step.id} follows step {previous}, but ids must ascend")
        step.kind = PLAIN
        if self.qute:
            cube: cython.bint = scanner.number("Qute's kind of step (no 'p' header)", 0, 1)
            step.kind = CUBE if cube else CLAUSE
        step.antecedents.clear()
        step.items.clear()
        scanner.literals("a literal or 0", cython.address(step.literals))
        if scanner.take_pair(0x80, 0) if scanner.binary else self.take_text_g():
            step.kind = GENERALIZED
            self.read_certificate()
        else:
            self.read_antecedents()
        self.trace.append(step)

    @cython.cfunc
    def take_text_g(self) -> cython.bint:
        return not self.qute and self.scanner.take_letter(ord("g"))

    @cython.cfunc
    def read_antecedents(self) -> cython.int:
        while True:
            antecedent: int64_t = self.scanner.number("an antecedent or 0", 0, _MAX_NUMBER)
            if antecedent == 0:
                break
            self.step.antecedents.push_back(antecedent)

    @cython.cfunc
    def read_certificate(self) -> cython.int:
        length: int64_t = 0
        while True:
            item: Item = self.binary_item() if self.scanner.binary else self.text_item()
            if item.literal == 0 and item.clause == 0:
                break
            if item.literal == 0:
                raise self.scanner.error(f"clause {item.clause} is removed on 0, not on a literal")
            if item.clause < 0 and -1 - item.clause > self.certificate_length - item.literal:
                raise self.scanner.error(
                    f"'k {-item.clause} {item.literal}' is no run of the previous certificate, "
                    f"which has {self.certificate_length} items"
                )
            length += item.literal if item.clause < 0 else 1
            if length > MAX_NAME:
                raise self.scanner.error(f"a certificate has more than {MAX_NAME} items")
            self.step.items.push_back(item)
        self.certificate_length = length

    @cython.cfunc
    def text_item(self) -> Item:
        if self.scanner.take_letter(ord("k")):
            return self.read_run()
        if self.scanner.take_letter(ord("b")):
            clause: cython.int = self.scanner.number("a clause's position", 1, MAX_NAME)
            return Item(clause, self.scanner.literal("a blocking literal"))
        return Item(0, self.scanner.literal("a certificate item or 0"))

    @cython.cfunc
    def binary_item(self) -> Item:
        number: int64_t = self.scanner.binary_number("a certificate item or 0")
        if number == 1:
            return self.read_run()
        if number & 1 == 0:
            return Item(0, self.scanner.signed("a literal", number >> 1))
        if number >> 1 > MAX_NAME:
            raise self.scanner.out_of_range("a clause's position", number >> 1, 1, MAX_NAME)
        return Item(number >> 1, self.scanner.literal("a blocking literal"))

    @cython.cfunc
    def read_run(self) -> Item:
        first: cython.int = self.scanner.number("the number of an item", 1, MAX_NAME)
        return Item(-first, self.scanner.number("a count of items", 1, MAX_NAME))

    @cython.cfunc
    def read_result(self) -> cython.int:
        scanner: _Scanner = self.scanner
        if not self.take_keyword(ord("r")):
            raise scanner.unexpected("a step or the result line")
        if scanner.take_letter(ord("s")):
            return self.read_solver_output()
        word: bytes = scanner.word().upper()
        if word not in _ANSWERS:
            raise scanner.unexpected("SAT, UNSAT or UNKNOWN")
        scanner.cursor += len(word)
        self.trace.answer = _ANSWERS[word]

    @cython.cfunc
    def read_solver_output(self) -> cython.int:
        """`depqbf --qdo` ends a trace with `r s cnf RESULT VARIABLES CLAUSES` and `V` lines."""
        scanner: _Scanner = self.scanner
        if not scanner.take_word(b"cnf"):
            raise scanner.unexpected("'cnf'")
        self.trace.answer = scanner.text_number("the result 0 or 1", 0, 1) == 1
        scanner.text_number("the number of variables", 0, _MAX_NUMBER)
        scanner.text_number("the number of clauses", 0, _MAX_NUMBER)
        while scanner.take_letter(ord("V")):
            self.trace.value_count += scanner.text_number("a literal", -MAX_NAME, MAX_NAME) != 0
            scanner.text_number("0", 0, 0)
