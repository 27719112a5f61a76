"""The fast QCIR parser. qcir.lark defines the format; tests hold this module to it."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.qcir.circuit import AND, EXISTS, FORALL, NO_KEYWORD, OUTPUT, Circuit
from cython.cimports.qformats.qcir.names import is_visible

from qformats.qcir import complaints
from qformats.qcir.circuit import KEYWORDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import BufferedReader

_CHUNK = 1 << 16

END = cython.declare(cython.int, -1)  # in place of a byte, once the input has ended
# A bit for each of the first 64 bytes that may stand in a name.
NAME_BYTES = cython.declare(cython.ulonglong, sum(1 << x for x in {*range(33, 64)} - {*b"(),;=#"}))


def parse_circuit(stream: BufferedReader, source: str, skipped_lines: int) -> Circuit:
    """The statements of the stream, from which that many lines are gone already."""
    parser: _Parser = _Parser(stream, source, skipped_lines)
    parser.statements()
    return parser.circuit


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def in_name(byte: cython.int) -> cython.bint:
    """A byte beyond ASCII passes here, and is checked with the rest of its character."""
    if byte < 64:
        return byte >= 0 and NAME_BYTES >> byte & 1
    return byte != 0x7F


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def ends_line(byte: cython.int) -> cython.bint:
    return byte == ord("\n") or byte == ord("\r") or byte == END


@cython.cfunc
@cython.exceptval(check=False)
def packed(word: cython.p_const_char, size: cython.size_t) -> cython.ulonglong:
    """A word of up to eight bytes as one number, which is the same for capital letters."""
    at: cython.size_t
    number: cython.ulonglong = 0
    for at in range(size):
        number = number << 8 | cython.cast(cython.uchar, word[at] | 0x20)
    return number


@cython.final
@cython.cclass
class _Parser:
    """Takes each token with the white space and comments after it."""

    stream: object
    chunk: bytearray
    position: cython.p_uchar
    end: cython.p_uchar
    byte: cython.int  # the first byte that no token has taken yet
    line: cython.longlong  # of that byte
    last_line: cython.longlong  # of the last token
    word: vector[cython.char]  # the last name
    keywords: vector[cython.ulonglong]  # packed, by kind
    circuit: Circuit

    def __init__(self, stream: BufferedReader, source: str, skipped_lines: int) -> None:
        self.stream = stream
        self.chunk = bytearray(_CHUNK)
        self.byte = ord(" ")
        self.line = skipped_lines + 1
        self.circuit = Circuit(source)
        for keyword in KEYWORDS:
            text: bytes = keyword.encode()
            self.keywords.push_back(packed(text, len(text)))

    @cython.cfunc
    def statements(self) -> None:
        circuit: Circuit = self.circuit
        self.skip_space()
        self.last_line = 1
        while self.byte != END:
            line: cython.longlong = self.line
            if not self.take_word():
                raise self.expected(complaints.STATEMENT)
            self.skip_space()
            if self.take(ord("=")):
                self.gate(line)
                continue
            kind: cython.int = self.keyword()
            in_place: cython.bint = not circuit.output_line and (
                kind == OUTPUT or (kind >= EXISTS and circuit.gates.size() == 1)
            )
            if self.byte == END:
                raise circuit.error(line, complaints.CUT_OFF)
            if not (in_place and self.take(ord("("))):
                cause = complaints.not_a_statement(self.spelling().decode(), self.rest(b""))
                raise circuit.error(line, cause)
            self.literals(ord(")"))
            if kind == OUTPUT:
                circuit.set_output(line)
            else:
                circuit.add_block(kind, line)
        if not circuit.output_line:
            raise circuit.error(self.last_line, complaints.NO_OUTPUT)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def gate(self, line: cython.longlong) -> cython.int:
        name: cython.int = self.circuit.name_of(self.word.data(), self.word.size())
        self.take_word()
        kind: cython.int = self.keyword()
        if not AND <= kind <= FORALL:
            raise self.expected(complaints.OPERATOR, self.spelling())
        self.skip_space()
        if not self.take(ord("(")):
            raise self.expected("'('")
        bound: cython.int = self.literals(ord(";")) if kind >= EXISTS else 0
        self.literals(ord(")"))
        return self.circuit.add_gate(name, kind, bound, line)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def literals(self, closing: cython.int) -> cython.int:
        """Hands a list to the circuit, and gives its length."""
        count: cython.int = 0
        while not self.take(closing):
            if not (count and self.take(ord(","))):
                if not in_name(self.byte):
                    raise self.expected(f"""{"','" if count else "a literal"} or '{closing:c}'""")
                if count and not self.circuit.missing_comma:
                    self.circuit.missing_comma = self.line
            self.literal()
            count += 1
        return count

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def literal(self) -> cython.int:
        name: cython.int
        negated: cython.bint = self.byte == ord("-")
        if negated:
            self.byte = self.next_byte()
            while self.byte == ord(" ") or self.byte == ord("\t"):
                self.byte = self.next_byte()
        start: cython.p_uchar = self.position - 1
        end: cython.p_uchar = start
        while end < self.end and end[0] < 0x80 and in_name(end[0]):
            end += 1
        if start < end < self.end and end[0] < 0x80 and self.byte != ord("-"):
            # A name in ASCII that ends within the chunk needs no copy.
            name = self.circuit.name_of(cython.cast(cython.p_char, start), end - start)
            self.byte, self.position = end[0], end + 1
        elif self.take_word():
            name = self.circuit.name_of(self.word.data(), self.word.size())
        else:
            raise self.expected("a literal", b"-" if negated else b"")
        self.circuit.push(2 * name + negated, self.line)
        return self.skip_space()

    @cython.cfunc
    @cython.exceptval(check=False)
    def keyword(self) -> cython.int:
        """The kind of statement that the last word stands for."""
        kind: cython.int
        if self.word.size() <= 8:
            number: cython.ulonglong = packed(self.word.data(), self.word.size())
            for kind in range(AND, OUTPUT + 1):
                if self.keywords[kind] == number:
                    return kind
        return NO_KEYWORD

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def take(self, punctuation: cython.int) -> cython.int:
        """Whether the punctuation was there to be taken."""
        if self.byte != punctuation:
            return False
        self.byte = self.next_byte()
        self.skip_space()
        return True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def take_word(self) -> cython.int:
        """Whether a name was there to be taken. The space after it stays."""
        self.word.clear()
        if self.byte == ord("-"):
            return False
        while in_name(self.byte):
            if self.byte < 0x80:
                self.word.push_back(self.byte)
                self.byte = self.next_byte()
            else:
                self.take_wide_character()
        return not self.word.empty()

    @cython.cfunc
    def take_wide_character(self) -> None:
        start: cython.size_t = self.word.size()
        end: cython.size_t = start + 2 + (self.byte >= 0xE0) + (self.byte >= 0xF0)
        while self.word.size() < end and self.byte >= 0x80:
            self.word.push_back(self.byte)
            self.byte = self.next_byte()
        text: str = self.word.data()[start : self.word.size()].decode("utf-8", "replace")
        if len(text) != 1 or not is_visible(ord(text)):
            cause = complaints.unexpected("", text if len(text) == 1 else "\ufffd")
            raise self.circuit.error(self.line, cause)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def skip_space(self) -> cython.int:
        byte: cython.int = self.byte
        previous: cython.int = 0
        self.last_line = self.line
        while byte == ord(" ") or ord("\t") <= byte <= ord("\r") or byte == ord("#"):
            if byte == ord("\r") or (byte == ord("\n") and previous != ord("\r")):
                self.line += 1
            previous = byte
            byte = self.next_byte()
            while previous == ord("#") and byte and not ends_line(byte):
                byte = self.next_byte()
        self.byte = byte
        return 0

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
    def spelling(self) -> bytes:
        return b"" if self.word.empty() else self.word.data()[: self.word.size()]

    @cython.cfunc
    def rest(self, taken: bytes) -> str:
        """What was taken and the line after it, as far as a message may show them."""
        text = bytearray(taken)
        while not ends_line(self.byte) and len(text) <= 4 * complaints.LONGEST_SHOWN:
            text.append(self.byte)
            self.byte = self.next_byte()
        return text.decode(errors="replace")

    @cython.cfunc
    def expected(self, wanted: str, taken: bytes = b"") -> object:
        if self.byte == END and not taken:
            return self.circuit.error(self.last_line, complaints.CUT_OFF)
        return self.circuit.error(self.line, complaints.unexpected(wanted, self.rest(taken)))
