"""Unpacks an archive whole, or refuses it.

An archive may be several streams in a row. Python's file classes for xz and bzip2 take whatever
does not decode after the first stream for trailing rubbish, and drop it without a word. A formula
that loses its last clauses like that can turn from false to true, so this module drives the
decompressors itself.
"""

from __future__ import annotations

import io

from qformats.errors import FormatError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__: list[str] = []

MOST_GROWTH = 100  # past its allowance, an archive may unpack to so many times its own size
_CHUNK = 1 << 16
_LARGEST_DICTIONARY = 2 << 30  # xz writes none above 1.5 GiB


class Archive(io.RawIOBase):
    """The content of a compressed stream. All that is wrong with it raises FormatError."""

    def __init__(self, packed: io.RawIOBase, kind: str, name: str, allowance: int) -> None:
        self.packed = packed
        self.kind = kind
        self.name = name
        self.allowance = allowance
        self.decoder, self.damage = self._new_decoder()
        self.waiting = b""  # read, but not yet given to the decoder
        self.packed_bytes = self.unpacked_bytes = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        content = b""
        while not content and len(buffer):
            if self.decoder.eof and not self._start_next_stream():
                return 0
            if self.decoder.needs_input and not self.waiting and not self._read_more():
                raise FormatError(self.name, 0, f"the {self.kind} archive is cut off")
            given, self.waiting = self.waiting, b""
            try:
                content = self.decoder.decompress(given, min(len(buffer), _CHUNK))
            except self.damage as error:
                cause = f"the {self.kind} archive is damaged ({error})"
                raise FormatError(self.name, 0, cause) from None
            if self.decoder.eof:
                self.waiting = self.decoder.unused_data
        self.unpacked_bytes += len(content)
        if self.unpacked_bytes > max(self.allowance, MOST_GROWTH * self.packed_bytes):
            cause = (
                f"the {self.kind} archive unpacks to more than {self.allowance >> 20} MB and"
                f" {MOST_GROWTH} times its size, which is the limit; if that is meant, unpack it"
            )
            raise FormatError(self.name, 0, cause)
        buffer[: len(content)] = content
        return len(content)

    def _read_more(self) -> bool:
        self.waiting = self.packed.read(_CHUNK) or b""
        self.packed_bytes += len(self.waiting)
        return bool(self.waiting)

    def _start_next_stream(self) -> bool:
        """Zero bytes are padding, and anything else must be another stream."""
        if self.kind == "lzma" and self._has_more_than_padding():  # which has no signature to tell
            raise FormatError(self.name, 0, "the lzma archive is damaged (data follows its end)")
        if not self._has_more_than_padding():
            return False
        self.decoder, self.damage = self._new_decoder()
        return True

    def _has_more_than_padding(self) -> bool:
        while True:
            self.waiting = self.waiting.lstrip(b"\0")
            if self.waiting or not self._read_more():
                return bool(self.waiting)

    def _new_decoder(self) -> tuple[Any, type[Exception]]:
        """A decoder of one stream, and the exception by which it reports damage."""
        if self.kind == "gzip":
            import zlib

            return _Inflater(zlib.decompressobj(wbits=31)), zlib.error
        if self.kind == "bzip2":
            import bz2

            return bz2.BZ2Decompressor(), OSError
        if self.kind in ("xz", "lzma"):
            import lzma

            form = lzma.FORMAT_XZ if self.kind == "xz" else lzma.FORMAT_ALONE
            return lzma.LZMADecompressor(form, _LARGEST_DICTIONARY), lzma.LZMAError
        cause = f"{self.kind} archives are not read; use gzip, xz or bzip2"
        raise FormatError(self.name, 0, cause)


class _Inflater:
    """zlib's decoder, with the interface that those of bz2 and lzma share."""

    def __init__(self, decoder: Any) -> None:
        self.decoder = decoder
        self.needs_input = True
        self.eof = False
        self.unused_data = b""

    def decompress(self, data: bytes, most: int) -> bytes:
        decoder = self.decoder
        content: bytes = decoder.decompress(decoder.unconsumed_tail + data, most)
        self.needs_input = len(content) < most and not decoder.unconsumed_tail
        self.eof, self.unused_data = decoder.eof, decoder.unused_data
        return content
