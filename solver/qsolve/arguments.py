"""The command line of qsolve."""

from __future__ import annotations

import argparse
import os

from qformats.version import VERSION
from qsolve.options import CHOICES, PLAIN_QRP, PREPROCESS_HELP, SEARCH_HELP, Options

HELP = {**SEARCH_HELP, **PREPROCESS_HELP}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

DESCRIPTION = """\
Decide a quantified Boolean formula, and write a proof that qcheck verifies.

  qsolve in.qdimacs --trace out.qrp
  qcheck in.qdimacs out.qrp"""

EPILOG = """\
output:
  s cnf R VARIABLES CLAUSES   R is 1 if the formula is true, 0 if false, -1 if unknown
  V LITERAL 0                 for each outermost variable, if that block's player wins

exit status:
  10 true, 20 false, 0 unknown (time limit, Ctrl-C, SIGTERM, out of memory), 1 error"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(1, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


def parse_arguments(argv: Sequence[str] | None) -> tuple[argparse.Namespace, Options]:
    """Exits with status 1 on bad usage."""
    parser = _build_parser()
    arguments = parser.parse_args(argv)
    given = {name: value for name, value in vars(arguments).items() if name in Options._fields}
    if given.get("plain_qrp"):
        for name, plain in PLAIN_QRP.items():
            if given.get(name, plain) != plain:
                parser.error(f"--plain-qrp cannot express {_flag(name)}")
    if arguments.binary and not arguments.trace:
        parser.error("--binary needs --trace")
    if arguments.trace == "-":
        parser.error("--trace needs a file name: standard output carries the answer")
    if arguments.trace and _same_file(arguments.formula, arguments.trace):
        parser.error(f"--trace would overwrite the formula {arguments.trace}")
    try:
        return arguments, Options(**given).effective()
    except ValueError as error:
        name, _, rest = str(error).partition(" ")
        parser.error(f"{_flag(name)} {rest}")


def _build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="qsolve",
        usage="%(prog)s [FORMULA] [--trace FILE] [options]",
        description=DESCRIPTION,
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("formula", nargs="?", default="-", metavar="FORMULA", help="QDIMACS; - or none for stdin")
    add("--trace", metavar="FILE", type=_name, help="write the proof; .gz, .xz, .bz2 compress it")
    add("--binary", action="store_true", help="write the proof in binary")
    add("--time-limit", type=_seconds, metavar="SECONDS", help="give up after this much wall time")
    add("--strict", action="store_true", help="make warnings about the formula errors")
    add("--stats", action="store_true", help="also print counters, behind 'c '")
    add("--json", action="store_true", help="print one JSON object instead of the usual lines")
    add("--version", action="version", version=f"qsolve {VERSION}")

    add = parser.add_argument_group("techniques").add_argument
    for name, default in Options._field_defaults.items():
        flag, unset = _flag(name), argparse.SUPPRESS
        if isinstance(default, bool):
            text = f"{HELP[name]} (default: {'on' if default else 'off'})"
            add(flag, action=argparse.BooleanOptionalAction, default=unset, help=text)
        elif name in CHOICES:
            text = f"{HELP[name]} (default: {default})"
            add(flag, choices=CHOICES[name], default=unset, help=text)
        else:
            add(
                flag,
                type=int,
                metavar="N",
                default=unset,
                help=f"{HELP[name]} (default: {default})",
            )
    return parser


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _name(text: str) -> str:
    if not text:
        raise argparse.ArgumentTypeError("the file name is empty")
    return text


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")


def _same_file(formula: str, trace: str) -> bool:
    try:
        source = os.fstat(0) if formula == "-" else os.stat(formula)
        return os.path.isfile(trace) and os.path.samestat(source, os.stat(trace))
    except OSError:
        return False
