"""The qsolve command."""

from __future__ import annotations

from qformats.commands import Flags
from qsolve.cli.arguments import UsageError, add_options, common_flags, parse
from qsolve.cli.command import OUTCOMES, Command
from qsolve.engines.kinds import KINDS
from qsolve.runs.run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

    from qformats.aiger import Circuit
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
  If a file goes to standard output, these lines go to standard error.

exit status:
  10 true, 20 false, 0 unknown (a limit, Ctrl-C, SIGTERM), 1 error"""


def flags() -> Flags:
    flags = common_flags(Solve.name, "depqbf, caqe, quabs, qute, rareqs, qfun or cadet")
    add = flags.add
    add("--strategy", metavar="FILE", help="write the winner's strategy as AIGER: .aag or .aig")
    add("--strategy-proof", rare=True, metavar="FILE", help="write the proof that it wins")
    add("--prove-move", rare=True, action="store_true", help="let the trace prove the V lines too")
    listing = "list up to N winning assignments of the outermost block; 0 for all"
    add("--enumerate", type=int, metavar="N", help=listing)
    add(
        "--qdo",
        rare=True,
        action="store_true",
        help="print the s and V lines, which is the default",
    )
    engines = "\n".join(f"{kind.name:<15}{kind.summary}" for kind in KINDS)
    add("--list-engines", action="version", version=engines, help="print a line for each engine")
    add_options(flags, Solve.name)
    return flags


class Solve(Command):
    name = "qsolve"

    def __init__(self) -> None:
        super().__init__()
        self.assignments: list[list[int]] = []
        self.listed_all = False
        self.lacks_witness = False
        self.why_no_strategy = ""
        self.first_answer: bool | None = None  # of a run that gave no strategy

    def parse(self, words: Sequence[str]) -> Arguments:
        return parse(flags(), words, USAGE, DESCRIPTION, EPILOG)

    def work(self, problem: Problem) -> bool:
        arguments = self.arguments
        if problem.formula.is_dqbf:
            for flag, given in [
                ("--enumerate", arguments.enumerate is not None),
                ("--plain-qrp", arguments.options.plain_qrp),
            ]:
                if given:
                    raise UsageError(f"{flag} needs a QBF, and this formula has dependency sets")
        trace = self.open_trace()
        if trace is None or not arguments.prove_move:
            return bool(self._solve(problem, trace).answer)
        from qsolve.runs.opening import solve_with_proven_move

        return solve_with_proven_move(
            lambda steps: self._solve(problem, steps),
            trace,
            arguments.binary,
            self.scratch_folder(),
        )

    def _solve(self, problem: Problem, trace: IO[bytes] | None) -> Run:
        arguments = self.arguments
        if arguments.strategy is None:
            self.run = Run(problem.formula, arguments.options, self.heartbeat, log=self.log)
            self.run.decide(trace, arguments.binary, self.scratch_folder())
        else:
            self._solve_for_strategy(problem, trace, arguments.strategy)
        assert self.run is not None
        return self.run

    def _solve_for_strategy(self, problem: Problem, trace: IO[bytes] | None, path: str) -> None:
        from qformats.aiger import is_binary_name
        from qsolve.strategy import NoStrategy, solve_with_strategy

        arguments = self.arguments
        paths = [path] if arguments.strategy_proof is None else [path, arguments.strategy_proof]
        stream, *proof = map(self.open, paths)
        self.blame(arguments.trace or paths[-1])
        try:
            _, answer, circuit = solve_with_strategy(
                problem.formula,
                arguments.options,
                self.heartbeat,
                trace,
                self.scratch_folder(),
                binary=arguments.binary,
                on_run=self._watch,
                log=self.log,
                proof=proof[0] if proof else None,
            )
        except NoStrategy as why:
            self.why_no_strategy = str(why)
            for unwritten in paths:
                self.outputs.withdraw(unwritten)
            return
        self.blame(path)
        self.write_strategy(problem, answer, circuit, stream, is_binary_name(path))

    def _watch(self, run: Run) -> None:
        if self.run is not None:
            self.first_answer = self.run.answer
        self.run = run

    def write_strategy(
        self, problem: Problem, answer: bool, circuit: Circuit, stream: IO[bytes], binary: bool
    ) -> None:
        from qformats.aiger import dump_aiger

        dump_aiger(circuit, stream, binary, problem.names)

    def complete(self, problem: Problem) -> None:
        assert self.run is not None
        self.lacks_witness = True
        self.run.complete_witness()
        self.lacks_witness = False
        if self.arguments.enumerate is not None:
            self._enumerate(problem, self.arguments.enumerate or None)

    def _enumerate(self, problem: Problem, limit: int | None) -> None:
        first = self.witness
        if first:
            self.assignments = [first]
            from qsolve.api.incremental import Solver

            shown = {abs(x) for x in first if problem.named([x])}
            found = self.assignments.append
            with Solver(problem.formula, self.arguments.options, proofs=False) as solver:
                listing = solver.enumerate(limit, over=shown, found=found, first=first)
        self.listed_all = not first or listing.complete

    @property
    def witness(self) -> list[int]:
        return self.run.witness if self.run else []

    def named(self, literals: list[int]) -> list[int] | list[str]:
        return self.problem.named(literals) if self.problem and self.answer is not None else []

    def notes(self) -> list[str]:
        notes = super().notes()
        if self.problem is None or self.run is None:
            return notes
        found = self.first_answer if self.run.answer is None else self.run.answer
        if self.answer is None and found is not None:
            notes.append(f"it was found {OUTCOMES[found][0]}, but the files were unfinished")
        if self.answer is None:
            notes += [misfit for misfit in self.run.misfits() if misfit not in self.reason]
        if self.why_no_strategy:
            notes.append(self.why_no_strategy)
        if self.lacks_witness:
            notes.append("the answer stands, but the winning opening move was left unfinished")
        formula = self.problem.formula
        if self.arguments.prove_move and formula.is_dqbf and self.witness:
            notes.append("the trace of a DQBF does not prove its V lines")
        unused = formula.declared_variables - formula.variable_count
        if self.arguments.enumerate is not None and self.answer and unused > 0:
            variables = "1 variable" if unused == 1 else f"{unused} variables"
            notes.append(f"left out: {variables} that the header counts but the formula lacks")
        return notes

    def details(self) -> dict[str, object]:
        details: dict[str, object] = {"witness": self.named(self.witness)}
        if self.arguments.prove_move:
            details["move_proved"] = bool(self.problem and not self.problem.formula.is_dqbf)
        if self.arguments.enumerate is not None:
            details["assignments"] = [self.named(move) for move in self.assignments]
            details["complete"] = self.listed_all
        return details

    def moves(self) -> list[str]:
        if self.arguments.enumerate is None:
            return [f"V {x} 0" for x in self.named(self.witness)]
        lines = []
        for number, move in enumerate(self.assignments, 1):
            lines += [f"c assignment {number}", *(f"V {x} 0" for x in self.named(move))]
        rest = "there are no more" if self.listed_all else "there may be more"
        return [*lines, f"c winning assignments: {len(self.assignments)}; {rest}"]
