"""The `qcheck` command."""

from __future__ import annotations

import io
import os
import sys
import time

from qcheck import report
from qcheck.arguments import Options, parse_arguments
from qcheck.checking import Request, excluded_rules
from qcheck.verdict import Rejection, Verdict
from qformats.commands import leave
from qformats.errors import FormatError
from qformats.reading import read_formula
from qformats.source import source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import IO

    from qcheck.proof import Proof
    from qformats.formula import Formula

_VERIFIED, _NOT_VERIFIED, _TROUBLE, _INTERRUPTED = 0, 1, 2, 130


class _Trouble(Exception):
    """Something other than the proof is wrong."""


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
    try:
        return _run(options)
    except (_Trouble, FormatError) as error:
        print(f"qcheck: error: {error}", file=sys.stderr)
        return _TROUBLE
    except KeyboardInterrupt:
        print("qcheck: interrupted", file=sys.stderr)
        return _INTERRUPTED


def launch() -> None:
    leave(main())


def _run(options: Options) -> int:
    started = time.process_time()
    warnings: list[str] = []
    formula = _read_formula(options.formula, options, warnings)
    request = Request(formula, excluded=excluded_rules(options.calculus))
    if options.expect is not None:
        request.expect = options.expect == "true"
    if options.rewritten is not None:
        request.rewritten = _read_formula(options.rewritten, options, warnings)
    for warning in warnings:
        print(f"qcheck: warning: {warning}", file=sys.stderr)

    verdict, proof = _check(request, options)
    if verdict.format == "aiger" and (options.trim, options.dot) != (None, None):
        raise _Trouble("--trim and --dot need a trace, not a strategy")
    seconds = time.process_time() - started
    if options.json:
        _print(report.as_json(verdict, seconds, warnings))
    else:
        _print(report.as_text(verdict, seconds, options.stats))
    if proof is None:
        return _VERIFIED if verdict.verified else _NOT_VERIFIED

    if options.trim is not None:
        from qcheck.trim import write_trimmed

        _write(options.trim, write_trimmed, proof)
    if options.dot is not None:
        from qcheck.dot import write_dot

        _write(options.dot, write_dot, proof)
    return _VERIFIED


def _read_formula(path: str, options: Options, warnings: list[str]) -> Formula:
    try:
        by_grammar = options.parser == "grammar"
        return read_formula(path, options.strict, warnings.append, by_grammar=by_grammar).formula
    except (OSError, MemoryError) as error:
        raise _Trouble(f"cannot read {source_name(path)}: {_cause(error)}") from None


def _check(request: Request, options: Options) -> tuple[Verdict, Proof | None]:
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
