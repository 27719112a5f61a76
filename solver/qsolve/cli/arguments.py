"""What the command lines of qsolve and qprep have in common."""

from __future__ import annotations

import os
import sys

from qformats.commands import Flags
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


def common_flags(name: str) -> Flags:
    flags = Flags()
    add = flags.add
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
    return flags


def add_options(flags: Flags, title: str, explanations: Mapping[str, str]) -> None:
    """Add a flag for each of these fields of Options."""
    for name, explanation in explanations.items():
        default = Options._field_defaults[name]
        shown = ("on" if default else "off") if isinstance(default, bool) else default
        text = f"{explanation} (default: {shown})"
        if isinstance(default, bool):
            flags.add(_flag(name), group=title, action="switch", help=text)
        elif name in CHOICES:
            flags.add(_flag(name), group=title, choices=CHOICES[name], help=text)
        else:
            flags.add(_flag(name), group=title, type=int, metavar="N", help=text)


def full_parser(flags: Flags, usage: str, description: str, epilog: str) -> ArgumentParser:
    import argparse

    class Parser(argparse.ArgumentParser):
        def error(self, message: str):  # type: ignore[no-untyped-def]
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
    flags.declare_to(parser)
    return parser


def parse(
    flags: Flags, words: Sequence[str], usage: str, description: str, epilog: str
) -> Arguments:
    given = flags.read(words)
    if given is None:
        given = vars(full_parser(flags, usage, description, epilog).parse_args(words))
    arguments = Arguments()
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
