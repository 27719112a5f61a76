"""The frame of qsolve and qprep: limits, reading, errors and the report."""

from __future__ import annotations

import os
import sys
import time
from contextlib import ExitStack, closing

from qformats.errors import FormatError
from qformats.output import atomic_output
from qformats.reading import read_formula
from qsolve.cli.arguments import Arguments, UsageError
from qsolve.cli.limits import Stopped, arm, disarm
from qsolve.cli.progress import ProgressLine
from qsolve.errors import Interrupted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

    from qformats.reading import Problem
    from qsolve.solving import Run

ERROR = 1
# By answer: its name, its number on the result line, and the exit status.
OUTCOMES = {True: ("true", 1, 10), False: ("false", 0, 20), None: ("unknown", -1, 0)}


class Command:
    """A subclass gives its `name`, and fills in `parse` and `work`."""

    name: str

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.arguments = Arguments()
        self.progress = ProgressLine()
        self.outputs = ExitStack()
        self._streams: list[IO[bytes]] = []
        self.file_in_use = ""  # for errors that do not name their file
        self.problem: Problem | None = None
        self.run: Run | None = None
        self.answer: bool | None = None
        self.reason = ""  # why the work ended early

    def parse(self, words: Sequence[str]) -> Arguments:
        raise NotImplementedError

    def work(self, problem: Problem) -> bool | None:
        raise NotImplementedError

    def main(self, words: Sequence[str] | None = None) -> int:
        try:
            self.arguments = self.parse(sys.argv[1:] if words is None else words)
            self._execute()
        except (Stopped, Interrupted) as stop:
            self.reason = str(stop)
        except MemoryError:
            self.reason = "out of memory"
        except UsageError as error:
            return self.fail(f"{error} (see {self.name} --help)")
        except (FormatError, OverflowError) as error:
            return self.fail(str(error))
        except OSError as error:
            return self.fail(f"{error.filename or self.file_in_use}: {error.strerror or error}")
        try:
            self.report(self._as_json() if self.arguments.json else "\n".join(self.lines()))
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again at exit
            if not isinstance(error, BrokenPipeError):
                return self.fail(f"standard output: {error.strerror}")
        return OUTCOMES[self.answer][2]

    def _execute(self) -> None:
        arguments = self.arguments
        with closing(self.progress), self.outputs:
            try:
                arm(arguments.time_limit, arguments.memory_limit)
                self.file_in_use = arguments.formula
                self.problem = read_formula(arguments.formula, arguments.strict, self._warn)
                answer = self.work(self.problem)
                for stream in self._streams:  # so that a full disk spoils all files or none
                    stream.flush()
            finally:
                disarm()  # before the files get their names, so that they agree with the answer
        self.answer = answer

    def open(self, path: str | None) -> IO[bytes] | None:
        """A file that gets its name only if all the work ends well."""
        if path is None:
            return None
        self.file_in_use = path
        self._streams.append(self.outputs.enter_context(atomic_output(path)))
        return self._streams[-1]

    def scratch_folder(self) -> str | None:
        """Beside the proof, where there must be room anyway; the system's may be in memory."""
        path = self.arguments.trace or self.arguments.strategy
        if path is None or (os.path.exists(path) and not os.path.isfile(path)):
            return None
        return os.path.dirname(os.path.realpath(path))

    def heartbeat(self) -> None:
        if self.run and self.progress.is_due():
            self.progress.draw(self.run.statistics)

    def report(self, text: str) -> None:
        print(text, flush=True)

    def details(self) -> dict[str, object]:
        """The command's own fields of the JSON object."""
        return {}

    def lines(self) -> list[str]:
        lines = [f"c {self.reason}"] if self.reason else []
        if self.arguments.stats:
            figures = {**self._statistics(), "seconds": self._seconds()}
            lines += [f"c {key:<28}{value:>14}" for key, value in figures.items()]
        variables, clauses = self._counts()
        return [*lines, f"s cnf {OUTCOMES[self.answer][1]} {variables} {clauses}"]

    def _as_json(self) -> str:
        import json

        variables, clauses = self._counts()
        return json.dumps(
            {
                "result": OUTCOMES[self.answer][0],
                "reason": self.reason or None,
                "variables": variables,
                "clauses": clauses,
                **self.details(),
                "seconds": self._seconds(),
                "statistics": self._statistics(),
            }
        )

    def _counts(self) -> tuple[int, int]:
        formula = self.problem.formula if self.problem else None
        return (formula.declared_variables, formula.declared_clauses) if formula else (0, 0)

    def _statistics(self) -> dict[str, int]:
        return self.run.statistics if self.run else {}

    def _seconds(self) -> float:
        return round(time.monotonic() - self.started, 3)

    def _warn(self, message: str) -> None:
        print(f"{self.name}: warning: {message}", file=sys.stderr)

    def fail(self, message: str) -> int:
        print(f"{self.name}: error: {message}", file=sys.stderr)
        return ERROR
