"""The qprep command."""

from __future__ import annotations

import sys
import time

from qformats.commands import Flags
from qformats.qdimacs_writer import write_qdimacs
from qsolve.cli.arguments import add_options, common_flags, parse
from qsolve.cli.command import Command
from qsolve.errors import Interrupted
from qsolve.options import PREPROCESS_HELP
from qsolve.solving import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from qformats.formula import Formula
    from qformats.reading import Problem
    from qsolve.cli.arguments import Arguments

USAGE = "qprep [FORMULA] [-o FILE] [--trace FILE] [options]"

DESCRIPTION = """\
Simplify a quantified Boolean formula for any solver, with a proof that its truth value is kept.

  qprep in.qdimacs -o out.qdimacs --trace pre.qrp
  qcheck in.qdimacs pre.qrp --rewritten out.qdimacs"""

EPILOG = """\
Near the time limit, or at the memory limit, qprep writes the best formula that it has reached.

exit status:
  10 true, 20 false: the proof is complete, and the output is the trivial formula of that value
  0 not decided; 1 error, or stopped with nothing written"""
WORKING_SHARE = 0.85  # of the time limit; the rest is for writing


def flags() -> Flags:
    flags = common_flags(Prepare.name)
    add = flags.add
    add("-o", "--output", metavar="FILE", help="the new formula; default: standard output")
    add("--dqdimacs", action="store_true", help="write DQDIMACS even if the result is a QBF")
    own = {name: text for name, text in PREPROCESS_HELP.items() if name != "early_search"}
    add_options(flags, "preprocessing", {"preprocess": "without it, only convert", **own})
    return flags


class Prepare(Command):
    name = "qprep"

    def __init__(self) -> None:
        super().__init__()
        self.result: Formula | None = None
        self.deadline = float("inf")

    def parse(self, words: Sequence[str]) -> Arguments:
        return parse(flags(), words, USAGE, DESCRIPTION, EPILOG)

    def main(self, words: Sequence[str] | None = None) -> int:
        status = super().main(words)
        if self.reason and self.result is None:  # exit status 0 would promise a formula
            return self.fail(f"{self.reason}; nothing was written")
        return status

    def work(self, problem: Problem) -> bool | None:
        arguments = self.arguments
        output = self.open(self._output_path()) or sys.stdout.buffer
        trace = self.open(arguments.trace)
        if arguments.time_limit is not None:
            self.deadline = self.started + WORKING_SHARE * arguments.time_limit
        self.run = Run(problem.formula, arguments.options, self.heartbeat)
        answer = self.run.preprocess(trace, arguments.binary, self.scratch_folder())
        self.reason = self.run.cut_short
        self.file_in_use = self._output_path() or "standard output"
        write_qdimacs(self.run.rewritten, output, arguments.dqdimacs)
        output.flush()
        self.result = self.run.rewritten
        return answer

    def heartbeat(self) -> None:
        if time.monotonic() > self.deadline:
            raise Interrupted("time limit reached")
        super().heartbeat()

    def report(self, text: str) -> None:
        """Standard output may be taken by the formula."""
        print(text, file=sys.stdout if self._output_path() else sys.stderr, flush=True)

    def details(self) -> dict[str, object]:
        if self.problem is None or self.result is None:
            return {}
        return {"before": size_of(self.problem.formula), "after": size_of(self.result)}

    def _output_path(self) -> str | None:
        return None if self.arguments.output == "-" else self.arguments.output


def size_of(formula: Formula) -> dict[str, int]:
    blocks = formula.prefix
    universals = sum(len(block) for kind, block in blocks if kind == "a")
    outer = dependencies = 0
    for kind, block in blocks:
        if kind == "a":
            outer += len(block)
        else:
            dependencies += len(block) - 1 if kind == "d" else outer * len(block)
    return {
        "existentials": formula.variable_count - universals,
        "universals": universals,
        "clauses": formula.clause_count,
        "dependencies": dependencies,
    }


def main(words: Sequence[str] | None = None) -> int:
    return Prepare().main(words)


if __name__ == "__main__":
    sys.exit(main())
