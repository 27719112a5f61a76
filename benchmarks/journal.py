"""Keeps each formula's runs as they end, so that a benchmark that is cut off can go on."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from benchmarks.solvers import Run


class Journal:
    """A line with the settings, and one for each formula. Without a path it keeps nothing."""

    def __init__(self, path: Path | None, settings: object) -> None:
        self.path = path
        self.runs: dict[str, list[Run]] = {}
        if path is None:
            return
        heading = json.dumps({"benchmark": settings}).encode()
        first, *lines = (path.exists() and path.read_bytes().splitlines()) or [heading]
        if first != heading:
            raise ValueError(f"{path}: this is not the journal of a benchmark with these settings")
        for line in lines:
            with suppress(ValueError):  # a kill may have cut it short
                name, runs = json.loads(line)
                self.runs[name] = [Run(**run) for run in runs]
        with path.open("ab") as file:
            file.write(b"\n" if file.tell() else heading + b"\n")

    def record(self, name: str, runs: list[Run]) -> None:
        self.runs[name] = runs
        if self.path is not None:
            with self.path.open("a", encoding="ascii") as file:
                file.write(json.dumps([name, [asdict(run) for run in runs]]) + "\n")
