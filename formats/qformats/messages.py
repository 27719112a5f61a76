"""What the commands print, on streams that may be closed, full or a terminal."""

from __future__ import annotations

import io
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TextIO

    from qformats.formula import Formula

__all__: list[str] = []


def printable(text: str) -> str:
    """The text with escapes for control characters, and for bytes that are no characters."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else _escape(letter) for letter in text)


def _escape(letter: str) -> str:
    is_raw_byte = "\udc80" <= letter <= "\udcff"
    return f"\\x{ord(letter) & 0xFF:02x}" if is_raw_byte else ascii(letter)[1:-1]


def say(message: str) -> None:
    """One line on standard error. Failing to write it changes nothing else."""
    report(printable(message), to_errors=True)


def report(text: str, to_errors: bool = False) -> None:
    """Print lines. Raises OSError only if standard output fails while someone still reads it."""
    stream = sys.stderr if to_errors else sys.stdout
    if stream is None:
        return
    try:
        if isinstance(stream, io.TextIOWrapper) and not text.isascii():
            stream.reconfigure(errors="backslashreplace")
        print(text, file=stream, flush=True)
    except OSError as error:
        abandon(stream)
        if not to_errors and not isinstance(error, BrokenPipeError):
            raise OSError(error.errno, error.strerror, "standard output") from None


def abandon(stream: TextIO | None) -> None:
    """Let go of what a standard stream could not take, or Python would try again at exit."""
    if stream in (sys.__stdout__, sys.__stderr__) and stream is not None:
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)


def note_on_missing_clauses(formula: Formula) -> list[str]:
    """What goes with a verdict of true: the clauses that are missing could make it false."""
    found, promised = formula.clause_count, formula.declared_clauses
    if found >= promised:
        return []
    return [f"the file may be cut off: it has {found} of the {promised} clauses that it promises"]
