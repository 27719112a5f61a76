"""Keeps each run as it ends, so that a benchmark that is cut off can go on."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from benchmarks.solvers import Run


class Journal:
    """A line with the settings, and one for each run. Without a path it keeps nothing.

    `solvers` says how each is called. A run counts only if its solver was called in the same way.
    """

    def __init__(self, path: Path | None, settings: object, solvers: dict[str, list[str]]) -> None:
        self.path = path
        self.runs: dict[tuple[str, str], Run] = {}  # by formula and solver
        self._solvers = solvers
        if path is None:
            return
        heading = json.dumps({"benchmark": settings}).encode()
        first, *lines = (path.exists() and path.read_bytes().splitlines()) or [heading]
        if first != heading:
            raise ValueError(f"{path}: this is not the journal of a benchmark with these settings")
        for line in lines:
            with suppress(ValueError):  # a kill may have cut it short
                call, fields = json.loads(line)
                run = Run(**fields)
                if solvers.get(run.solver) == call:
                    self.runs[run.formula, run.solver] = run
        with path.open("ab") as file:
            file.write(b"\n" if file.tell() else heading + b"\n")

    def record(self, run: Run) -> None:
        self.runs[run.formula, run.solver] = run
        if self.path is not None:
            with self.path.open("a", encoding="ascii") as file:
                file.write(json.dumps([self._solvers[run.solver], asdict(run)]) + "\n")
