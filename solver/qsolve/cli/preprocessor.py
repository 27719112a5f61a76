"""The qprep command."""

from __future__ import annotations

import time

from qformats.commands import Flags
from qformats.formula import Formula
from qformats.qdimacs_writer import write_qdimacs
from qsolve.base.errors import Interrupted
from qsolve.cli.arguments import add_options, common_flags, parse
from qsolve.cli.command import Command
from qsolve.proof.fresh_names import fresh_names
from qsolve.runs.run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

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
  10 true, 20 false: the proof is complete, and the output is a trivial formula of that value
  0 not decided; 1 error, or stopped with nothing written"""
WORKING_SHARE = 0.85  # of the time limit; the rest is for writing


def flags() -> Flags:
    flags = common_flags(Prepare.name, "bloqqer or hqspre")
    add = flags.add
    add("-o", "--output", metavar="FILE", help="the new formula; default: standard output")
    add("--dqdimacs", action="store_true", help="write DQDIMACS even if the result is a QBF")
    add_options(flags, Prepare.name)
    return flags


class Prepare(Command):
    name = "qprep"

    def __init__(self) -> None:
        super().__init__()
        self.result: Formula | None = None
        self.deadline = float("inf")

    def parse(self, words: Sequence[str]) -> Arguments:
        return parse(flags(), words, USAGE, DESCRIPTION, EPILOG, output="-")

    def conclude(self) -> int:
        status = super().conclude()
        if not self.is_finished:  # exit status 0 would promise a formula
            return self.fail(f"{self.reason}; nothing was written")
        return status

    def work(self, problem: Problem) -> bool | None:
        arguments = self.arguments
        output, trace = self.open_result(), self.open_trace()
        if arguments.time_limit is not None:
            self.deadline = self.started + WORKING_SHARE * arguments.time_limit
        self.run = Run(problem.formula, arguments.options, self.heartbeat, log=self.log)
        answer = self.run.preprocess(trace, arguments.binary, self.scratch_folder())
        self.reason = self.run.cut_short
        self.result = self.run.rewritten
        if answer is not None:
            self.result = trivial_formula(answer, problem.formula, arguments.options.keep_outermost)
        self.blame(arguments.output or "-")
        write_qdimacs(self.result, output, arguments.dqdimacs)
        return answer

    def open_result(self) -> IO[bytes]:
        return self.open(self.arguments.output or "-")

    def heartbeat(self) -> None:
        if time.monotonic() > self.deadline:
            raise Interrupted("time limit reached")
        super().heartbeat()

    def details(self) -> dict[str, object]:
        if self.problem is None or self.result is None or not self.is_finished:
            return {}
        return {"before": size_of(self.problem.formula), "after": size_of(self.result)}


def trivial_formula(answer: bool, original: Formula, keep_outermost: bool) -> Formula:
    """QDIMACS has neither an empty matrix nor an empty clause, and some solvers crash on them.

    The variable is new, so that a solver's value for it is not taken for a move in the input.
    """
    new = next(fresh_names(original))
    prefix = [original.outermost] if keep_outermost else []
    return Formula([*prefix, ("e", [new])], [[new]] if answer else [[new], [-new]])


def size_of(formula: Formula) -> dict[str, int]:
    return {
        "existentials": formula.variable_count - formula.universal_count,
        "universals": formula.universal_count,
        "clauses": formula.clause_count,
        "dependencies": formula.dependency_count,
    }
