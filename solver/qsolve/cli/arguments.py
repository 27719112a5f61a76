"""What the command lines of qsolve and qprep have in common."""

from __future__ import annotations

import os
import sys

from qformats.version import VERSION
from qsolve.options import CHOICES, PLAIN_QRP, Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser
    from collections.abc import Mapping, Sequence

SMALLEST_MEMORY_LIMIT = 32  # megabytes; Python itself needs about half of that


class UsageError(Exception):
    pass


class Arguments:
    """The arguments of both commands, with their defaults."""

    formula = "-"
    trace: str | None = None
    binary = False
    time_limit: float | None = None
    memory_limit: int | None = None
    strict = False
    stats = False
    json = False
    strategy: str | None = None
    enumerate: int | None = None
    output: str | None = None
    dqdimacs = False
    options = Options()


def new_parser(name: str, usage: str, description: str, epilog: str) -> ArgumentParser:
    import argparse

    class Parser(argparse.ArgumentParser):
        def error(self, message: str):  # type: ignore[no-untyped-def]
            raise UsageError(message)

    parser = Parser(
        prog=name,
        usage=f"{name} {usage}",
        description=description,
        epilog=epilog,
        # Without a width, argparse would import shutil and the compression modules.
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, 2, 32, 100),
        allow_abbrev=False,
        argument_default=argparse.SUPPRESS,
    )
    add = parser.add_argument
    formats = "QDIMACS, DQDIMACS or QCIR, also compressed; - or none for standard input"
    add("formula", nargs="?", metavar="FORMULA", help=formats)
    add("--trace", metavar="FILE", help="write the proof; the endings .gz, .xz, .bz2 compress it")
    add("--binary", action="store_true", help="write the proof in binary")
    add("--time-limit", type=float, metavar="SECONDS", help="give up after this much wall time")
    add("--memory-limit", type=int, metavar="MB", help="give up rather than use more memory")
    add("--strict", action="store_true", help="make warnings about the formula errors")
    add("--stats", action="store_true", help="also print counters, behind 'c '")
    add("--json", action="store_true", help="print one JSON object instead of the usual lines")
    add("--version", action="version", version=f"{name} {VERSION}")
    return parser


def add_options(parser: ArgumentParser, title: str, explanations: Mapping[str, str]) -> None:
    """Add a flag for each of these fields of Options."""
    from argparse import BooleanOptionalAction

    add = parser.add_argument_group(title).add_argument
    for name, explanation in explanations.items():
        default = Options._field_defaults[name]
        if isinstance(default, bool):
            text = f"{explanation} (default: {'on' if default else 'off'})"
            add(_flag(name), action=BooleanOptionalAction, help=text)
        elif name in CHOICES:
            add(_flag(name), choices=CHOICES[name], help=f"{explanation} (default: {default})")
        else:
            add(_flag(name), type=int, metavar="N", help=f"{explanation} (default: {default})")


def parse_plainest(words: Sequence[str]) -> Arguments | None:
    """`FORMULA [--trace FILE]` in any order, without argparse, which outlasts a tiny solve."""
    arguments = Arguments()
    rest = list(words)
    if "--trace" in rest[:-1]:
        place = rest.index("--trace")
        _, arguments.trace = rest.pop(place), rest.pop(place)
    if len(rest) != 1 or rest[0].startswith("-") or (arguments.trace or "").startswith("-"):
        return None
    arguments.formula = rest[0]
    return _validated(arguments)


def parse(parser: ArgumentParser, words: Sequence[str]) -> Arguments:
    arguments = Arguments()
    given = vars(parser.parse_args(words))
    vars(arguments).update(given)
    settings = {name: value for name, value in given.items() if name in Options._fields}
    for name, plain in PLAIN_QRP.items():
        if settings.get("plain_qrp") and settings.get(name, plain) != plain:
            raise UsageError(f"--plain-qrp cannot express {_flag(name)}")
    try:
        arguments.options = Options(**settings).effective()
    except ValueError as error:
        name, _, rest = str(error).partition(" ")
        raise UsageError(f"{_flag(name)} {rest}") from None
    return _validated(arguments)


def _validated(arguments: Arguments) -> Arguments:
    if arguments.binary and arguments.trace is None:
        raise UsageError("--binary needs --trace")
    if arguments.time_limit is not None and not arguments.time_limit >= 0:
        raise UsageError("--time-limit needs a number of seconds, 0 or more")
    if arguments.memory_limit is not None and arguments.memory_limit < SMALLEST_MEMORY_LIMIT:
        raise UsageError(f"--memory-limit needs at least {SMALLEST_MEMORY_LIMIT} megabytes")
    if arguments.enumerate is not None and arguments.enumerate < 0:
        raise UsageError("--enumerate needs a count, or 0 for all")
    taken: dict[str, str] = {}
    for name in ("trace", "strategy", "output"):
        path = getattr(arguments, name)
        if path is None or (name, path) == ("output", "-"):
            continue
        if path in ("", "-"):
            raise UsageError(f"--{name} needs a file name")
        if _is_formula(path, arguments.formula):
            raise UsageError(f"--{name} would overwrite the formula {path}")
        other = taken.setdefault(os.path.realpath(path), name)
        if other != name and path != os.devnull:
            raise UsageError(f"--{other} and --{name} name the same file")
    return arguments


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _is_formula(path: str, formula: str) -> bool:
    try:
        source = os.fstat(sys.stdin.fileno()) if formula == "-" else os.stat(formula)
        return os.path.isfile(path) and os.path.samestat(source, os.stat(path))
    except (OSError, AttributeError, ValueError):
        return False
