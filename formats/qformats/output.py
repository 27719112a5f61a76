"""Writes output files whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
import sys

from qformats.contexts import suppress
from qformats.messages import abandon

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from contextlib import AbstractContextManager
    from typing import IO, Any, TypeVar

    T = TypeVar("T")

__all__ = ["Outputs", "atomic_output", "is_standard_output"]

ARCHIVE_ENDINGS = (".gz", ".xz", ".bz2", ".lzma")
_OPEN_FILES = "/proc/self/fd"


def atomic_output(path: str | os.PathLike[str]) -> AbstractContextManager[IO[bytes]]:
    """Give a binary stream whose content appears at `path` only if the block ends normally.

    Any exception leaves nothing behind and an older file as it was. The endings .gz, .xz, .bz2 and
    .lzma select compression. Symbolic links are followed. Devices and pipes are written directly,
    and "-" is standard output.
    """
    return _Single(path)


def is_standard_output(path: str | os.PathLike[str] | None) -> bool:
    """Whether the path is "-", or leads to where standard output goes, unless that is nowhere."""
    if path is None or os.fspath(path) == "-":
        return path is not None
    with suppress(OSError, ValueError):
        found = os.stat(path)
        return os.path.samestat(found, os.fstat(1)) and not os.path.samefile(path, os.devnull)
    return False


class Outputs:
    """Several files, each as of `atomic_output`, of which all appear or none."""

    def __init__(self) -> None:
        self._outputs: list[_Output] = []

    def open(self, path: str | os.PathLike[str]) -> IO[bytes]:
        output = _Output(os.fspath(path))
        self._outputs.append(output)
        return output.do(_Output.start)

    def withdraw(self, path: str | os.PathLike[str]) -> None:
        """That file is not to appear after all."""
        for output in [each for each in self._outputs if each.name == os.fspath(path)]:
            self._outputs.remove(output)
            output.close()

    def finish(self) -> None:
        """Write the last bytes, so that leaving the block has only the names left to give."""
        for output in self._outputs:
            output.do(_Output.finish)

    def __enter__(self) -> Outputs:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None:
                self.finish()
                for step in (_Output.link, _Output.rename):  # only the first needs room
                    for output in self._outputs:
                        output.do(step)
        finally:
            while self._outputs:
                self._outputs.pop().close()


class _Single:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = path
        self._outputs = Outputs()

    def __enter__(self) -> IO[bytes]:
        try:
            return self._outputs.open(self._path)
        except BaseException as error:
            self._outputs.__exit__(type(error))
            raise

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        self._outputs.__exit__(failure)


class _Output:
    """A file that has no name while it is written, so that not even SIGKILL leaves it behind."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.target: str | None = None  # None for what is written directly
        self.partial: str | None = None  # its hidden name, while it has one
        self.file: Any = None
        self.compressor: Any = None
        self.is_borrowed = False
        self.is_finished = False

    def do(self, step: Callable[[_Output], T]) -> T:
        """Take a step, and let its errors name the path that was given."""
        try:
            return step(self)
        except OSError as error:
            name = "standard output" if self.name == "-" else self.name
            raise OSError(error.errno, error.strerror, name) from None

    def start(self) -> IO[bytes]:
        if is_standard_output(self.name):
            if sys.stdout is None:
                raise OSError(errno.EBADF, "it is closed")
            sys.stdout.flush()
            self.file, self.is_borrowed = sys.stdout.buffer, True
        else:
            self._open()
        self.compressor = _compressor(self.file, self.name)
        return self.compressor or self.file

    def _open(self) -> None:
        try:
            existing = os.stat(self.name)
        except FileNotFoundError:
            existing = None
        if existing is not None and (direct := _open_directly(self.name, existing)):
            self.file = direct
            return
        if not os.path.basename(self.name):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
        if existing is not None and not os.access(self.name, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        self.target = os.path.realpath(self.name)
        self.file = _open_nameless(os.path.dirname(self.target))
        if self.file is None:
            from qformats.partial_files import open_locked, remove_orphans

            remove_orphans(os.path.dirname(self.target))
            self.partial = _hidden_name(self.target)
            self.file = open_locked(self.partial)
        if existing is not None:
            with suppress(OSError, AttributeError):  # some systems have no permissions
                os.fchmod(self.file.fileno(), stat.S_IMODE(existing.st_mode))

    def finish(self) -> None:
        if self.compressor is not None:
            self.compressor.close()
        self.file.flush()
        if self.target is not None:
            os.close(os.dup(self.file.fileno()))  # a network file system reports errors on closing
        self.is_finished = True

    def link(self) -> None:
        if self.target is not None and self.partial is None:
            self.partial = _hidden_name(self.target)
            descriptor = self.file.fileno()
            # Only with a dir_fd, which an absolute path overrides, does Python follow the link.
            os.link(f"{_OPEN_FILES}/{descriptor}", self.partial, src_dir_fd=descriptor)

    def rename(self) -> None:
        if self.target is not None and self.partial is not None:
            os.replace(self.partial, self.target)
            self.partial = None

    def close(self) -> None:
        """Without raising, and without waiting for a reader to take what is unfinished."""
        if self.partial is not None:
            with suppress(OSError):
                os.unlink(self.partial)
        if self.file is None:
            return
        if not self.is_finished:
            with suppress(OSError, ValueError):
                self._drop_the_rest()
        for stream in (self.compressor, None if self.is_borrowed else self.file):
            if stream is not None:
                with suppress(OSError, ValueError, MemoryError):
                    stream.close()

    def _drop_the_rest(self) -> None:
        if not self.is_borrowed:
            self.file.raw.close()
            return
        kept = os.dup(self.file.fileno())
        abandon(sys.stdout)
        if self.compressor is not None:
            self.compressor.close()
        self.file.flush()
        os.dup2(kept, self.file.fileno())
        os.close(kept)


def _hidden_name(target: str) -> str:
    folder, base = os.path.split(target)
    return os.path.join(folder, f".{base[:40]}.{os.urandom(6).hex()}.partial")


def _open_nameless(folder: str) -> IO[bytes] | None:
    """None if the system or the file system cannot give such a file a name later."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OPEN_FILES):
        with suppress(OSError):  # any other trouble shows again with a named file
            return open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _open_directly(name: str, existing: os.stat_result) -> IO[bytes] | None:
    """Open what a rename must not or cannot replace, such as a device, a pipe or a log."""
    with suppress(OSError):
        if stat.S_ISREG(existing.st_mode) and os.path.samestat(existing, os.fstat(2)):
            return open(os.dup(2), "wb")
    if not stat.S_ISREG(existing.st_mode) or not existing.st_nlink:
        return open(name, "wb")
    return None


def _compressor(file: IO[bytes], name: str) -> Any:
    """Compress as the name's ending asks: quickly, and to the same bytes every time."""
    ending = os.path.splitext(name)[1].lower()
    if ending == ".gz":
        import gzip

        return gzip.GzipFile("", "wb", compresslevel=1, fileobj=file, mtime=0)
    if ending in (".xz", ".lzma"):
        import lzma

        form = lzma.FORMAT_XZ if ending == ".xz" else lzma.FORMAT_ALONE
        return lzma.LZMAFile(file, "wb", format=form, preset=0)
    if ending == ".bz2":
        import bz2

        return bz2.BZ2File(file, "wb", compresslevel=1)
    return None
