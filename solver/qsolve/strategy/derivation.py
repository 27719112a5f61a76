# cython: infer_types=True
"""Reads a strategy off the resolution steps of a proof.

The words here are for clauses and a false formula; cubes are negated on the way in. Each reduction
is a rule: if what is left of the clause is false, make the dropped literals false. Take the first
clause of the proof that a play makes false. It is no resolvent, or a premise would be false, and
after a reduction its own rule has made the premise false. So an input clause is false.

A merged literal stands for one of its two signs, chosen by the pivots that it was merged on. So the
running clause keeps, for each variable, the *move* that makes its literal false, as a signal.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import REDUCTION, Proof, Walk
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Step
from cython.cimports.qsolve.strategy.graph import DecisionList, Graph, Move, signal_of
from cython.cimports.qsolve.strategy.repairs import Certificates

from qsolve.strategy.errors import NotExtractable

_BOTH_SIGNS = cython.declare(cython.char, 3)


def follow_steps(proof: Proof, graph: Graph, signals: list[int]) -> None:
    """Defines the winner's placeholders among `signals`, which go by variable index."""
    formula = proof.formula
    winners = [index for index in range(1, len(signals)) if formula.universal[index] != proof.cubes]
    unrepaired = signals.copy()
    for index in winners:
        unrepaired[index] = graph.placeholder()
    derivation: _Derivation = _Derivation(proof, graph, unrepaired)
    proof.mark_needed()
    walk: Walk = Walk(proof)
    while walk.advance():
        if not walk.upcoming & 0xFF:
            graph.heartbeat()
        derivation.follow(walk.step, walk.upcoming - 1)

    rules: DecisionList
    for rules in derivation.lists:
        rules.finish()
        for move in rules.moves:
            graph.define(derivation.signals[move.variable], move.signal)
    derivation.certificates.undo_early_removals()
    for index in winners:
        graph.define(signals[index], derivation.certificates.signals[index])


@cython.final
@cython.cclass
class _Derivation:
    proof: Proof
    formula: Formula
    graph: Graph
    certificates: Certificates
    cubes: cython.bint
    signals: vector[cython.int]  # by variable
    lists: list  # by level: a DecisionList

    # The running clause, always fully reduced.
    signs: vector[cython.char]  # by variable: 1 for its positive literal, plus 2 for its negative
    moves: vector[cython.int]  # by variable
    counts: vector[cython.int]  # by level: how many variables it has there
    depth: cython.int  # no level further in has any
    seen: vector[cython.char]  # by variable: its signs, reduced ones too
    entered: vector[cython.int]  # each variable that it has, and maybe others; none twice
    is_entered: vector[cython.char]  # by variable
    held: vector[cython.int]  # each variable that it has, and those lost since the last reduction

    premise: Step
    premise_depth: cython.int  # the level of its innermost existential literal, or 0
    premise_signs: vector[cython.char]  # by variable
    premise_moves: vector[cython.int]  # by variable
    stated: vector[cython.char]  # by variable: its signs in the conclusion
    merged: vector[Move]  # the moves of all steps' merged variables, each run closed by variable 0
    merged_at: vector[cython.size_t]  # by step index: where its run begins
    dropped: vector[Move]
    operands: vector[cython.int]

    def __init__(self, proof: Proof, graph: Graph, signals: list[int]) -> None:
        self.proof = proof
        self.formula = proof.formula
        self.graph = graph
        self.certificates = Certificates(graph, proof.formula, signals)
        self.cubes = proof.cubes
        self.signals = signals
        self.counts.resize(self.formula.universal_level.size())
        self.lists = [DecisionList(graph) for _ in range(self.counts.size())]
        self.premise = Step()
        self.signs.resize(self.signals.size())
        self.moves.resize(self.signals.size())
        self.premise_moves.resize(self.signals.size())
        self.seen = self.is_entered = self.premise_signs = self.stated = self.signs
        self.merged.push_back(Move(0, 0))
        self.merged_at.resize(proof.trace.ids.size())

    @cython.cfunc
    def follow(self, step: Step, index: cython.size_t) -> cython.int:
        for literal in step.literals:
            self.stated[literal >> 1] |= _sign(literal ^ self.cubes)
        if step.antecedents.empty():
            self.load_premise(index)
            self.add_premise(0, self.counts.size())
            self.reduce(step if step.kind == GENERALIZED else None)
        for link in range(step.antecedents.size()):
            self.load_premise(step.antecedents[link])
            self.add_premise(self.find_pivot() if link else 0, self.premise_depth)
            self.reduce(None)
        self.conclude(step, index)

    @cython.cfunc
    def load_premise(self, index: cython.size_t) -> cython.int:
        self.proof.trace.load_literals(index, self.premise)
        self.proof.encode(self.premise, REDUCTION)
        self.premise_depth = 0
        for place in range(self.premise.literals.size()):
            literal = self.premise.literals[place] = self.premise.literals[place] ^ self.cubes
            self.premise_signs[literal >> 1] |= _sign(literal)
            self.premise_moves[literal >> 1] = literal & 1
            if not self.is_winners(literal >> 1):
                self.premise_depth = max(self.premise_depth, self.formula.levels[literal >> 1])
        move = self.merged.data() + self.merged_at[index]
        while move.variable:
            self.premise_moves[move.variable] = move.signal
            move += 1

    @cython.cfunc
    def find_pivot(self) -> cython.int:
        """The premise's literal in the clash that the checker resolves on."""
        pivot: cython.int = 0
        highest: cython.int = -1
        for literal in self.premise.literals:
            variable = literal >> 1
            if not self.seen[variable] & _sign(literal ^ 1):
                continue
            if not self.is_winners(variable):
                return literal
            kept: cython.int = self.formula.levels[variable] <= self.premise_depth
            kept += self.signs[variable] & _sign(literal ^ 1) != 0
            urgency: cython.int = 4 if kept == 2 else kept + (0 if self.stated[variable] else 2)
            if urgency > highest:
                pivot, highest = literal, urgency
        return pivot

    @cython.cfunc
    def add_premise(self, pivot: cython.int, depth: cython.int) -> cython.int:
        """Resolves with the premise's literals up to level `depth`."""
        if self.signs[pivot >> 1]:
            self.counts[self.formula.levels[pivot >> 1]] -= 1
        self.signs[pivot >> 1] = self.seen[pivot >> 1] = 0
        for literal in self.premise.literals:
            variable = literal >> 1
            signs = self.premise_signs[variable]
            self.premise_signs[variable] = 0  # so that a merged variable is handled once
            if not signs or variable == pivot >> 1:
                continue
            if not self.is_entered[variable]:
                self.is_entered[variable] = True
                self.entered.push_back(variable)
            self.seen[variable] |= signs
            level = self.formula.levels[variable]
            if level > depth:
                continue
            if not self.signs[variable]:
                self.held.push_back(variable)
                self.counts[level] += 1
                self.depth = max(self.depth, level)
                self.moves[variable] = self.premise_moves[variable]
            elif self.moves[variable] != self.premise_moves[variable]:
                # Where its pivot literal is true, the premise holds and the other side matters.
                self.moves[variable] = self.graph.choose(
                    signal_of(cython.address(self.signals), pivot),
                    self.moves[variable],
                    self.premise_moves[variable],
                )
            self.signs[variable] |= signs

    @cython.cfunc
    def reduce(self, generalized: Step | None) -> cython.int:
        """Makes a rule of the trailing universals, or of a generalized cube's certificate."""
        has_trailing: cython.bint = False
        while self.depth and (
            not self.counts[self.depth] or self.formula.universal_level[self.depth] != self.cubes
        ):
            has_trailing |= self.counts[self.depth] > 0
            self.counts[self.depth] = 0
            self.depth -= 1
        if not has_trailing and generalized is None:
            return 0

        self.dropped.clear()
        kept: cython.size_t = 0
        for variable in self.held:
            if not self.signs[variable]:
                continue
            move, signal = self.moves[variable], self.signals[variable]
            if self.formula.levels[variable] <= self.depth:
                self.operands.push_back(self.graph.choose(move, signal, signal ^ 1))
                self.held[kept] = variable
                kept += 1
            else:
                self.dropped.push_back(Move(variable, move))
                self.signs[variable] = 0
        self.held.resize(kept)
        condition = self.graph.conjoin_all(cython.address(self.operands))
        if generalized is not None:
            self.certificates.read(generalized)
            self.dropped.swap(self.certificates.moves)

        rules: DecisionList
        for entry in self.dropped:
            rules = self.lists[self.formula.levels[entry.variable]]
            if rules.moves.size() == rules.closed:
                self.operands.push_back(self.formula.levels[entry.variable])
            rules.moves.push_back(entry)
        for level in self.operands:
            rules = self.lists[level]
            rules.close_rule(condition)
        self.operands.clear()

    @cython.cfunc
    def conclude(self, step: Step, index: cython.size_t) -> cython.int:
        start = self.merged.size()
        for variable in self.entered:
            if self.signs[variable] & ~self.stated[variable]:
                raise NotExtractable(f"step {step.id} does not follow from its antecedents")
            if self.signs[variable]:
                self.counts[self.formula.levels[variable]] = 0
                if self.stated[variable] == _BOTH_SIGNS:
                    self.merged.push_back(Move(variable, self.moves[variable]))
            self.signs[variable] = self.seen[variable] = self.is_entered[variable] = 0
        if self.merged.size() > start:
            self.merged.push_back(Move(0, 0))
            self.merged_at[index] = start
        for literal in step.literals:
            self.stated[literal >> 1] = 0
        self.entered.clear()
        self.held.clear()
        self.depth = 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_winners(self, variable: cython.int) -> cython.bint:
        return self.formula.universal[variable] != self.cubes


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _sign(literal: cython.int) -> cython.char:
    return 1 + (literal & 1)
