"""From a finished trace to a circuit."""

from __future__ import annotations

from qcheck.rules.proof import Proof
from qcheck.rules.replay import replay
from qcheck.rules.verdict import Rejection
from qformats.source import source_name
from qformats.trace_reader import read_trace
from qsolve.strategy.derivation import follow_steps
from qsolve.strategy.errors import NotExtractable
from qsolve.strategy.graph import Graph
from qsolve.strategy.repairs import follow_rewrites
from qsolve.strategy.responses import follow_responses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from os import PathLike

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
    trace = read_trace(trace_path)
    try:
        if formula.is_dqbf:
            raise NotExtractable("a strategy needs a QBF, and this formula has dependency sets")
        if trace.format == "qrat":
            raise NotExtractable("a QRAT file has no hints; a QRP trace is needed")
        replay(Proof(formula, trace, ()))
        return read_off(formula, trace, heartbeat)
    except Rejection as rejection:
        rejection.source = source_name(trace_path)
        raise NotExtractable(str(rejection)) from None
    except NotExtractable as error:
        raise NotExtractable(f"{source_name(trace_path)}: {error}") from None


def read_off(formula: Formula, trace: Trace, heartbeat: Callable[[], object]) -> Circuit:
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
    proof = Proof(formula, trace, ())
    signals = outputs | {name: 2 * node for node, name in enumerate(inputs, 1)}
    rewritten_signals = follow_rewrites(proof, graph, signals)
    follow = follow_responses if proof.response_steps else follow_steps
    follow(proof, graph, rewritten_signals)
    return graph.circuit(inputs, outputs)
