"""Opens input files, undoing compression and wide encodings so that readers see plain bytes."""

from __future__ import annotations

import codecs
import io
import os
import sys

from qformats.errors import FormatError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from contextlib import AbstractContextManager
    from typing import Any

__all__ = ["open_source", "source_name"]

_CHUNK = 1 << 16
FORMULA_ALLOWANCE = 1 << 30  # bytes that any archive may unpack to; see archives.py
PROOF_ALLOWANCE = 16 << 30
AIGER_STARTS = (b"aag ", b"aig ", b"aag\t", b"aig\t")  # binary DRAT can start with the letters
JOINED_START = b"p joined "
_SIGNATURE_LENGTH = 13
_ARCHIVES = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\x00": "xz",
    b"BZh": "bzip2",
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
}
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def source_name(path: str | os.PathLike[str]) -> str:
    """What messages call the input at `path`."""
    name = os.fspath(path)
    return "<stdin>" if name == "-" else name


def open_source(
    path: str | os.PathLike[str], allowance: int | None = None, *, whole: bool = True
) -> AbstractContextManager[io.BufferedReader]:
    """Give the content of a file or pipe, or of standard input for "-", as a binary stream.

    gzip, xz, lzma and bzip2 are recognised by content. A byte-order mark is dropped, and UTF-16 and
    UTF-32 become UTF-8; all other bytes, line ends included, pass unchanged. A file that cannot be
    opened raises OSError.

    An archive that is broken, or far larger than `allowance` when unpacked, raises FormatError.
    If it is to be read `whole`, leaving the block checks the part that was not asked for.
    """
    name = source_name(path)
    if os.fspath(path) != "-":
        return _Content(lambda: open(path, "rb"), True, name, allowance, whole)
    if sys.stdin is None:
        raise FormatError(name, 0, "standard input is closed")
    return plain_content(sys.stdin.buffer, name, allowance, whole=whole)


def plain_content(
    stream: Any, name: str, allowance: int | None = None, *, whole: bool = True
) -> AbstractContextManager[io.BufferedReader]:
    """Do open_source's work on a buffered binary stream, which stays open."""
    return _Content(lambda: stream, False, name, allowance, whole)


class _Content:
    def __init__(
        self, opener: Callable[[], Any], closes: bool, name: str, allowance: int | None, whole: bool
    ) -> None:
        self.opener = opener
        self.closes = closes
        self.name = name
        self.allowance = allowance or FORMULA_ALLOWANCE
        self.whole = whole
        self.archive: io.BufferedReader | None = None

    def __enter__(self) -> io.BufferedReader:
        self.file = stream = self.opener()
        try:
            head = stream.read(_SIGNATURE_LENGTH)
            if kind := _archive_kind(head):
                from qformats.archives import Archive

                archive = Archive(_Rewound(head, stream), kind, self.name, self.allowance)
                self.archive = stream = io.BufferedReader(archive)
                head = stream.read(_SIGNATURE_LENGTH)
        except BaseException as error:
            self.__exit__(type(error))
            raise
        if encoding := _wide_encoding(head):
            return io.BufferedReader(_Recoded(_Rewound(head, stream), encoding))
        return io.BufferedReader(_Rewound(head.removeprefix(codecs.BOM_UTF8), stream))

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            while self.archive and self.whole and not failure and self.archive.read(_CHUNK):
                pass
        finally:
            if self.closes:
                self.file.close()


def look_ahead(stream: io.BufferedReader, size: int) -> tuple[bytes, io.BufferedReader]:
    """The first bytes of a stream, and a stream to use in its place that still has them."""
    head = stream.read(size)
    return head, io.BufferedReader(_Rewound(head, stream))


def starts_with(stream: io.BufferedReader, start: bytes) -> tuple[bool, io.BufferedReader]:
    """And the stream to go on with. A peek alone may show too little of wide text."""
    head = stream.peek()
    if len(head) < len(start):
        head, stream = look_ahead(stream, len(start))
    return head.startswith(start), stream


def _archive_kind(head: bytes) -> str | None:
    for signature, kind in _ARCHIVES.items():
        if head.startswith(signature):
            return kind
    # lzma has no signature, but a byte of settings, a round dictionary size, and the content's.
    dictionary, size = int.from_bytes(head[1:5], "little"), head[5:]
    is_round = dictionary >= 4096 and dictionary // (dictionary & -dictionary) in (1, 3)
    if is_round and head[0] < 225 and (size == b"\xff" * 8 or size[5:] == bytes(3)):
        return "lzma"
    return None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero halves of its first two ASCII characters.
    zeros = tuple(byte == 0 for byte in head[:4])
    if zeros == (False, True, False, True) and not _is_drat(head):
        return "utf-16-le"
    if zeros == (True, False, True, False):
        return "utf-16-be"
    return None


def _is_drat(head: bytes) -> bool:
    """Binary DRAT that starts with two empty clauses looks like UTF-16, but is no word."""
    return head[0] in b"adu" and head[2] in b"adu" and head[:6] != "aag".encode("utf-16-le")


class _Readable(io.RawIOBase):
    def readable(self) -> bool:
        return True


class _Rewound(_Readable):
    """A stream with the bytes already taken from it put back, since pipes cannot seek."""

    def __init__(self, head: bytes, rest: io.BufferedIOBase) -> None:
        self.head = io.BytesIO(head)
        self.rest = rest

    def readinto(self, buffer: Any) -> int:
        return self.head.readinto(buffer) or self.rest.readinto1(buffer)


class _Recoded(_Readable):
    """Wide text as UTF-8. Broken characters become U+FFFD, which only a comment may hold."""

    def __init__(self, stream: io.RawIOBase, encoding: str) -> None:
        self.stream = stream
        self.decoder = codecs.getincrementaldecoder(encoding)("replace")
        self.ready = io.BytesIO()
        self.ended = False

    def readinto(self, buffer: Any) -> int:
        while not (count := self.ready.readinto(buffer)) and not self.ended:
            chunk = self.stream.read(_CHUNK) or b""
            self.ended = not chunk
            self.ready = io.BytesIO(self.decoder.decode(chunk, self.ended).encode())
        return count
