"""The command line of `qcheck`."""

from __future__ import annotations

import os

from qcheck.checking import excluded_rules
from qformats.commands import ANSWERS, Flags, count
from qformats.output import is_standard_output
from qformats.trace_reader import FORMATS
from qformats.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser
    from collections.abc import Sequence

_EPILOG = """\
Each file may be compressed (gzip, xz, lzma, bzip2), and one may be - for standard
input. With an output of -, the verdict goes to standard error.

exit status:
  0  s VERIFIED
  1  s NOT VERIFIED: the proof is wrong, malformed, cut off, or too large for memory
  2  bad usage, an unreadable formula, or a file that cannot be opened or written

example:
  qsolve in.qdimacs --trace out.qrp; qcheck in.qdimacs out.qrp
"""


class Options:
    """The arguments, with their defaults."""

    formula: str
    trace: str
    proof: str | None = None
    expect: str | None = None
    calculus: str | None = None
    rewritten: str | None = None
    format: str | None = None
    jobs = 1
    parser = "fast"
    strict = False
    trim: str | None = None
    dot: str | None = None
    elaborate: str | None = None
    force = False
    stats = False
    json = False

    @property
    def outputs(self) -> dict[str, str]:
        """The paths, by flag."""
        paths = {"--trim": self.trim, "--dot": self.dot, "--elaborate": self.elaborate}
        return {flag: path for flag, path in paths.items() if path is not None}


def parse_arguments(arguments: Sequence[str]) -> Options:
    """Exits with status 2 on bad usage."""
    options = Options()
    given = flags().read(arguments)
    vars(options).update(vars(full_parser().parse_args(arguments)) if given is None else given)
    if problem := _problem(options):
        full_parser().error(problem)
    return options


def full_parser() -> ArgumentParser:
    from argparse import SUPPRESS, RawDescriptionHelpFormatter

    from qformats.usage import Parser

    parser = Parser(
        prog="qcheck",
        description="Check a proof that a quantified Boolean formula is true or false.",
        epilog=_EPILOG,
        # Without a width, argparse would import shutil and the compression modules.
        formatter_class=lambda prog: RawDescriptionHelpFormatter(prog, width=88),
        allow_abbrev=False,
        argument_default=SUPPRESS,
    )
    flags().declare_to(parser)
    return parser


def flags() -> Flags:
    flags = Flags()
    add = flags.add
    add("formula", help="the formula, in QDIMACS, DQDIMACS, QCIR, DQCIR or QAIGER")
    add(
        "trace",
        help="the proof: QRP as text or in binary, a trace of Qute, QRAT, DRAT, or a strategy",
    )
    add("--proof", metavar="FILE", help="the proof that the strategy wins; default: search for one")
    add(
        "--expect", type=str.lower, choices=list(ANSWERS), help="refuse a proof of the other answer"
    )
    add(
        "--calculus",
        metavar="LIST",
        help="admit only these rules, joined by commas: q (Q-resolution, always admitted), "
        "qu (universal pivots), ld (long distance), gmg (cubes by QBCE), "
        "qrat and qrat+ (preprocessing), resp (responses), neg (negation), "
        "split (joined proofs); default: all",
    )
    add(
        "--rewritten",
        metavar="FILE",
        help="check that this formula, a preprocessor's output, has the same truth value",
    )
    add(
        "--format",
        choices=[*FORMATS, "joined", "aiger"],
        help="the trace's format; default: told from its content",
    )
    add(
        "--parser",
        choices=["fast", "grammar"],
        help="read the formula with the compiled reader (default), or slowly by its grammar",
    )
    add(
        "--jobs",
        type=count,
        metavar="N",
        help="check so many parts of a joined proof at once, or auto",
    )
    add("--strict", action="store_true", help="make warnings about the formula errors")
    add("--trim", metavar="OUT", help="if verified, write the proof without unneeded steps")
    add("--dot", metavar="OUT", help="if verified, draw a small proof for Graphviz")
    add("--elaborate", metavar="OUT", help="if verified, spell it out for the verified checker")
    add("--force", action="store_true", help="let an output replace a file that holds a formula")
    add("--stats", action="store_true", help="print how often each rule is used")
    add("--json", action="store_true", help="print the verdict and statistics as one JSON object")
    add("--version", action="version", version=f"qcheck {VERSION}")
    return flags


def _problem(options: Options) -> str | None:
    formulas = [path for path in (options.formula, options.rewritten) if path is not None]
    if [*formulas, options.trace, options.proof].count("-") > 1:
        return "only one file can be standard input"
    if options.jobs < 1:
        return "argument --jobs: it must be at least 1"
    try:
        excluded_rules(options.calculus)
    except ValueError as error:
        return f"argument --calculus: {error}"
    if sum(map(is_standard_output, options.outputs.values())) > 1:
        return "only one file can be standard output"
    for name, output in options.outputs.items():
        if any(_is_same_file(output, path) for path in formulas):
            return f"argument {name}: that would overwrite the formula"
        if not options.force:
            from qformats.overwriting import objection

            if problem := objection(name, output):
                return problem
    if _is_same_file(options.dot, options.trace) or _is_same_file(options.dot, options.trim):
        return "argument --dot: that would overwrite the proof"
    if any(_is_same_file(options.elaborate, x) for x in (options.trace, options.trim, options.dot)):
        return "argument --elaborate: that would overwrite the proof"
    return None


def _is_same_file(first: str | None, second: str | None) -> bool:
    if not first or not second or {first, second} & {"-", os.devnull}:
        return False
    return os.path.realpath(first) == os.path.realpath(second)
