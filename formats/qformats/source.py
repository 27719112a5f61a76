"""Opens input files, undoing compression and wide encodings so that readers see plain bytes."""

from __future__ import annotations

import codecs
import io
import os
import sys
from contextlib import ExitStack, contextmanager

from qformats.errors import FormatError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

__all__ = ["open_source", "source_name"]

_CHUNK = 1 << 16
_SIGNATURE_LENGTH = 6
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


@contextmanager
def open_source(path: str | os.PathLike[str]) -> Iterator[io.BufferedReader]:
    """Give the content of a file or pipe, or of standard input for "-", as a binary stream.

    gzip, xz and bzip2 are recognised by content. A byte-order mark is dropped, and UTF-16 and
    UTF-32 become UTF-8; all other bytes, line ends included, pass unchanged. A broken archive
    raises FormatError when it is read, and a file that cannot be opened raises OSError.
    """
    name = source_name(path)
    if os.fspath(path) != "-":
        with open(path, "rb") as file, plain_content(file, name) as stream:
            yield stream
    elif sys.stdin is None:
        raise FormatError(name, 0, "standard input is closed")
    else:
        with plain_content(sys.stdin.buffer, name) as stream:
            yield stream


@contextmanager
def plain_content(stream: Any, name: str) -> Iterator[io.BufferedReader]:
    """Do open_source's work on a buffered binary stream, which stays open."""
    with ExitStack() as stack:
        head = stream.read(_SIGNATURE_LENGTH)
        for signature, kind in _ARCHIVES.items():
            if head.startswith(signature):
                archive = _Archive(_Rewound(head, stream), kind, name)
                stream = stack.enter_context(io.BufferedReader(archive))
                head = stream.read(_SIGNATURE_LENGTH)
                break
        if encoding := _wide_encoding(head):
            yield io.BufferedReader(_Recoded(_Rewound(head, stream), encoding))
        else:
            yield io.BufferedReader(_Rewound(head.removeprefix(codecs.BOM_UTF8), stream))


def look_ahead(stream: io.BufferedReader, size: int) -> tuple[bytes, io.BufferedReader]:
    """The first bytes of a stream, and a stream to use in its place that still has them."""
    head = stream.read(size)
    return head, io.BufferedReader(_Rewound(head, stream))


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero halves of its first two ASCII characters.
    zeros = tuple(byte == 0 for byte in head[:4])
    if zeros == (False, True, False, True):
        return "utf-16-le"
    if zeros == (True, False, True, False):
        return "utf-16-be"
    return None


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


class _Archive(_Readable):
    """The content of a compressed stream, with the libraries' errors turned into FormatError."""

    def __init__(self, stream: io.RawIOBase, kind: str, name: str) -> None:
        self.kind = kind
        self.name = name
        self.content: io.BufferedIOBase
        self.errors: tuple[type[Exception], ...] = (EOFError, OSError)
        buffered = io.BufferedReader(stream)
        if kind == "gzip":
            import gzip
            import zlib

            self.content = gzip.GzipFile(fileobj=buffered)
            self.errors += (zlib.error,)
        elif kind == "xz":
            import lzma

            self.content = lzma.LZMAFile(buffered)  # noqa: SIM115 (it owns no file)
            self.errors += (lzma.LZMAError,)
        elif kind == "bzip2":
            import bz2

            self.content = bz2.BZ2File(buffered)
        else:
            raise FormatError(name, 0, f"{kind} archives are not read; use gzip, xz or bzip2")

    def readinto(self, buffer: Any) -> int:
        try:
            return self.content.readinto1(buffer)
        except self.errors as error:
            if isinstance(error, OSError) and error.errno is not None:
                raise  # the disk failed, not the archive
            state = "is cut off" if isinstance(error, EOFError) else f"is damaged ({error})"
            raise FormatError(self.name, 0, f"the {self.kind} archive {state}") from None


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
