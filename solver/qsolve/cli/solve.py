"""The qsolve command."""

from __future__ import annotations

from qformats.commands import Flags
from qsolve.cli.arguments import UsageError, add_options, common_flags, parse
from qsolve.cli.command import Command
from qsolve.cli.limits import Stopped
from qsolve.options import CEGAR_HELP, PREPROCESS_HELP, SEARCH_HELP
from qsolve.solving import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from qformats.reading import Problem
    from qsolve.cli.arguments import Arguments

USAGE = "qsolve [FORMULA] [--trace FILE] [options]"

DESCRIPTION = """\
Decide a quantified Boolean formula, and write a proof that qcheck verifies.

  qsolve in.qdimacs --trace out.qrp
  qcheck in.qdimacs out.qrp"""

EPILOG = """\
output:
  s cnf R VARIABLES CLAUSES   R is 1 if the formula is true, 0 if false, -1 if unknown
  V LITERAL 0                 for each outermost variable, if that block's player wins

exit status:
  10 true, 20 false, 0 unknown (a limit, Ctrl-C, SIGTERM), 1 error"""


def flags() -> Flags:
    flags = common_flags(Solve.name)
    add = flags.add
    add("--strategy", metavar="FILE", help="write the winner's strategy as AIGER: .aag or .aig")
    listing = "list up to N winning assignments of the outermost block; 0 for all"
    add("--enumerate", type=int, metavar="N", help=listing)
    add_options(flags, "search", SEARCH_HELP)
    add_options(flags, "preprocessing", PREPROCESS_HELP)
    add_options(flags, "counterexample-guided expansion (one universal block)", CEGAR_HELP)
    return flags


class Solve(Command):
    name = "qsolve"

    def __init__(self) -> None:
        super().__init__()
        self.assignments: list[list[int]] = []
        self.listed_all = False

    def parse(self, words: Sequence[str]) -> Arguments:
        return parse(flags(), words, USAGE, DESCRIPTION, EPILOG)

    def work(self, problem: Problem) -> bool:
        arguments = self.arguments
        if problem.formula.is_dqbf:
            for flag, given in [
                ("--strategy", arguments.strategy),
                ("--enumerate", arguments.enumerate is not None),
                ("--plain-qrp", arguments.options.plain_qrp),
            ]:
                if given:
                    raise UsageError(f"{flag} needs a QBF, and this formula has dependency sets")
        if arguments.strategy is None:
            self.run = Run(problem.formula, arguments.options, self.heartbeat)
            trace = self.open(arguments.trace)
            answer = self.run.solve(trace, arguments.binary, self.scratch_folder())
        else:
            answer = self._solve_for_strategy(problem, arguments.strategy)
        if arguments.enumerate is not None:
            self._enumerate(problem, arguments.enumerate or None)
        return answer

    def _solve_for_strategy(self, problem: Problem, path: str) -> bool:
        from qformats.aiger import dump_aiger, is_binary_name
        from qsolve.strategy import solve_with_strategy

        arguments = self.arguments
        stream, trace = self.open(path), self.open(arguments.trace)
        _, answer, circuit = solve_with_strategy(
            problem.formula,
            arguments.options,
            self.heartbeat,
            trace,
            self.scratch_folder(),
            binary=arguments.binary,
            on_run=lambda run: setattr(self, "run", run),
        )
        assert stream is not None
        self.file_in_use = path
        dump_aiger(circuit, stream, is_binary_name(path), problem.names)
        return answer

    def _enumerate(self, problem: Problem, limit: int | None) -> None:
        """The answer stands even if a limit cuts the list short."""
        from qsolve.incremental import Solver

        assert self.run is not None
        if not self.run.witness:
            self.listed_all = True
            return
        shown = {abs(x) for x in self.run.witness if problem.named([x])}
        self.assignments = [self.run.witness]
        found = self.assignments.append
        try:
            with Solver(problem.formula, self.arguments.options, proofs=False) as solver:
                listing = solver.enumerate(limit, over=shown, found=found, first=self.run.witness)
            self.listed_all = listing.complete
        except Stopped as stop:
            self.reason = str(stop)
        except MemoryError:
            self.reason = "out of memory"

    def _named(self, literals: list[int]) -> list[int] | list[str]:
        return self.problem.named(literals) if self.problem and self.answer is not None else []

    def details(self) -> dict[str, object]:
        details: dict[str, object] = {"witness": self._named(self.run.witness if self.run else [])}
        if self.arguments.enumerate is not None:
            details["assignments"] = [self._named(move) for move in self.assignments]
            details["complete"] = self.listed_all
        return details

    def lines(self) -> list[str]:
        lines = super().lines()
        if self.arguments.enumerate is None:
            return lines + [f"V {x} 0" for x in self._named(self.run.witness if self.run else [])]
        for number, move in enumerate(self.assignments, 1):
            lines += [f"c assignment {number}", *(f"V {x} 0" for x in self._named(move))]
        rest = "there are no more" if self.listed_all else "there may be more"
        return [*lines, f"c winning assignments: {len(self.assignments)}; {rest}"]


def main(words: Sequence[str] | None = None) -> int:
    return Solve().main(words)
