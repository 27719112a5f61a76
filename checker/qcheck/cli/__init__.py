"""The `qcheck` command."""

from __future__ import annotations

import os
import sys
import time

from qcheck.checking import Request, excluded_rules
from qcheck.cli import report
from qcheck.cli.arguments import Options, parse_arguments
from qcheck.rules.verdict import Rejection, Verdict
from qformats import messages
from qformats.commands import ANSWERS, leave, occupy_closed_streams
from qformats.errors import FormatError
from qformats.messages import say
from qformats.output import Outputs, is_standard_output
from qformats.reading import read_formula
from qformats.source import source_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

    from qcheck.rules.proof import Proof
    from qformats.formula import Formula
    from qformats.reading import Problem

_VERIFIED, _NOT_VERIFIED, _TROUBLE, _INTERRUPTED = 0, 1, 2, 130


class _Trouble(Exception):
    """Something other than the proof is wrong."""


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return _run(parse_arguments(sys.argv[1:] if arguments is None else arguments))
    except _Trouble as error:
        say(f"qcheck: error: {error}")
        return _TROUBLE
    except KeyboardInterrupt:
        say("qcheck: interrupted")
        return _INTERRUPTED


def launch() -> None:
    occupy_closed_streams()
    try:
        leave(main())
    except SystemExit as exit:  # after help or a usage error
        leave(exit.code if isinstance(exit.code, int) else _TROUBLE)


def _run(options: Options) -> int:
    started = time.process_time()
    warnings: list[str] = []
    problem = _read_formula(options.formula, options, warnings)
    request = Request(problem, excluded=excluded_rules(options.calculus))
    request.jobs, request.strategy_proof = options.jobs, options.proof
    if options.expect is not None:
        request.expect = ANSWERS[options.expect]
    if options.rewritten is not None:
        request.rewritten = _read_formula(options.rewritten, options, warnings).formula
    for warning in warnings:
        say(f"qcheck: warning: {warning}")

    verdict, proof = _check(request, options)
    if verdict.format in ("aiger", "joined") and (options.trim, options.dot) != (None, None):
        given = "a strategy" if verdict.format == "aiger" else "a joined proof"
        raise _Trouble(f"--trim and --dot need a trace, not {given}")
    if options.elaborate is not None and verdict.verified:
        _require_elaborable(verdict, options)
    seconds = time.process_time() - started
    if options.json:
        text = report.as_json(verdict, seconds, warnings)
    else:
        text = report.as_text(verdict, seconds, options.stats)
    try:
        messages.report(text, any(map(is_standard_output, options.outputs.values())))
    except OSError as error:
        raise _Trouble(f"cannot write the verdict: {_cause(error)}") from None
    if verdict.verified and options.outputs:
        _write(problem.formula, proof, options)
    return _VERIFIED if verdict.verified else _NOT_VERIFIED


def _require_elaborable(verdict: Verdict, options: Options) -> None:
    if verdict.format == "aiger" or verdict.answer is None:
        raise _Trouble("--elaborate needs the proof of an answer, not a strategy or a rewriting")
    if verdict.format == "joined" and not os.path.isfile(options.trace):
        raise _Trouble("--elaborate reads a joined proof twice, so it must be a regular file")


def _read_formula(path: str, options: Options, warnings: list[str]) -> Problem:
    try:
        by_grammar = options.parser == "grammar"
        return read_formula(path, options.strict, warnings.append, by_grammar=by_grammar)
    except (OSError, MemoryError) as error:
        raise _Trouble(f"cannot read {source_name(path)}: {_cause(error)}") from None
    except FormatError as error:
        raise _Trouble(f"{error}{_hint(options) if path == options.formula else ''}") from None


def _hint(options: Options) -> str:
    """After the formula could not be read."""
    from shlex import join

    from qformats.overwriting import kind_of

    first, second = kind_of(options.formula), kind_of(options.trace)
    if first != "formula" and (second == "formula" or (first, options.trace) == ("proof", "-")):
        swapped = join([options.trace, options.formula])
        return f"; the files look swapped: did you mean qcheck {swapped}?"
    return ""


def _check(request: Request, options: Options) -> tuple[Verdict, Proof | None]:
    try:
        return request.run(options.trace, options.format)
    except OSError as error:
        from qformats.system import Unsupported

        if isinstance(error, Unsupported):
            raise _Trouble(f"{error}; --jobs and a strategy without --proof need that") from None
        path = options.proof if options.proof and error.filename == options.proof else options.trace
        raise _Trouble(f"cannot read {source_name(path)}: {_cause(error)}") from None
    except MemoryError:
        pass  # leaving the handler lets go of the trace
    verdict = Verdict()
    verdict.rejection = Rejection("memory", "out of memory, so the proof is not checked")
    verdict.rejection.source = source_name(options.trace)
    return verdict, None


def _write(formula: Formula, proof: Proof | None, options: Options) -> None:
    from qformats import system

    # Turning SIGTERM into an exception lets an unfinished file be removed, if it has a name.
    previous = system.interrupt_on("SIGTERM")
    name = None
    try:
        with Outputs() as outputs:
            for flag, path in options.outputs.items():
                name = "standard output" if path == "-" else path
                _write_one(flag, formula, proof, options.trace, outputs.open(path))
    except (OSError, MemoryError, ValueError, Rejection, FormatError) as error:
        name = getattr(error, "filename", None) or name
        raise _Trouble(f"cannot write {name}: {_cause(error)}") from None
    finally:
        system.restore(previous)


def _write_one(
    flag: str, formula: Formula, proof: Proof | None, trace_path: str, stream: IO[bytes]
) -> None:
    """Only a joined proof comes without a `proof`."""
    if proof is None:
        from qcheck.tools.elaboration import elaborate_joined

        elaborate_joined(formula, trace_path, stream)
    elif flag == "--elaborate":
        from qcheck.tools.elaboration import elaborate

        elaborate(formula, proof.trace, stream)
    else:
        from qcheck.tools.dot import write_dot
        from qcheck.tools.trim import write_trimmed

        (write_trimmed if flag == "--trim" else write_dot)(proof, stream)


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)
