"""Joined proofs: splits of a formula, with a whole trace for each part. See docs/proof-format.md.

They are read item by item, so that only one trace has to be in memory.
"""

from __future__ import annotations

import io

from qformats.errors import FormatError
from qformats.source import JOINED_START
from qformats.trace_reader import read_trace_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from qformats.trace import Trace

__all__: list[str] = []

DECIDE, BOTH, HALVES, REWRITES, TRACE = _LETTERS = "d", "b", "i", "w", "t"
_RESULTS = {True: "SAT", False: "UNSAT"}
_LONGEST_LINE = 64
_LARGEST = 2**31 - 1  # variable
_WANTED = "'d LITERAL', 'b VARIABLE', 'i VARIABLE', 'w LINES' or 't LINES'"


def heading(answer: bool) -> bytes:
    return JOINED_START + f"{_RESULTS[answer]}\n".encode()


def item(letter: str, number: int) -> bytes:
    return f"{letter} {number}\n".encode()


class JoinedReader:
    """`line` is that of the latest item."""

    def __init__(self, stream: io.BufferedReader, source: str) -> None:
        self.source = source
        self.line = 0
        self._stream = stream
        self._section = _Lines(stream, 0)
        words = self._next_words()
        if words not in (heading(True).split(), heading(False).split()):
            raise self._error("expected 'p joined SAT' or 'p joined UNSAT'")
        self.answer = words == heading(True).split()

    def next_item(self) -> tuple[str, int] | None:
        """Its letter and its number, or None at the end of the file."""
        words = self._next_words()
        if not words:
            return None
        letter = words[0].decode("latin-1")
        digits = words[-1].removeprefix(b"-" if letter == DECIDE else b"")
        if len(words) != 2 or letter not in _LETTERS or not digits.isdigit():
            raise self._error(f"expected {_WANTED}")
        if not int(digits) or (letter not in (REWRITES, TRACE) and int(digits) > _LARGEST):
            raise self._error(f"the number after '{letter}' is out of range")
        if letter in (REWRITES, TRACE):
            self._section = _Lines(self._stream, int(digits))
        return letter, int(words[1])

    def section(self) -> io.BufferedReader:
        """The lines that the latest item announced."""
        return io.BufferedReader(self._section)

    def _next_words(self) -> list[bytes]:
        while self._section.read(1 << 16):
            pass
        self.line += self._section.count
        self._section = _Lines(self._stream, 0)
        while text := self._stream.readline(_LONGEST_LINE):
            self.line += 1
            if b"\r" in text.rstrip():
                raise self._error("the lines of a joined proof must end in line feeds")
            if len(text) == _LONGEST_LINE:
                raise self._error(f"expected {_WANTED}")
            if words := text.split():
                return words
        return []

    def _error(self, cause: str) -> FormatError:
        return FormatError(self.source, self.line, cause)


def read_section(section: io.BufferedReader, source: str, line: int) -> Trace:
    """The trace of the item in that line."""
    try:
        trace = read_trace_from(section, source)
    except FormatError as error:
        raise FormatError(source, line + error.line, error.cause) from None
    if trace.format not in ("qrp", "bqrp"):
        raise FormatError(source, line + 1, "expected a trace that starts with 'p qrp' or 'p bqrp'")
    return trace


class _Lines(io.RawIOBase):
    """A stream up to the end of so many lines."""

    def __init__(self, stream: io.BufferedReader, count: int) -> None:
        self.count = self._left = count
        self._stream = stream

    def readable(self) -> bool:
        return True

    def close(self) -> None:
        """A reader that is dropped must leave the rest to be skipped."""

    def readinto(self, buffer: Any) -> int:
        ahead = self._stream.peek()[: len(buffer)] if self._left else b""
        ends = ahead.count(b"\n")
        if ends >= self._left > 0:
            ahead = ahead[: len(ahead) - len(ahead.split(b"\n", self._left)[-1])]
        self._left -= min(ends, self._left)
        buffer[: len(ahead)] = self._stream.read(len(ahead))
        return len(ahead)
