"""What the command lines of qsolve and qprep have in common."""

from __future__ import annotations

import os
import sys

from qformats.commands import Flags, count
from qformats.output import is_standard_output
from qformats.version import VERSION
from qsolve.runs.options import GROUPS, TABLE, Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser
    from collections.abc import Sequence

SMALLEST_MEMORY_LIMIT = 32  # megabytes; Python itself needs about half of that


class UsageError(Exception):
    pass


class NothingToDo(Exception):
    """The command was called bare at a terminal. The message is its usage."""


class Arguments:
    """The arguments of both commands, with their defaults."""

    formula = "-"
    trace: str | None = None
    binary = False
    time_limit: float | None = None
    memory_limit: int | None = None
    force = False
    strict = False
    verbose = False
    stats = False
    json = False
    strategy: str | None = None
    strategy_proof: str | None = None
    prove_move = False
    enumerate: int | None = None
    output: str | None = None
    dqdimacs = False
    options = Options()

    def outputs(self) -> dict[str, str]:
        """The paths to write to, by flag."""
        paths = {"--trace": self.trace, "--strategy": self.strategy, "--output": self.output}
        paths["--strategy-proof"] = self.strategy_proof
        return {flag: path for flag, path in paths.items() if path is not None}


def common_flags(name: str, tools: str) -> Flags:
    flags = Flags()
    add = flags.add
    formats = "QDIMACS, DQDIMACS, QCIR, DQCIR or QAIGER, also compressed; default: standard input"
    add("formula", nargs="?", metavar="FORMULA", help=formats)
    add(
        "--trace",
        metavar="FILE",
        help="write the proof; .gz, .xz, .bz2 compress; - is stdout",
    )
    add("--binary", rare=True, action="store_true", help="write the proof in binary")
    add(
        "--force",
        rare=True,
        action="store_true",
        help="let an output replace a file that holds a formula",
    )
    add("--as", metavar="TOOL", help=f"take the flags and give the output of {tools}")
    add("--time-limit", type=float, metavar="SECONDS", help="give up after this much wall time")
    add("--memory-limit", type=int, metavar="MB", help="give up rather than use more memory")
    add("--strict", rare=True, action="store_true", help="make warnings about the formula errors")
    add("-v", "--verbose", action="store_true", help="tell what happens, in lines behind 'c '")
    add("--stats", action="store_true", help="print where the time went, and counters")
    add("--json", action="store_true", help="print one JSON object instead of the usual lines")
    add("--version", rare=True, action="version", version=f"{name} {VERSION}")
    add("--help-all", action="help", help="show all options")
    return flags


def add_options(flags: Flags, command: str) -> None:
    """Add a flag for each option of the table that this command has."""
    for title, options in GROUPS.items():
        for option in options:
            settings: dict[str, object] = {"metavar": option.metavar}
            if isinstance(option.default, bool):
                settings = {"action": "switch"}
            elif isinstance(option.default, int):
                settings = {"type": count if option.name == "jobs" else int, "metavar": "N"}
            elif option.choices:
                settings = {"choices": option.choices}
            if command in option.commands:
                text = f"{option.help} (default: {option.shown_default})"
                flags.add(option.flag, group=title, rare=not option.common, help=text, **settings)


def full_parser(
    flags: Flags, usage: str, description: str, epilog: str, brief: bool = False
) -> ArgumentParser:
    import argparse

    from qformats import usage as mistakes

    class Parser(mistakes.Parser):
        def advice(self, words: list[str]) -> str | None:
            if not words[0].startswith("-"):
                return f"to write a proof there, say --trace {words[0]}"
            return _advice_on_other_tools(words) or super().advice(words)

        def refuse(self, message: str):  # type: ignore[no-untyped-def]
            raise UsageError(message)

    parser = Parser(
        prog=usage.split()[0],
        usage=usage,
        description=description,
        epilog=epilog,
        # Without a width, argparse would import shutil and the compression modules.
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, 2, 32, 100),
        allow_abbrev=False,
        argument_default=argparse.SUPPRESS,
    )
    flags.declare_to(parser, brief)
    return parser


def _advice_on_other_tools(words: list[str]) -> str | None:
    from qsolve.cli.drop_in.tools import OWN_FLAGS, TOOLS

    for name, tool in TOOLS.items():
        for word in words:
            if word in tool.flags and word not in OWN_FLAGS and word.startswith("--"):
                return f"for {word}, did you mean {tool.command} --as {name}?"
    return None


def parse(
    flags: Flags,
    words: Sequence[str],
    usage: str,
    description: str,
    epilog: str,
    output: str | None = None,
) -> Arguments:
    """`output` is the default of --output."""
    if not words and sys.stdin is not None and sys.stdin.isatty():
        raise NothingToDo(f"usage: {usage}\n\n{description}\n\nSee {usage.split()[0]} --help.")
    given = flags.read(words)
    if given is None:
        parser = full_parser(flags, usage, description, epilog, brief="--help-all" not in words)
        given = vars(parser.parse_args(words))
    arguments = Arguments()
    vars(arguments).update({"output": output, **given})
    settings = {name: value for name, value in given.items() if name in TABLE}
    for name, value in settings.items():
        if settings.get("plain_qrp") and TABLE[name].plain not in (None, value):
            raise UsageError(f"--plain-qrp cannot express {TABLE[name].flag}")
    try:
        arguments.options = Options(**settings).effective()
    except ValueError as error:
        name, _, rest = str(error).partition(" ")
        raise UsageError(f"{TABLE[name].flag} {rest}") from None
    return _validated(arguments)


def _validated(arguments: Arguments) -> Arguments:
    if arguments.binary and arguments.trace is None and arguments.strategy_proof is None:
        raise UsageError("--binary needs --trace")
    if arguments.strategy_proof is not None and arguments.strategy is None:
        raise UsageError("--strategy-proof needs --strategy")
    if arguments.prove_move and arguments.trace is None:
        raise UsageError("--prove-move needs --trace")
    if arguments.prove_move and arguments.options.plain_qrp:
        raise UsageError("--plain-qrp cannot express --prove-move")
    if arguments.time_limit is not None and not arguments.time_limit >= 0:
        raise UsageError("--time-limit needs a number of seconds, 0 or more")
    if arguments.memory_limit is not None and arguments.memory_limit < SMALLEST_MEMORY_LIMIT:
        raise UsageError(f"--memory-limit needs at least {SMALLEST_MEMORY_LIMIT} megabytes")
    if arguments.enumerate is not None and arguments.enumerate < 0:
        raise UsageError("--enumerate needs a count, or 0 for all")
    _check_outputs(arguments)
    return arguments


def _check_outputs(arguments: Arguments) -> None:
    taken: dict[str, str] = {}
    if arguments.options.journal:
        taken[os.path.realpath(arguments.options.journal)] = "--journal"
    for flag, path in arguments.outputs().items():
        if not path:
            raise UsageError(f"{flag} needs a file name")
        place = "-" if is_standard_output(path) else os.path.realpath(path)
        other = taken.setdefault(place, flag)
        if other != flag and place == "-":
            raise UsageError(f"{other} and {flag} cannot both go to standard output")
        if other != flag and place != os.devnull:
            raise UsageError(f"{other} and {flag} name the same file")
        if path == "-" or not os.path.isfile(path):
            continue
        # A formula may replace another, but its own source only if that is forced.
        if _is_formula(path, arguments.formula) and not (flag == "--output" and arguments.force):
            raise UsageError(f"{flag} would overwrite the formula {path}, which is the input")
        if flag != "--output" and not arguments.force:
            from qformats.overwriting import objection

            if problem := objection(flag, path):
                raise UsageError(problem)


def _is_formula(path: str, formula: str) -> bool:
    try:
        source = os.fstat(sys.stdin.fileno()) if formula == "-" else os.stat(formula)
        return os.path.isfile(path) and os.path.samestat(source, os.stat(path))
    except (OSError, AttributeError, ValueError):
        return False
