"""From a finished trace to a circuit."""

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
from qsolve.strategy.derivation import follow_steps
from qsolve.strategy.errors import NotExtractable
from qsolve.strategy.graph import Graph
from qsolve.strategy.joining import follow_parts
from qsolve.strategy.repairs import follow_rewrites
from qsolve.strategy.responses import follow_responses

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
) -> Circuit:
    """Skolem functions from a proof that the formula is true, or Herbrand functions if false.

    The proof is checked first. A malformed file raises FormatError, and a wrong proof or one
    through which nothing can be extracted raises NotExtractable.
    """
    source = source_name(trace_path)
    try:
        with ExitStack() as files:
            stream = files.enter_context(open_source(trace_path, PROOF_ALLOWANCE))
            is_joined, stream = starts_with(stream, JOINED_START)
            if not is_joined:
                trace = read_trace_from(stream, source)
            if formula.is_dqbf:
                raise NotExtractable("a strategy needs a QBF, and this formula has dependency sets")
            if is_joined:
                copy = files.enter_context(TemporaryFile())
                copyfileobj(stream, copy)  # it is read twice, and may come from a pipe
                copy.seek(0)
                with plain_content(copy, source) as again:
                    verdict = Joining(JoinedReader(again, source), (), False).judge(formula, None)
                if verdict.rejection:
                    raise verdict.rejection
                return read_off(formula, read_proof(copy, source), heartbeat)
        if trace.format == "qrat":
            raise NotExtractable("a QRAT file has no hints; a QRP trace is needed")
        replay(Proof(formula, trace, ()))
        return read_off(formula, trace, heartbeat)
    except Rejection as rejection:
        rejection.source = source
        raise NotExtractable(str(rejection)) from None
    except NotExtractable as error:
        raise NotExtractable(f"{source}: {error}") from None


def read_proof(file: IO[bytes], source: str) -> Trace | JoinedReader:
    """From the start of a file that stays open."""
    file.seek(0)
    with plain_content(file, source) as stream:
        is_joined, stream = starts_with(stream, JOINED_START)
        return JoinedReader(stream, source) if is_joined else read_trace_from(stream, source)


def read_off(
    formula: Formula, trace: Trace | JoinedReader, heartbeat: Callable[[], object]
) -> Circuit:
    """The strategy of a trace that is known to be a proof."""
    winner = "e" if trace.answer else "a"
    inputs = [name for kind, block in formula.prefix if kind != winner for name in block]
    graph = Graph(len(inputs), heartbeat)
    outputs = {
        name: graph.placeholder()
        for kind, block in formula.prefix
        if kind == winner
        for name in block
    }
    signals = outputs | {name: 2 * node for node, name in enumerate(inputs, 1)}
    if isinstance(trace, JoinedReader):
        follow_parts(formula, trace, graph, signals, _follow_trace)
    else:
        _follow_trace(Proof(formula, trace, ()), graph, signals)
    return graph.circuit(inputs, outputs)


def _follow_trace(proof: Proof, graph: Graph, signals: dict[int, int]) -> None:
    rewritten_signals = follow_rewrites(proof, graph, signals, bool(proof.trace.answer))
    follow = follow_responses if proof.response_steps else follow_steps
    follow(proof, graph, rewritten_signals)
