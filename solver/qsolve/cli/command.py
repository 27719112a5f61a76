"""The frame of qsolve and qprep: limits, reading, errors and the report."""

from __future__ import annotations

import os
import sys
import time

from qformats.contexts import closing
from qformats.errors import FormatError
from qformats.messages import abandon, note_on_missing_clauses, report, say
from qformats.output import Outputs, is_standard_output
from qformats.reading import read_formula
from qsolve.base.errors import OUT_OF_MEMORY, ClusterError, Interrupted
from qsolve.cli.arguments import Arguments, NothingToDo, UsageError
from qsolve.cli.limits import Limits, Stopped
from qsolve.cli.progress import ProgressLine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

    from qformats.reading import Problem
    from qsolve.cli.watching import Log
    from qsolve.runs.run import Run

ERROR = 1
# By answer: its name, its number on the result line, and the exit status.
OUTCOMES = {True: ("true", 1, 10), False: ("false", 0, 20), None: ("unknown", -1, 0)}


class Command:
    """A subclass gives its `name`, and fills in `parse` and `work`."""

    name: str

    def __init__(self) -> None:
        self.started = time.monotonic()
        self._cpu_at_start = time.process_time()
        self.arguments = Arguments()
        self.progress = ProgressLine()
        self.log: Log | None = None
        self.limits = Limits()
        self.outputs = Outputs()
        self.is_finished = False  # whether the files are complete
        self.file_in_use = ""  # for errors that do not name their file
        self.problem: Problem | None = None
        self.run: Run | None = None
        self.answer: bool | None = None
        self.reason = ""  # why the work ended early

    def parse(self, words: Sequence[str]) -> Arguments:
        raise NotImplementedError

    def work(self, problem: Problem) -> bool | None:
        raise NotImplementedError

    def complete(self, problem: Problem) -> None:
        """Work that adds to the report. A limit cuts it short, and the answer and files stay."""

    def main(self, words: Sequence[str] | None = None) -> int:
        try:
            self.arguments = self.parse(sys.argv[1:] if words is None else words)
            self._execute()
        except (Stopped, Interrupted, MemoryError) as stop:
            self.reason = reason_for(stop)
        except NothingToDo as usage:
            report(str(usage), to_errors=True)
            return ERROR
        except UsageError as error:
            return self.fail(f"{error} (see {self.name} --help)")
        except (FormatError, OverflowError, ClusterError) as error:
            return self.fail(str(error))
        except OSError as error:
            return self.fail(f"{error.filename or self.file_in_use}: {error.strerror or error}")
        return self.conclude()

    def _execute(self) -> None:
        arguments = self.arguments
        if arguments.formula == "-" and sys.stdin is not None and sys.stdin.isatty():
            say(f"{self.name}: no file is named, so type the formula, and end it with Ctrl-D")
        if arguments.verbose:
            from qsolve.cli.watching import Log

            self.log = Log(self.started, arguments.json or self.takes_standard_output())
        with closing(self.progress), self.outputs:
            try:
                try:
                    self.limits.arm(arguments.time_limit, arguments.memory_limit)
                    self.file_in_use = arguments.formula
                    self.problem = self.read()
                    answer = self.work(self.problem)
                    self.outputs.finish()
                    self.is_finished = True
                    self.complete(self.problem)
                finally:
                    self.limits.settle()  # before the files get their names
            except (Stopped, Interrupted, MemoryError) as stop:
                if not self.is_finished:
                    raise
                self.reason = reason_for(stop)
        self.answer = answer

    def conclude(self) -> int:
        """Report the outcome, and return the exit status."""
        text = self._as_json() if self.arguments.json else "\n".join(self.lines())
        to_errors = self.takes_standard_output()
        try:
            if text:
                self.limits.reporting(lambda: report(text, to_errors))
        except OSError as error:
            return self.fail(f"{error.filename}: {error.strerror}")
        except Stopped as stop:
            abandon(sys.stderr if to_errors else sys.stdout)
            return self.fail(f"{stop} while nobody read the output, which is cut off")
        return OUTCOMES[self.answer][2]

    def read(self) -> Problem:
        return read_formula(self.arguments.formula, self.arguments.strict, self.warn)

    def open(self, path: str) -> IO[bytes]:
        """A file that gets its name only if all the work ends well."""
        self.blame(path)
        return self.outputs.open(path)

    def open_trace(self) -> IO[bytes] | None:
        return None if self.arguments.trace is None else self.open(self.arguments.trace)

    def blame(self, path: str) -> None:
        self.file_in_use = "standard output" if path == "-" else path

    def takes_standard_output(self) -> bool:
        """Whether a file goes there, so that the report has to go to standard error."""
        return any(map(is_standard_output, self.arguments.outputs().values()))

    def scratch_folder(self) -> str | None:
        """Beside the proof, where there must be room anyway; the system's may be in memory."""
        path = self.arguments.trace or self.arguments.strategy
        if path is None or is_standard_output(path):
            return None
        if os.path.exists(path) and not os.path.isfile(path):
            return None
        return os.path.dirname(os.path.realpath(path))

    def heartbeat(self) -> None:
        self.limits.insist()
        if self.run and self.log:
            self.log.show_progress(self.run.accounts)
        elif self.run and self.progress.is_due():
            self.progress.draw(self.run.statistics)

    def notes(self) -> list[str]:
        """What the answer comes with that its reader might not expect."""
        if self.problem is None or not self.answer:
            return []
        return note_on_missing_clauses(self.problem.formula)

    def details(self) -> dict[str, object]:
        """The command's own fields of the JSON object."""
        return {}

    def lines(self) -> list[str]:
        lines = [f"c {self.reason}"] if self.reason else []
        if self.arguments.stats:
            from qsolve.cli import profile

            lines += profile.as_lines(self.run.accounts(), self._cpu_seconds()) if self.run else []
            lines.append(profile.row("seconds", self._seconds()))
        variables, clauses = self.counts()
        lines.append(f"s cnf {OUTCOMES[self.answer][1]} {variables} {clauses}")
        return [*lines, *self.moves(), *(f"c {note}" for note in self.notes())]

    def moves(self) -> list[str]:
        """The command's own lines after the result line."""
        return []

    def _as_json(self) -> str:
        import json

        variables, clauses = self.counts()
        more = {}
        if self.arguments.stats and self.run:
            from qsolve.cli import profile

            more["profile"] = profile.as_json(self.run.accounts(), self._cpu_seconds())
        return json.dumps(
            {
                "result": OUTCOMES[self.answer][0],
                "reason": self.reason or None,
                "engine": self.run.engine if self.run and self.answer is not None else None,
                "variables": variables,
                "clauses": clauses,
                **self.details(),
                "notes": self.notes(),
                "seconds": self._seconds(),
                "statistics": self._statistics(),
                **more,
            }
        )

    def counts(self) -> tuple[int, int]:
        formula = self.problem.formula if self.problem else None
        return (formula.declared_variables, formula.declared_clauses) if formula else (0, 0)

    def _statistics(self) -> dict[str, int]:
        return self.run.statistics if self.run else {}

    def _seconds(self) -> float:
        return round(time.monotonic() - self.started, 3)

    def _cpu_seconds(self) -> float:
        return time.process_time() - self._cpu_at_start

    def warn(self, message: str) -> None:
        say(f"{self.name}: warning: {message}")

    def fail(self, message: str) -> int:
        say(f"{self.name}: error: {message}")
        return ERROR


def reason_for(stop: BaseException) -> str:
    return OUT_OF_MEMORY if isinstance(stop, MemoryError) else str(stop)
