"""Reads traces: QRP and QRAT as text or in binary, and Qute's. trace.lark defines the text."""

from __future__ import annotations

import io

import cython
from cython.cimports.libc.stdint import int64_t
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
from cython.cimports.qformats.trace_scanner import Scanner

from qformats.source import open_source, plain_content, source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike

__all__ = ["FORMATS", "parse_trace", "read_trace", "read_trace_from"]

FORMATS = ("qrp", "bqrp", "qute", "qrat")

_ANSWERS = {b"SAT": True, b"UNSAT": False, b"UNKNOWN": None}
_ACTIONS = (b"a", b"d", b"u")  # of a binary DRAT record
_TEXT = bytes([*range(9, 14), *range(32, 127)])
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


def _is_binary_drat(head: bytes) -> bool:
    """Whether a file that starts with `head` is binary DRAT, and not QRAT or Qute's text.

    A binary record ends in a zero byte, which text has only in comments. Its literals may be any
    other bytes, so they can spell the start of a line.
    """
    if not head.startswith(_ACTIONS):
        return False
    record, zero, rest = head.partition(b"\0")
    words = record[1:].split(None, 1) if record[1:2].isspace() else []
    if not words or not (words[0].lstrip(b"+-").isdigit() or words[0].startswith((b"c", b"#"))):
        return bool(zero or record[:128].translate(None, _TEXT))
    repeats_a_literal = record.isascii() and max(map(record.count, b" \t\n")) > 1
    return bool(zero) and (not rest or rest.startswith(_ACTIONS)) and not repeats_a_literal


@cython.final
@cython.cclass
class _Reader:
    scanner: Scanner
    trace: Trace
    step: Step
    rewrite: Rewrite
    qute: cython.bint
    certificate_length: int64_t  # of the last g step, expanded

    def __init__(self, stream: io.BufferedReader, source: str) -> None:
        self.scanner = Scanner(stream, source)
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
            while self.read_binary_record() if self.scanner.binary else self.read_text_record():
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
        scanner: Scanner = self.scanner
        if format in (None, "qrat") and _is_binary_drat(scanner.ahead()):
            scanner.binary = True
            return "qrat"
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
        scanner: Scanner = self.scanner
        letter: cython.uchar = scanner.peek() if scanner.binary else scanner.next_token()
        if scanner.binary and scanner.cursor != scanner.end:
            letter = scanner.cursor[1]
        self.rewrite.place = scanner.place()
        if letter not in b"lfsuxnmviqowzj" or not self.take_keyword(letter):
            return False
        self.rewrite.letter = letter
        scanner.literals("a number or 0", cython.address(self.rewrite.numbers))
        scanner.literals("a hint or 0", cython.address(self.rewrite.hints))
        self.trace.append_rewrite(self.rewrite)
        return True

    @cython.cfunc
    def read_text_record(self) -> cython.bint:
        scanner: Scanner = self.scanner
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
    def read_binary_record(self) -> cython.bint:
        scanner: Scanner = self.scanner
        action: cython.uchar = scanner.peek()
        if scanner.cursor == scanner.end:
            return False
        if action not in b"adu":
            raise scanner.unexpected(f"a binary record's 'a', 'd' or 'u', found byte {action:#04x}")
        self.rewrite.place = scanner.place()
        self.rewrite.letter = ord("l") if action == ord("a") else action
        scanner.cursor += 1
        scanner.literals("a literal or 0", cython.address(self.rewrite.numbers))
        self.trace.append_rewrite(self.rewrite)
        return True

    @cython.cfunc
    def at_step(self) -> cython.bint:
        if self.scanner.binary:
            return self.scanner.peek() != 0
        return _begins_number(self.scanner.next_token())

    @cython.cfunc
    def read_step(self) -> cython.int:
        scanner: Scanner = self.scanner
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
            return Item(0, self.scanner.decode("a literal", number >> 1))
        if number >> 1 > MAX_NAME:
            raise self.scanner.out_of_range("a clause's position", number >> 1, 1, MAX_NAME)
        return Item(number >> 1, self.scanner.literal("a blocking literal"))

    @cython.cfunc
    def read_run(self) -> Item:
        first: cython.int = self.scanner.number("the number of an item", 1, MAX_NAME)
        return Item(-first, self.scanner.number("a count of items", 1, MAX_NAME))

    @cython.cfunc
    def read_result(self) -> cython.int:
        scanner: Scanner = self.scanner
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
        scanner: Scanner = self.scanner
        if not scanner.take_word(b"cnf"):
            raise scanner.unexpected("'cnf'")
        self.trace.answer = scanner.text_number("the result 0 or 1", 0, 1) == 1
        scanner.text_number("the number of variables", 0, _MAX_NUMBER)
        scanner.text_number("the number of clauses", 0, _MAX_NUMBER)
        while scanner.take_letter(ord("V")):
            self.trace.value_count += scanner.text_number("a literal", -MAX_NAME, MAX_NAME) != 0
            scanner.text_number("0", 0, 0)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _begins_number(byte: cython.uchar) -> cython.bint:
    return (ord("0") <= byte <= ord("9")) | (byte == ord("-")) | (byte == ord("+"))
