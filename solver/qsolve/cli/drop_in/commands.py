"""qsolve and qprep with the arguments and the output of another tool."""

from __future__ import annotations

import os

from qformats.contexts import suppress
from qformats.messages import report, say
from qformats.version import VERSION
from qsolve.cli.arguments import UsageError
from qsolve.cli.command import Command
from qsolve.cli.drop_in.calls import Call, render, shows_moves, split_off_tool, tool_called
from qsolve.cli.drop_in.tools import TOOLS, TUNING
from qsolve.cli.preprocessor import Prepare
from qsolve.cli.solver import Solve

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

    from qformats.aiger import Circuit
    from qformats.reading import Problem
    from qsolve.cli.arguments import Arguments
    from qsolve.cli.drop_in.keeping import Keeper

KEEP_VARIABLE = "QSOLVE_KEEP"
TYPO_LIKENESS = 0.8  # an ignored flag that is so much like a known one gets a warning


def stand_in(command: str, words: Sequence[str], program: str) -> Command | None:
    """The command for a call with --as or under a tool's name, and None for any other."""
    asked = split_off_tool(words)[0]
    name = tool_called(program if asked is None else asked)
    if name is None:
        return None if asked is None else _Mistake(command, asked)
    return (SolverStandIn if TOOLS[name].command == "qsolve" else PreprocessorStandIn)(name)


class _Mistake(Command):
    def __init__(self, command: str, asked: str) -> None:
        super().__init__()
        self.name = command
        self.asked = asked

    def parse(self, words: Sequence[str]) -> Arguments:
        from qformats.usage import nearest

        names = [name for name, tool in TOOLS.items() if tool.command == self.name]
        guess = nearest(f"-{self.asked}", names)
        advice = f"; did you mean {guess}?" if guess else ""
        raise UsageError(f"--as takes one of {', '.join(names)}, not {self.asked!r}{advice}")


class _StandIn(Command):
    """Comes before the real command in the order of the base classes."""

    def __init__(self, tool_name: str) -> None:
        super().__init__()
        self.tool_name = tool_name
        self.tool = TOOLS[tool_name]
        self.layout = self.tool.layout
        self.keeper: Keeper | None = None

    def parse(self, words: Sequence[str]) -> Arguments:
        words = split_off_tool(words)[1]
        if "--version" in words:
            version = f"{self.name} {VERSION} in place of {self.tool_name}"
            report(version, self.tool.version_on_errors)
            raise SystemExit(0)
        if "--help" in words or "-h" in words:
            report(self._help())
            raise SystemExit(0)
        call = Call(self.tool, words)
        self.layout = call.layout
        self._warn_of_typos([word for word in call.ignored if word.startswith("--")])
        if folder := os.environ.get(KEEP_VARIABLE):
            from qsolve.cli.drop_in.keeping import Keeper

            self.keeper = Keeper(folder, self.name, self.outputs)
        return super().parse(call.words)

    def read(self) -> Problem:
        if self.keeper is None:
            return super().read()
        return self.keeper.read(self.arguments.formula, self.arguments.strict, self.warn)

    def open_trace(self) -> IO[bytes] | None:
        trace = super().open_trace()
        if self.keeper is None:
            return trace
        self.file_in_use = self.arguments.trace or self.keeper.folder
        return self.keeper.beside(trace, ".qrp")

    def scratch_folder(self) -> str | None:
        return super().scratch_folder() or (self.keeper.folder if self.keeper else None)

    def _warn_of_typos(self, ignored: list[str]) -> None:
        meaningful = [name for name, flag in self.tool.flags.items() if flag is not TUNING]
        for word in ignored:
            from qformats.usage import nearest

            if guess := nearest(word, meaningful, TYPO_LIKENESS):
                self.warn(f"{word} is ignored; did you mean {guess}?")

    def _help(self) -> str:
        flags = [name for name, flag in self.tool.flags.items() if flag.words or flag.layout]
        return (
            f"usage: {self.name} --as {self.tool_name} [FORMULA] [flags]\n\n"
            f"Takes the arguments of {self.tool_name}, and prints what its callers read.\n"
            f"These flags have an effect; those that only tune {self.tool_name} are ignored:\n"
            + "".join(f"  {name}\n" for name in flags)
            + f"\nWith {KEEP_VARIABLE}=FOLDER in the environment, each call keeps its formula and"
            " proof there,\nand `qcertify --recheck FOLDER` checks them all."
        )


class SolverStandIn(_StandIn, Solve):
    def main(self, words: Sequence[str] | None = None) -> int:
        return super().main(words) or self.tool.unknown_status

    def complete(self, problem: Problem) -> None:
        if shows_moves(self.layout):
            super().complete(problem)
        elif self.run is not None:
            self.run.close()

    def write_strategy(
        self, problem: Problem, answer: bool, circuit: Circuit, stream: IO[bytes], binary: bool
    ) -> None:
        from qsolve.strategy.certificates import dump_certificate

        dump_certificate(problem, answer, circuit, stream, binary)

    def lines(self) -> list[str]:
        """Callers read standard output loosely, so all remarks go to standard error."""
        for remark in filter(None, [self.reason, *self.notes()]):
            say(f"{self.name}: {remark}")
        if self.answer is None:
            return [self.tool.unknown]
        moves = [self.named(move) for move in self.assignments or [self.witness]]
        return render(self.layout, self.answer, self.counts(), moves)

    def fail(self, message: str) -> int:
        """Silence would pass for true with some callers."""
        if not self.takes_standard_output():
            with suppress(OSError):
                report(self.tool.unknown)
        return super().fail(message)


class PreprocessorStandIn(_StandIn, Prepare):
    def open_result(self) -> IO[bytes]:
        from qformats.overwriting import REWRITTEN_ENDING

        result = super().open_result()
        return self.keeper.beside(result, REWRITTEN_ENDING) if self.keeper else result

    def lines(self) -> list[str]:
        return [f"c {remark}" for remark in (self.reason, *self.notes()) if remark]
