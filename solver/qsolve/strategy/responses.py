# cython: infer_types=True
"""Reads Skolem functions off a proof by responses: play one that satisfies every clause."""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import Proof
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite
from cython.cimports.qsolve.base.meter import Meter
from cython.cimports.qsolve.engines.cegar.ownership import assign_owners
from cython.cimports.qsolve.strategy.graph import TRUE, Graph, signal_of


def follow_responses(proof: Proof, graph: Graph, signals: list[int]) -> None:
    """Defines the existentials' placeholders among `signals`, which go by variable index."""
    formula = proof.formula
    player: _Player = _Player(formula, graph, signals)
    chosen = cython.declare(vector[cython.int])
    step: Rewrite = Rewrite()
    offset: cython.size_t = proof.responses_at
    for _ in range(proof.response_steps):
        offset = proof.trace.load_rewrite(offset, step)
        if step.letter != ord("w"):
            continue
        graph.heartbeat()
        wins = player.play(step)
        if chosen.empty():
            chosen.assign(player.values.begin(), player.values.end())
        for index in range(chosen.size()):
            chosen[index] = graph.choose(wins, player.values[index], chosen[index])
    for index in range(1, chosen.size()):
        if not formula.universal[index]:
            graph.define(signals[index], chosen[index])


@cython.final
@cython.cclass
class _Player(Meter):
    formula: Formula
    graph: Graph
    values: vector[cython.int]  # by variable: its signal in the latest response
    order: vector[cython.int]  # the variables that yield in it
    owned: vector[
        vector[cython.int]
    ]  # by literal: the clauses in which it comes last in that order
    operands: vector[cython.int]
    conditions: vector[cython.int]

    def __init__(self, formula: Formula, graph: Graph, signals: list[int]) -> None:
        self.formula = formula
        self.graph = graph
        self.values = signals
        self.heartbeat = graph.heartbeat

    @cython.cfunc
    def play(self, step: Rewrite) -> cython.int:
        """Sets `values`, and returns the signal that they satisfy every clause."""
        formula = self.formula
        for named in step.numbers:
            literal = formula.code_of(named)
            self.values[literal >> 1] = TRUE ^ (literal & 1)
        self.take_order(step)
        for named in step.hints:
            literal = formula.code_of(named)
            for own in self.owned[literal ^ 1]:
                self.conditions.push_back(self.is_satisfied(own, literal ^ 1))
            holds = self.graph.conjoin_all(cython.address(self.conditions))
            self.values[literal >> 1] = holds ^ (literal & 1)
        for clause in range(formula.tautology.size()):
            self.conditions.push_back(self.is_satisfied(clause, 0))
        return self.graph.conjoin_all(cython.address(self.conditions))

    @cython.cfunc
    def take_order(self, step: Rewrite) -> cython.int:
        """The responses of a proof mostly share one order, and then the owners stay."""
        same: cython.bint = self.order.size() == step.hints.size()
        self.order.resize(step.hints.size())
        for place in range(step.hints.size()):
            variable: cython.int = self.formula.code_of(step.hints[place]) >> 1
            same &= self.order[place] == variable
            self.order[place] = variable
        if not same:
            assign_owners(
                self, self.formula, cython.address(self.order), cython.address(self.owned)
            )
        return 0

    @cython.cfunc
    def is_satisfied(self, clause: cython.int, left_out: cython.int) -> cython.int:
        formula = self.formula
        for at in range(formula.starts[clause], formula.starts[clause + 1]):
            if formula.literals[at] != left_out:
                falsity = signal_of(cython.address(self.values), formula.literals[at] ^ 1)
                self.operands.push_back(falsity)
        return self.graph.conjoin_all(cython.address(self.operands)) ^ 1
