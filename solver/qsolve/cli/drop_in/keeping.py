"""Keeps the formula and the proof of each call in a folder, for `qcertify --recheck`."""

from __future__ import annotations

import hashlib
import io
import os

from qformats.reading import parse_formula
from qformats.source import AIGER_STARTS, open_source, source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO, Any

    from qformats.output import Outputs
    from qformats.reading import Problem


class Keeper:
    """The files are named after the formula's content, so a repeated call adds none."""

    def __init__(self, folder: str, command: str, outputs: Outputs) -> None:
        self.folder = folder
        self._stem = os.path.join(folder, command)
        self._outputs = outputs

    def read(self, path: str, strict: bool, warn: Callable[[str], object]) -> Problem:
        """Reads once, so that what is kept is what was solved, even from a pipe."""
        os.makedirs(self.folder, exist_ok=True)
        with open_source(path) as stream:
            content = b"".join(iter(lambda: stream.read(1 << 20), b""))
        problem = parse_formula(content, strict, warn, source_name(path))
        self._stem += "-" + hashlib.sha256(content).hexdigest()[:20]
        ending = ".d" if problem.formula.is_dqbf else "."
        if content.startswith(AIGER_STARTS):
            ending = ".qaig"
        else:
            ending += "qdimacs" if problem.names is None else "qcir"
        self._outputs.open(self._stem + ending).write(content)
        return problem

    def beside(self, stream: IO[bytes] | None, ending: str) -> IO[bytes]:
        """A stream to the kept file with that ending, and to the given stream if there is one."""
        kept = self._outputs.open(self._stem + ending)
        return kept if stream is None else _Both(stream, kept)  # type: ignore[return-value]


class _Both(io.RawIOBase):
    def __init__(self, *streams: IO[bytes]) -> None:
        self.streams = streams

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        for stream in self.streams:
            stream.write(data)
        return len(data)
