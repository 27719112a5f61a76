"""The fast (D)QDIMACS reader. qdimacs.lark defines the format; tests hold this module to it."""

from __future__ import annotations

import io

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.limits import MAX_NAME

from qformats.doubts import Doubts
from qformats.errors import FormatError
from qformats.source import open_source, plain_content, source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from os import PathLike

__all__ = ["parse_qdimacs", "read_qdimacs"]

_CHUNK = 1 << 16
_HEADER = "the header 'p cnf VARIABLES CLAUSES'"

END = cython.declare(cython.int, -1)  # in place of a byte, once the input has ended
SHOWN = cython.declare(cython.size_t, 24)  # how much of a token a message quotes


def read_qdimacs(
    path: str | PathLike[str], strict: bool = False, warn: Callable[[str], object] | None = None
) -> Formula:
    """Read a QDIMACS or DQDIMACS file, compressed or not; "-" is standard input.

    A clause count that differs from the header's, a last clause that lacks only its 0, or free
    variables beside a prefix, is reported to `warn`, or is an error if `strict`. Malformed input
    raises FormatError.
    """
    source = source_name(path)
    with open_source(path) as stream:
        return _Parser(stream, source).parse(Doubts(source, strict, warn))


def parse_qdimacs(
    data: bytes,
    strict: bool = False,
    warn: Callable[[str], object] | None = None,
    source: str = "<bytes>",
) -> Formula:
    """Read QDIMACS from memory, as read_qdimacs would from a file called `source`."""
    with plain_content(io.BytesIO(data), source) as stream:
        return _Parser(stream, source).parse(Doubts(source, strict, warn))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def ends_token(byte: cython.int) -> cython.bint:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r") or byte == END


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def ends_line(byte: cython.int) -> cython.bint:
    return byte == ord("\n") or byte == ord("\r") or byte == END


@cython.final
@cython.cclass
class _Scanner:
    """Cuts a stream into tokens, passing over white space and comments."""

    stream: object
    chunk: bytearray
    position: cython.p_uchar
    end: cython.p_uchar
    byte: cython.int  # the first byte that no token has taken yet
    byte_line: cython.longlong

    line: cython.longlong  # of the current token; at the end of the input, of the last one
    starts_line: cython.bint
    length: cython.size_t  # 0 at the end of the input
    text: cython.char[24]
    is_number: cython.bint
    value: cython.longlong  # exact up to MAX_NAME in size, and beyond it otherwise

    def __init__(self, stream: object, skipped_lines: int) -> None:
        self.stream = stream
        self.chunk = bytearray(_CHUNK)
        self.byte = ord(" ")
        self.byte_line = skipped_lines + 1

    @cython.cfunc
    @cython.exceptval(-2, check=False)
    def refill(self) -> cython.int:
        PyErr_CheckSignals()
        count: cython.size_t = self.stream.readinto(self.chunk)
        if not count:
            return END
        self.position = self.chunk
        self.end = self.position + count
        return self.next_byte()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-2, check=False)
    def next_byte(self) -> cython.int:
        if self.position == self.end:
            return self.refill()
        byte: cython.int = self.position[0]
        self.position += 1
        return byte

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def advance(self) -> cython.int:
        """Move to the next token."""
        previous_line: cython.longlong = self.line
        while True:
            self.skip_space()
            if self.byte == END:
                self.length = 0
                self.is_number = False
                self.starts_line = True
                return 0
            self.starts_line = self.byte_line != previous_line
            if not (self.byte == ord("c") and self.starts_line):
                self.take_token()
                if not self.is_letter(ord("c")):
                    self.line = self.byte_line
                    return 0
            while not ends_line(self.byte):
                self.byte = self.next_byte()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def skip_space(self) -> cython.int:
        byte: cython.int = self.byte
        previous: cython.int = 0
        while ends_token(byte) and byte != END:
            if byte == ord("\r") or (byte == ord("\n") and previous != ord("\r")):
                self.byte_line += 1
            previous = byte
            byte = self.next_byte()
        self.byte = byte
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def take_token(self) -> cython.int:
        byte: cython.int = self.byte
        signed: cython.bint = byte == ord("-") or byte == ord("+")
        is_number: cython.bint = True
        length: cython.size_t = 0
        value: cython.longlong = 0
        while not ends_token(byte):
            if length < SHOWN:
                self.text[length] = byte
            elif not is_number or value > MAX_NAME:
                length += 1
                break  # The token will be refused, and it may never end.
            if ord("0") <= byte <= ord("9"):
                if value <= MAX_NAME:
                    value = 10 * value + (byte - ord("0"))
            elif length or not signed:
                is_number = False
            length += 1
            byte = self.next_byte()
        self.byte = byte
        self.length = length
        self.is_number = is_number and not (signed and value == 0)
        self.value = -value if self.text[0] == ord("-") else value
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_letter(self, letter: cython.char) -> cython.bint:
        return self.length == 1 and self.text[0] == letter

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_quantifier(self) -> cython.bint:
        return self.length == 1 and self.text[0] in b"aed"

    @cython.cfunc
    def quoted(self) -> str:
        """The current token for a message, with unprintable bytes escaped."""
        if not self.length:
            return "the end of the file"
        start: bytes = self.text[: min(self.length, SHOWN)]
        return repr(start + b"..." if self.length > SHOWN else start)[1:]

    @cython.cfunc
    def rest_of_line(self) -> bytes:
        """The start of the line from the current token on. Nothing can be read after this."""
        text = bytearray(self.text[: min(self.length, SHOWN)])
        while not ends_line(self.byte) and len(text) < 80:
            text.append(self.byte)
            self.byte = self.next_byte()
        return bytes(text)


@cython.final
@cython.cclass
class _Parser:
    """Builds a formula from the tokens, with a method for each rule of the grammar."""

    token: _Scanner
    formula: Formula
    source: str
    header_line: cython.longlong
    first_free_line: cython.longlong
    open_clause_line: cython.longlong  # where the last clause stops, if it lacks its 0

    def __init__(self, stream: object, source: str, skipped_lines: int = 0) -> None:
        self.token = _Scanner(stream, skipped_lines)
        self.formula = Formula()
        self.source = source

    def parse(self, doubts: Doubts) -> Formula:
        try:
            self.token.advance()
            self.header()
            while self.token.is_quantifier():
                if self.token.is_letter(ord("d")):
                    self.dependency_line()
                else:
                    self.block()
            bound: cython.size_t = self.formula.names.size() - 1
            self.clauses()
            self.trailer()
        except OverflowError as error:
            raise self.error(f"the formula has {error}") from None
        formula: Formula = self.formula
        counts = formula.declared_clauses, formula.clause_count
        if self.open_clause_line:
            doubts.check_open_clause(self.open_clause_line, *counts)
        doubts.check_clause_count(self.header_line, *counts)
        if 0 < bound < formula.variable_count:
            free = formula.variable_count - bound
            doubts.report_free_variables(self.first_free_line, formula.names[bound + 1], free)
        return formula

    @cython.cfunc
    def header(self) -> None:
        if not self.token.is_letter(ord("p")):
            raise self.no_header(b"")
        self.header_line = self.token.line
        self.header_field()
        if self.token.quoted() != "'cnf'":
            raise self.no_header(b"p ")
        self.formula.declared_variables = self.header_count()
        self.formula.declared_clauses = self.header_count()
        self.token.advance()
        if not self.token.starts_line:
            raise self.expected("the end of the header's line")

    @cython.cfunc
    def no_header(self, taken: bytes) -> object:
        from qformats.impostors import impostor

        if not self.token.length:
            return self.error(f"expected {_HEADER}, but the file is empty or holds only comments")
        cause = impostor(taken + self.token.rest_of_line())
        return self.error(cause) if cause else self.expected(_HEADER)

    @cython.cfunc
    def header_field(self) -> None:
        self.token.advance()
        if self.token.starts_line:
            raise FormatError(self.source, self.header_line, f"{_HEADER} is incomplete")

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def header_count(self) -> cython.longlong:
        self.header_field()
        if not self.token.is_number or self.token.value < 0:
            raise self.expected(f"a count in {_HEADER}")
        return self.magnitude()

    @cython.cfunc
    def block(self) -> None:
        universal: cython.bint = self.token.is_letter(ord("a"))
        self.token.advance()
        while not (self.token.is_number and self.token.value == 0):
            if not self.token.is_number or self.token.value < 0:
                raise self.expected("a variable or the 0 that ends the quantifier block")
            name: cython.int = self.magnitude()
            if self.formula.index_of(name):
                raise self.error(f"variable {name} is bound twice")
            self.formula.bind(name, universal)
            self.token.advance()
        self.token.advance()

    @cython.cfunc
    def dependency_line(self) -> None:
        universals = cython.declare(vector[cython.int])
        self.token.advance()
        if not self.token.is_number or self.token.value <= 0:
            raise self.expected("the variable that 'd' declares")
        name: cython.int = self.magnitude()
        if self.formula.index_of(name):
            raise self.error(f"variable {name} is bound twice")
        self.token.advance()
        while not (self.token.is_number and self.token.value == 0):
            if not self.token.is_number or self.token.value < 0:
                raise self.expected("a variable or the 0 that ends the dependencies")
            universals.push_back(self.formula.index_of(self.magnitude()))
            if not self.formula.universal[universals.back()]:
                raise self.error(f"{self.token.value} is not a universal variable bound earlier")
            self.token.advance()
        self.formula.declare(name, universals.data(), universals.size())
        self.token.advance()

    @cython.cfunc
    def clauses(self) -> None:
        token: _Scanner = self.token
        formula: Formula = self.formula
        codes = cython.declare(vector[cython.int])
        last_line: cython.longlong = 0
        while token.is_number:
            if token.value:
                name: cython.int = self.magnitude()
                index: cython.int = formula.index_of(name)
                if not index:
                    index = formula.add_free(name)
                    self.first_free_line = self.first_free_line or token.line
                codes.push_back(2 * index + (token.value < 0))
                last_line = token.line
            else:
                formula.add_clause(codes.data(), codes.size())
                codes.clear()
            token.advance()
        if token.is_quantifier():
            raise self.error("a quantifier block must come before the first clause")
        if token.length and not token.is_letter(ord("%")):
            raise self.expected("a literal or 0")
        if not codes.empty():
            formula.add_clause(codes.data(), codes.size())
            self.open_clause_line = last_line

    @cython.cfunc
    def trailer(self) -> None:
        if self.token.is_letter(ord("%")):
            self.token.advance()
            if self.token.is_number and self.token.value == 0:
                self.token.advance()
            if self.token.length:
                raise self.expected("the end of the file after '%'")

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def magnitude(self) -> cython.int:
        """The current number without its sign."""
        size: cython.longlong = -self.token.value if self.token.value < 0 else self.token.value
        if size > MAX_NAME:
            raise self.error(f"the number {self.token.quoted()} is past the limit of {MAX_NAME}")
        return size

    @cython.cfunc
    def expected(self, wanted: str) -> object:
        return self.error(f"expected {wanted}, found {self.token.quoted()}")

    @cython.cfunc
    def error(self, cause: str) -> object:
        return FormatError(self.source, max(self.token.line, 1), cause)
