# cython: infer_types=True
"""Joins the strategies of a formula's parts: the opponent's splits choose between them."""

from collections.abc import Callable

import cython
from cython.cimports.qsolve.strategy.graph import FALSE, TRUE, Graph

from qcheck.rules.cases import Cases
from qcheck.rules.proof import Proof
from qformats.formula import Formula
from qformats.joined import DECIDE, HALVES, REWRITES, TRACE, JoinedReader, read_section
from qformats.players import players_of
from qsolve.strategy.repairs import follow_rewrites

Signals = dict[int, int]  # by variable; the winner's are placeholders


def follow_parts(
    formula: Formula,
    reader: JoinedReader,
    graph: Graph,
    signals: Signals,
    follow_trace: Callable[[Proof, Graph, Signals], object],
) -> None:
    """Defines the placeholders, given a proof that is known to be right."""
    winner = "e" if reader.answer else "a"
    own = _variables_of(formula, winner)
    waiting: list[tuple[Signals, set[int]]] = []
    cases = Cases(formula, reader)
    for letter, number in cases:
        graph.heartbeat()
        if letter in (REWRITES, TRACE):
            trace = read_section(reader.section(), reader.source, reader.line)
            proof = Proof(cases.formula(), trace, ())
        if letter == TRACE:
            follow_trace(proof, graph, signals)
            signals, own = waiting.pop() if waiting else ({}, set())
        elif letter == REWRITES:
            by_index = follow_rewrites(proof, graph, signals, reader.answer)
            cases.go_on_with(proof.formula)
            signals = dict(zip(proof.formula.variables, by_index[1:], strict=True))
            own = _variables_of(proof.formula, winner)
        elif letter == HALVES:
            waiting.append((signals, _variables_of(cases.second_half, winner)))
            own = _variables_of(cases.formula(), winner)
        elif letter == DECIDE or number in own:
            value: cython.int = TRUE if number > 0 else FALSE
            graph.define(signals[abs(number)], value)
            own = own - {abs(number)}
            if letter != DECIDE:  # the winner needs no second side, so it defines nothing
                waiting.append((signals | {name: graph.placeholder() for name in own}, own))
        else:
            first, second = ({name: graph.placeholder() for name in own} for _ in range(2))
            for name in own:
                graph.define(
                    signals[name], graph.choose(signals[number], first[name], second[name])
                )
            waiting.append((signals | second, own))
            signals = signals | first


def _variables_of(formula: Formula, kind: str) -> set[int]:
    return set(players_of(formula)[kind == "a"])
