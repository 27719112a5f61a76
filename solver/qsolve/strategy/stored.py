"""Checks a trace in a file, and gives its strategy."""

from __future__ import annotations

from contextlib import ExitStack
from shutil import copyfileobj
from tempfile import TemporaryFile

from qcheck.rules.joining import Joining
from qcheck.rules.proof import Proof
from qcheck.rules.replay import replay
from qcheck.rules.verdict import Rejection
from qformats.joined import JoinedReader
from qformats.source import (
    JOINED_START,
    PROOF_ALLOWANCE,
    open_source,
    plain_content,
    source_name,
    starts_with,
)
from qformats.trace_reader import read_trace_from
from qsolve.strategy.errors import NoStrategy, NotExtractable
from qsolve.strategy.extraction import Extraction

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from os import PathLike
    from typing import IO

    from qformats.aiger import Circuit
    from qformats.formula import Formula
    from qformats.trace import Trace


def extract_strategy(
    formula: Formula,
    trace_path: str | PathLike[str],
    heartbeat: Callable[[], object] = lambda: None,
    *,
    proof: IO[bytes] | None = None,
    binary: bool = False,
) -> Circuit:
    """Skolem functions from a proof that the formula is true, or Herbrand functions if false.

    The proof is checked first. A malformed file raises FormatError, and a wrong proof or one
    through which nothing can be extracted raises NotExtractable. The strategy's own `proof`
    goes to that stream, if it is given.
    """

    def strategy_of(trace: Trace | JoinedReader) -> Circuit:
        extraction = Extraction(formula, trace, heartbeat, is_proved=proof is not None)
        if proof is not None:
            extraction.write_proof(proof, binary)
        return extraction.circuit

    source = source_name(trace_path)
    try:
        with ExitStack() as files:
            stream = files.enter_context(open_source(trace_path, PROOF_ALLOWANCE))
            is_joined, stream = starts_with(stream, JOINED_START)
            if not is_joined:
                trace = read_trace_from(stream, source)
            if is_joined:
                copy = files.enter_context(TemporaryFile())
                copyfileobj(stream, copy)  # it is read twice, and may come from a pipe
                copy.seek(0)
                with plain_content(copy, source) as again:
                    verdict = Joining(JoinedReader(again, source), (), False).judge(formula, None)
                if verdict.rejection:
                    raise verdict.rejection
                return strategy_of(read_proof(copy, source))
        if trace.format == "qrat":
            raise NotExtractable("a QRAT file has no hints; a QRP trace is needed")
        replay(Proof(formula, trace, ()))
        return strategy_of(trace)
    except Rejection as rejection:
        rejection.source = source
        raise NotExtractable(str(rejection)) from None
    except NoStrategy:
        raise
    except NotExtractable as error:
        raise NotExtractable(f"{source}: {error}") from None


def read_proof(file: IO[bytes], source: str) -> Trace | JoinedReader:
    """From the start of a file that stays open."""
    file.seek(0)
    with plain_content(file, source) as stream:
        is_joined, stream = starts_with(stream, JOINED_START)
        return JoinedReader(stream, source) if is_joined else read_trace_from(stream, source)
