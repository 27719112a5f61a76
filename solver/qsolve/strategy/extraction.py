"""From a finished trace to a circuit."""

from __future__ import annotations

from contextlib import closing, suppress
from shutil import copyfileobj
from tempfile import TemporaryFile

from qcheck.rules.defeats import Defeats
from qcheck.rules.proof import Proof
from qformats.joined import JoinedReader
from qformats.players import players_of, views_of
from qsolve.proof.spool import Spool
from qsolve.strategy.derivation import follow_steps, removes_clauses
from qsolve.strategy.errors import NoStrategy
from qsolve.strategy.graph import Graph
from qsolve.strategy.joining import follow_parts
from qsolve.strategy.notes import Notes
from qsolve.strategy.proving import Gap, write_proof
from qsolve.strategy.repairs import follow_rewrites
from qsolve.strategy.responses import follow_responses
from qsolve.strategy.seeking import ask_for, seek
from qsolve.strategy.sweeping import Sweep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO

    from qformats.formula import Formula
    from qformats.trace import Trace

MOST_SETS = 64  # a sweep has a bit for each


class Extraction:
    """The `circuit` of a trace that is known to be a proof. If it `is_proved`, notes are taken."""

    def __init__(
        self,
        formula: Formula,
        trace: Trace | JoinedReader,
        heartbeat: Callable[[], object],
        is_proved: bool,
        scratch: str | None = None,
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
            graph.take_notes(Notes(formula.clause_count) if is_proved else None)
            self._follow(Proof(formula, trace, ()), graph, self._signals)
        graph.take_notes(None)
        self.circuit = graph.circuit(inputs, outputs, False)
        self.first_gate_count = self.circuit.gate_count
        """Before equal gates were merged."""
        self._first_fact = 1
        if self.circuit.gate_count and (limits := _limits_of(formula, inputs)):
            outputs = self._sweep(outputs, limits, scratch)
        self.circuit = graph.circuit(inputs, outputs, is_proved)

    def write_proof(self, stream: IO[bytes], binary: bool, scratch: str | None = None) -> None:
        """Where the notes end, or fail, the SAT solver takes over."""
        defeats = Defeats(self._formula, self.circuit, self._answer, {})

        def write(notes: Notes, first_fact: int, target: IO[bytes]) -> None:
            with closing(Spool(scratch)) as spool:
                seek(self._graph, notes, spool)
            write_proof(self._graph, notes, first_fact, defeats, target, binary)

        if self._notes is not None:
            with TemporaryFile(dir=scratch) as draft, suppress(Gap):
                write(self._notes, self._first_fact, draft)
                draft.seek(0)
                return copyfileobj(draft, stream)
        self._notes, self.guidance = Notes(self._formula.clause_count), "none"
        ask_for(self._notes, self._formula, self._by_index(), self._answer)
        return write(self._notes, 1, stream)

    def _sweep(
        self, outputs: dict[int, int], limits: tuple[list[int], list[int]], scratch: str | None
    ) -> dict[int, int]:
        with closing(Spool(scratch)) as spool:
            sweep = Sweep(self._graph, *limits, None if self._notes is None else spool)
            if self._notes is not None:
                game = self._formula, self._by_index(), self._answer
                self._first_fact = sweep.take_notes(self._notes, *game)
        swept: dict[int, int] = sweep.outputs(outputs)
        self._signals |= swept
        return swept

    def _by_index(self) -> list[int]:
        return [0, *map(self._signals.__getitem__, self._formula.variables)]

    def _follow(self, proof: Proof, graph: Graph, signals: dict[int, int]) -> None:
        rewritten_signals = follow_rewrites(proof, graph, signals, self._answer)
        if (notes := graph.notes) is not None:
            self._notes, self.guidance = notes, "all"
            if proof.response_steps or (proof.cubes and removes_clauses(proof)):
                ask_for(notes, proof.formula, rewritten_signals, True)
                graph.take_notes(None)
                self.guidance = "rewrites"
        follow = follow_responses if proof.response_steps else follow_steps
        follow(proof, graph, rewritten_signals)


def _limits_of(formula: Formula, inputs: list[int]) -> tuple[list[int], list[int]] | None:
    """For a sweep: each input's level and dependency sets. None if there are too many of those."""
    if not formula.is_dqbf:
        levels = {x: level for level, (_, block) in enumerate(formula.prefix, 1) for x in block}
        return [levels[name] for name in inputs], [1] * len(inputs)
    universals, views = views_of(formula)
    distinct = set(map(tuple, views.values()))
    if len(distinct) > MOST_SETS:
        return None
    sets = dict.fromkeys(universals, 0)
    for place, bounds in enumerate(sorted(distinct)):
        for start, end in zip(bounds[::2], bounds[1::2], strict=True):
            for name in universals[start:end]:
                sets[name] |= 1 << place
    return [0] * len(inputs), [sets[name] for name in inputs]
