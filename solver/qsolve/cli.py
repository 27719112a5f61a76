"""The qsolve command."""

from __future__ import annotations

import os
import sys
import time
from contextlib import ExitStack, closing

from qformats.errors import FormatError
from qformats.output import atomic_output
from qformats.qdimacs import read_qdimacs
from qsolve.arguments import parse_arguments
from qsolve.progress import ProgressLine
from qsolve.solving import Run
from qsolve.stopping import Stopped, arm, disarm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Sequence

    from qsolve.options import Options

ERROR = 1
# By answer: its name, its number on the result line, and the exit status.
OUTCOMES = {True: ("true", 1, 10), False: ("false", 0, 20), None: ("unknown", -1, 0)}


def main(argv: Sequence[str] | None = None) -> int:
    command = _Command(*parse_arguments(argv))
    try:
        command.execute()
    except Stopped as stop:
        command.reason = str(stop)
    except MemoryError:
        command.reason = "out of memory"
    except FormatError as error:
        return _fail(str(error))
    except OSError as error:
        name = error.filename or command.file_in_use
        return _fail(f"{name}: {error.strerror or error}")
    try:
        print(command.report(), flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again at exit
        if not isinstance(error, BrokenPipeError):
            return _fail(f"standard output: {error.strerror}")
    return OUTCOMES[command.answer][2]


class _Command:
    def __init__(self, arguments: Namespace, options: Options) -> None:
        self.arguments = arguments
        self.options = options
        self.started = time.monotonic()
        self.progress = ProgressLine()
        self.file_in_use = arguments.formula
        self.run: Run | None = None
        self.answer: bool | None = None
        self.reason = ""  # why there is no answer

    def execute(self) -> None:
        with closing(self.progress), ExitStack() as stack:
            stack.callback(disarm)
            arm(self.arguments.time_limit)
            formula = read_qdimacs(self.arguments.formula, self.arguments.strict, _warn)
            self.run = Run(formula, self.options, self.heartbeat)
            path = self.file_in_use = self.arguments.trace
            trace = stack.enter_context(atomic_output(path)) if path else None
            answer = (self.run.preprocess if os.environ.get("PRE") else self.run.solve)(
                trace, self.arguments.binary, _scratch_folder(path)
            )
            disarm()  # before the proof gets its name, so that answer and file agree
        self.answer = answer

    def heartbeat(self) -> None:
        if self.run and self.progress.is_due():
            self.progress.draw(self.run.statistics)

    def report(self) -> str:
        name, number, _ = OUTCOMES[self.answer]
        variables = self.run.formula.declared_variables if self.run else 0
        clauses = self.run.formula.declared_clauses if self.run else 0
        statistics = self.run.statistics if self.run else {}
        witness = self.run.witness if self.run and self.answer is not None else []
        seconds = round(time.monotonic() - self.started, 3)
        if self.arguments.json:
            import json

            return json.dumps(
                {
                    "result": name,
                    "reason": self.reason or None,
                    "variables": variables,
                    "clauses": clauses,
                    "witness": witness,
                    "seconds": seconds,
                    "statistics": statistics,
                }
            )
        lines = [f"c {self.reason}"] if self.reason else []
        if self.arguments.stats:
            figures = {**statistics, "seconds": seconds}
            lines += [f"c {key:<28}{value:>14}" for key, value in figures.items()]
        lines.append(f"s cnf {number} {variables} {clauses}")
        lines += [f"V {literal} 0" for literal in witness]
        return "\n".join(lines)


def _scratch_folder(trace: str | None) -> str | None:
    """Beside the proof, where there must be room anyway; the system's folder may be in memory."""
    if trace is None or (os.path.exists(trace) and not os.path.isfile(trace)):
        return None
    return os.path.dirname(os.path.realpath(trace))


def _warn(message: str) -> None:
    print(f"qsolve: warning: {message}", file=sys.stderr)


def _fail(message: str) -> int:
    print(f"qsolve: error: {message}", file=sys.stderr)
    return ERROR
