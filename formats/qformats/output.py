"""Writes output files whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import contextmanager, suppress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import IO, Any

__all__ = ["atomic_output"]


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """Give a binary stream whose content appears at `path` only if the block ends normally.

    Any exception leaves nothing behind and an older file as it was. The endings .gz, .xz and .bz2
    select compression. Symbolic links are followed. Devices and pipes are written directly.
    """
    name = os.fspath(path)
    try:
        existing = os.stat(name)
    except FileNotFoundError:
        existing = None
    if existing is not None and (direct := _open_directly(name, existing)):
        with _closing(direct), _compressing(direct, name) as stream:
            yield stream
        return
    if not os.path.basename(name):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
    if existing is not None and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)

    target = os.path.realpath(name)
    folder, base = os.path.split(target)
    partial = os.path.join(folder, f".{base[:40]}.{os.urandom(6).hex()}.partial")
    try:
        with _closing(open(partial, "xb")) as file, _compressing(file, name) as stream:
            if existing is not None:
                with suppress(OSError):  # some file systems have no permissions
                    os.chmod(partial, stat.S_IMODE(existing.st_mode))
            yield stream
        os.replace(partial, target)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(partial)
        if isinstance(error, OSError) and error.filename == partial:
            raise OSError(error.errno, error.strerror, name) from None
        raise


def _open_directly(name: str, existing: os.stat_result) -> IO[bytes] | None:
    """Open what a rename must not replace: a device, a pipe, or our own redirected output."""
    if not stat.S_ISREG(existing.st_mode):
        return open(name, "wb")
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(existing, os.fstat(descriptor)):
                return open(descriptor, "wb", closefd=False)
    return None


@contextmanager
def _closing(stream: Any) -> Iterator[IO[bytes]]:
    """Close the stream, without letting a failed last write hide the exception under way."""
    try:
        yield stream
    except BaseException:
        with suppress(OSError):
            stream.close()
        raise
    stream.close()


@contextmanager
def _compressing(file: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    """Compress as the name's ending asks: quickly, and to the same bytes every time."""
    compressor: object
    ending = os.path.splitext(name)[1].lower()
    if ending == ".gz":
        import gzip

        compressor = gzip.GzipFile("", "wb", compresslevel=1, fileobj=file, mtime=0)
    elif ending == ".xz":
        import lzma

        compressor = lzma.LZMAFile(file, "wb", preset=0)  # noqa: SIM115 (closed below)
    elif ending == ".bz2":
        import bz2

        compressor = bz2.BZ2File(file, "wb", compresslevel=1)
    else:
        yield file
        return
    with _closing(compressor) as stream:
        yield stream
