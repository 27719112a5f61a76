"""The command line of qcertify."""

import argparse
import math
import os
import shutil
from collections.abc import Sequence

from qformats.commands import ANSWERS
from qformats.output import is_standard_output
from qformats.usage import Parser
from qformats.version import VERSION

_EPILOG = """\
An interrupted run resumes when the same command is given again.

exit status:
  0    every file is certified
  1    some file is not
  2    bad usage, a report that cannot be written, or a cluster that cannot be reached
  130  interrupted

examples:
  qcertify formulas/ --time-limit 60 --jobs 4 --junit report.xml
  qcertify --recheck proofs/"""


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    """Exits with status 2 on bad usage."""
    parser = Parser(
        prog="qcertify",
        usage="%(prog)s PATH... [options]",
        description="Solve each formula with qsolve, and have qcheck verify the proof.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("paths", nargs="+", type=_name, metavar="PATH", help="a formula, or a folder to search")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--recheck", action="store_true", help="only check the proofs beside the formulas")
    either("--keep-proofs", action="store_true", help="save each verified proof as FORMULA.qrp")
    add("--prove-moves", action="store_true", help="certify the winning opening moves too")
    add(
        "--second-verdict",
        type=_program,
        metavar="SCRIPT",
        help="have the verified checker, scripts/qcheck-verified, accept each proof too",
    )
    add("--time-limit", type=_seconds, metavar="SECONDS", help="to solve and check one file")
    add("--memory-limit", type=_count, metavar="MB", help="for each process")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--expect", type=str.lower, choices=[*ANSWERS], help="the answer of every formula")
    either("--answers", type=_name, metavar="FILE", help="a table with the columns path and answer")
    add("--strict", action="store_true", help="make warnings about a formula errors")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--jobs", type=_count, metavar="N", help="files at a time (default: 1)")
    either("--scheduler", type=_name, metavar="ADDRESS", help="run the jobs on this Dask cluster")
    add("--junit", type=_name, metavar="FILE", help="write a report in JUnit's XML; - is stdout")
    add("--force", action="store_true", help="let an output replace a file that holds a formula")
    add("--json", action="store_true", help="print a report in JSON instead of the table")
    add("--journal", type=_name, metavar="FILE", help="where results wait until the run ends")
    add("--restart", action="store_true", help="ignore the results of an interrupted run")
    add("--version", action="version", version=f"qcertify {VERSION}")

    arguments = parser.parse_intermixed_args(argv)
    if "-" in arguments.paths:
        parser.error("a formula is read twice, so it cannot come from standard input")
    if junit := arguments.junit:
        if is_standard_output(junit) and arguments.json:
            parser.error("--junit and --json cannot both go to standard output")
        if junit != "-" and os.path.isdir(junit):
            parser.error("--junit needs a file name")
        if not os.path.isdir(folder := os.path.dirname(junit) or "."):
            parser.error(f"--junit: there is no folder {folder!r}")
    if is_standard_output(arguments.journal):
        parser.error("--journal is read again, so it needs a file name")
    return arguments


def _program(text: str) -> str:
    if not (path := shutil.which(text)):
        raise argparse.ArgumentTypeError(f"{text!r} is no program")
    return os.path.abspath(path)


def _name(text: str) -> str:
    if not text.strip():
        raise argparse.ArgumentTypeError("it is empty")
    return text


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)
