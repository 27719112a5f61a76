"""Keeps the outcomes and traces of finished parts: in a temporary file, or in the user's journal.

After the heading, each part has its trace in chunks, each behind a line with its length, and then
a line of JSON. A part without that line was cut off, and is dropped.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from tempfile import TemporaryFile
from typing import IO

from qformats import joined
from qformats.errors import FormatError
from qformats.system import lock
from qsolve.parallel.part import Outcome, Path

HEADING = b"qsolve journal 1\n"


class Ledger:
    """`key` stands for the formula and the options. Parts with another are passed over."""

    def __init__(self, journal: str, scratch: str | None, key: str) -> None:
        self._key = key
        self._entries: dict[Path, tuple[Outcome, int, int]] = {}  # with its start and its lines
        if journal and os.path.exists(journal) and not os.path.isfile(journal):
            raise FormatError(journal, 0, "a journal must be a regular file")
        self._file: IO[bytes] = open(journal, "a+b") if journal else TemporaryFile(dir=scratch)  # noqa: SIM115
        try:
            self._load(journal)
        except BaseException:
            self._file.close()
            raise

    def recall(self, path: Path) -> Outcome | None:
        return self._entries[path][0] if path in self._entries else None

    def record(self, path: Path, outcome: Outcome, chunks: Iterable[bytes]) -> None:
        start, lines = self._file.seek(0, os.SEEK_END), 0
        try:
            for chunk in chunks:
                self._file.write(b"%d\n%b" % (len(chunk), chunk))
                lines += chunk.count(b"\n")
        except BaseException:
            self._file.truncate(start)
            raise
        self._file.write(json.dumps([self._key, path, lines, asdict(outcome)]).encode() + b"\n")
        self._file.flush()
        self._entries[path] = outcome, start, lines

    def write_item(self, letter: str, path: Path, stream: IO[bytes]) -> int:
        """The part's trace as an item of a joined proof. Returns its number of steps."""
        outcome, start, lines = self._entries[path]
        stream.write(joined.item(letter, lines))
        self._file.seek(start)
        while (length := self._file.readline().strip()).isdigit():
            stream.write(self._file.read(int(length)))
        return outcome.statistics.get("proof_steps", 0)

    def close(self) -> None:
        self._file.close()

    def _load(self, name: str) -> None:
        file = self._file
        try:
            lock(file, waits=False)
        except BlockingIOError:
            raise FormatError(name, 0, "another run is using this journal") from None
        except OSError:
            pass  # some network file systems have no locks
        file.seek(0)
        if (heading := file.read(len(HEADING))) != HEADING[: len(heading)]:
            raise FormatError(name, 1, "this is not a journal of qsolve")
        file.write(HEADING[len(heading) :])
        start = file.seek(len(HEADING))
        while (line := file.readline()).endswith(b"\n"):
            try:
                if line.strip().isdigit():
                    file.seek(int(line), os.SEEK_CUR)
                    continue
                key, path, lines, fields = json.loads(line)
                if key == self._key:
                    self._entries[tuple(map(tuple, path))] = Outcome(**fields), start, lines
            except (ValueError, TypeError, OSError):
                raise FormatError(name, 0, f"the journal is damaged after byte {start}") from None
            start = file.tell()
        file.truncate(start)
