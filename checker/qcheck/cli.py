"""The `qcheck` command."""

from __future__ import annotations

import argparse
import io
import os
import sys
import time

from qcheck import report
from qcheck.checking import Request, excluded_rules
from qcheck.verdict import Rejection, Verdict
from qformats.errors import FormatError
from qformats.reading import read_formula
from qformats.source import source_name
from qformats.trace_reader import FORMATS
from qformats.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import IO

    from qcheck.proof import Proof
    from qformats.formula import Formula

_VERIFIED, _NOT_VERIFIED, _TROUBLE, _INTERRUPTED = 0, 1, 2, 130

_EPILOG = """\
Each file may be compressed (gzip, xz, bzip2), and one may be - for standard input.

exit status:
  0  s VERIFIED
  1  s NOT VERIFIED: the proof is wrong, malformed, cut off, or too large for memory
  2  bad usage, an unreadable formula, or a file that cannot be opened or written

example:
  qsolve in.qdimacs --trace out.qrp; qcheck in.qdimacs out.qrp
"""


class _Trouble(Exception):
    """Something other than the proof is wrong."""


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = _parse(arguments)
    try:
        return _run(options)
    except (_Trouble, FormatError) as error:
        print(f"qcheck: error: {error}", file=sys.stderr)
        return _TROUBLE
    except KeyboardInterrupt:
        print("qcheck: interrupted", file=sys.stderr)
        return _INTERRUPTED


def _parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="qcheck",
        description="Check a proof that a quantified Boolean formula is true or false.",
        epilog=_EPILOG,
        formatter_class=_help_formatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("formula", help="the formula, in QDIMACS or QCIR")
    add("trace", help="the proof: QRP as text or in binary, a trace of Qute, or QRAT")
    add("--expect", choices=["true", "false"], help="refuse a proof of the other answer")
    add(
        "--calculus",
        metavar="LIST",
        help="admit only these rules, joined by commas: q (Q-resolution, always admitted), "
        "qu (universal pivots), ld (long distance), gmg (cubes by QBCE), "
        "qrat and qrat+ (preprocessing); default: all",
    )
    add(
        "--rewritten",
        metavar="FILE",
        help="check that this formula, a preprocessor's output, has the same truth value",
    )
    add("--format", choices=FORMATS, help="the trace's format; default: told from its content")
    add(
        "--parser",
        choices=["fast", "grammar"],
        default="fast",
        help="read the formula with the compiled reader (default), or slowly by its grammar",
    )
    add("--strict", action="store_true", help="make warnings about the formula errors")
    add("--trim", metavar="OUT", help="if verified, write the proof without unneeded steps")
    add("--dot", metavar="OUT", help="if verified, draw a small proof for Graphviz")
    add("--stats", action="store_true", help="print how often each rule is used")
    add("--json", action="store_true", help="print the verdict and statistics as one JSON object")
    add("--version", action="version", version=f"qcheck {VERSION}")

    options = parser.parse_args(arguments)
    formulas = [path for path in (options.formula, options.rewritten) if path is not None]
    if [*formulas, options.trace].count("-") > 1:
        parser.error("only one file can be standard input")
    try:
        options.excluded = excluded_rules(options.calculus)
    except ValueError as error:
        parser.error(f"argument --calculus: {error}")
    for name, output in (("--trim", options.trim), ("--dot", options.dot)):
        if output == "-":
            parser.error(f"argument {name}: standard output carries the verdict; name a file")
        if output is not None and any(_is_same_file(output, path) for path in formulas):
            parser.error(f"argument {name}: that would overwrite the formula")
    if options.dot is not None and any(
        _is_same_file(options.dot, proof) for proof in (options.trace, options.trim) if proof
    ):
        parser.error("argument --dot: that would overwrite the proof")
    return options


def _help_formatter(prog: str) -> argparse.HelpFormatter:
    # Without a width, argparse imports shutil and the compression modules on every run.
    return argparse.RawDescriptionHelpFormatter(prog, width=88)


def _is_same_file(first: str, second: str) -> bool:
    return os.path.realpath(first) == os.path.realpath(second)


def _run(options: argparse.Namespace) -> int:
    started = time.process_time()
    warnings: list[str] = []
    request = Request(_read_formula(options.formula, options, warnings), excluded=options.excluded)
    if options.expect is not None:
        request.expect = options.expect == "true"
    if options.rewritten is not None:
        request.rewritten = _read_formula(options.rewritten, options, warnings)
    for warning in warnings:
        print(f"qcheck: warning: {warning}", file=sys.stderr)

    verdict, proof = _check(request, options)
    seconds = time.process_time() - started
    if options.json:
        _print(report.as_json(verdict, seconds, warnings))
    else:
        _print(report.as_text(verdict, seconds, options.stats))
    if proof is None:
        return _NOT_VERIFIED

    if options.trim is not None:
        from qcheck.trim import write_trimmed

        _write(options.trim, write_trimmed, proof)
    if options.dot is not None:
        from qcheck.dot import write_dot

        _write(options.dot, write_dot, proof)
    return _VERIFIED


def _read_formula(path: str, options: argparse.Namespace, warnings: list[str]) -> Formula:
    try:
        by_grammar = options.parser == "grammar"
        return read_formula(path, options.strict, warnings.append, by_grammar=by_grammar).formula
    except (OSError, MemoryError) as error:
        raise _Trouble(f"cannot read {source_name(path)}: {_cause(error)}") from None


def _check(request: Request, options: argparse.Namespace) -> tuple[Verdict, Proof | None]:
    try:
        return request.run(options.trace, options.format)
    except OSError as error:
        raise _Trouble(f"cannot read {source_name(options.trace)}: {_cause(error)}") from None
    except MemoryError:
        pass  # leaving the handler lets go of the trace
    verdict = Verdict()
    verdict.rejection = Rejection("memory", "out of memory, so the proof is not checked")
    verdict.rejection.source = source_name(options.trace)
    return verdict, None


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        # Python would try to flush again on exit, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise _Trouble(f"cannot write the verdict: {_cause(error)}") from None


def _write(path: str, writer: Callable[[Proof, IO[bytes]], None], proof: Proof) -> None:
    import signal

    from qformats.output import atomic_output

    # Turning SIGTERM into an exception lets atomic_output remove its unfinished file.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with atomic_output(path) as stream:
            writer(proof, stream)
    except (OSError, MemoryError, ValueError) as error:
        raise _Trouble(f"cannot write {path}: {_cause(error)}") from None
    finally:
        signal.signal(signal.SIGTERM, previous)


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)
