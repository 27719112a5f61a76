"""From a finished trace to a circuit."""

from __future__ import annotations

from contextlib import ExitStack, suppress
from shutil import copyfileobj
from tempfile import TemporaryFile

from qcheck.rules.defeats import Defeats
from qcheck.rules.joining import Joining
from qcheck.rules.proof import Proof
from qcheck.rules.replay import replay
from qcheck.rules.verdict import Rejection
from qformats.joined import JoinedReader
from qformats.players import players_of
from qformats.source import (
    JOINED_START,
    PROOF_ALLOWANCE,
    open_source,
    plain_content,
    source_name,
    starts_with,
)
from qformats.trace_reader import read_trace_from
from qsolve.strategy.derivation import follow_steps, removes_clauses
from qsolve.strategy.errors import NoStrategy, NotExtractable
from qsolve.strategy.graph import Graph
from qsolve.strategy.joining import follow_parts
from qsolve.strategy.notes import Notes
from qsolve.strategy.proving import Gap, write_proof
from qsolve.strategy.repairs import follow_rewrites
from qsolve.strategy.responses import follow_responses
from qsolve.strategy.seeking import ask_for, seek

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


class Extraction:
    """The `circuit` of a trace that is known to be a proof. If it `is_proved`, notes are taken."""

    def __init__(
        self,
        formula: Formula,
        trace: Trace | JoinedReader,
        heartbeat: Callable[[], object],
        is_proved: bool,
    ) -> None:
        if formula.is_dqbf and not trace.answer:
            raise NoStrategy
        self.guidance = "none"
        """How much of the way to its proof the trace has shown: "all", "rewrites" or "none"."""
        self._formula = formula
        self._answer = bool(trace.answer)
        existentials, universals = players_of(formula)
        own, inputs = (existentials, universals) if trace.answer else (universals, existentials)
        self._graph = graph = Graph(len(inputs), heartbeat)
        outputs = {name: graph.placeholder() for name in own}
        self._signals = outputs | {name: 2 * node for node, name in enumerate(inputs, 1)}
        self._notes: Notes | None = None
        if isinstance(trace, JoinedReader):
            follow_parts(formula, trace, graph, self._signals, self._follow)
        else:
            graph.notes = Notes(formula.clause_count) if is_proved else None
            self._follow(Proof(formula, trace, ()), graph, self._signals)
        self.circuit = graph.circuit(inputs, outputs, is_proved)

    def write_proof(self, stream: IO[bytes], binary: bool, scratch: str | None = None) -> None:
        """Where the notes end, or fail, the SAT solver takes over."""
        graph, formula = self._graph, self._formula
        defeats = Defeats(formula, self.circuit, self._answer, {})
        if self._notes is not None:
            with TemporaryFile(dir=scratch) as draft, suppress(Gap):
                seek(graph, self._notes, scratch)
                write_proof(graph, self._notes, defeats, draft, binary)
                draft.seek(0)
                return copyfileobj(draft, stream)
        self._notes, self.guidance = Notes(formula.clause_count), "none"
        signals = [0, *map(self._signals.__getitem__, formula.variables)]
        ask_for(self._notes, formula, signals, self._answer)
        seek(graph, self._notes, scratch)
        return write_proof(graph, self._notes, defeats, stream, binary)

    def _follow(self, proof: Proof, graph: Graph, signals: dict[int, int]) -> None:
        rewritten_signals = follow_rewrites(proof, graph, signals, self._answer)
        if (notes := graph.notes) is not None:
            self._notes, self.guidance = notes, "all"
            if proof.response_steps or (proof.cubes and removes_clauses(proof)):
                ask_for(notes, proof.formula, rewritten_signals, True)
                graph.notes, self.guidance = None, "rewrites"
        follow = follow_responses if proof.response_steps else follow_steps
        follow(proof, graph, rewritten_signals)
