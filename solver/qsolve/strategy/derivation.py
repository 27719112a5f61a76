# cython: infer_types=True
"""Reads a strategy off the resolution steps of a proof.

The words here are for clauses and a false formula; cubes are negated on the way in. Each reduction
is a rule: if what is left of the clause is false, make the dropped literals false. Take the first
clause of the proof that a play makes false. It is no resolvent, or a premise would be false, and
after a reduction its own rule has made the premise false. So an input clause is false.

A merged literal stands for one of its two signs, chosen by the pivots that it was merged on. So the
running clause keeps, for each variable, the *move* that makes its literal false, as a signal.

With notes, each step's clause becomes a fact, and so does that no rule applies.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import REDUCTION, Proof, Walk
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Step
from cython.cimports.qsolve.strategy.graph import TRUE, DecisionList, Graph, Move, signal_of
from cython.cimports.qsolve.strategy.leaves import Leaves
from cython.cimports.qsolve.strategy.notes import FOLLOWS, Notes
from cython.cimports.qsolve.strategy.removals import Certificates

from qsolve.strategy.errors import NotExtractable

_BOTH_SIGNS = cython.declare(cython.char, 3)


def removes_clauses(proof: Proof) -> bool:
    """Whether any generalized cube does."""
    step: Step = Step()
    for index in range(proof.trace.ids.size()):
        if proof.trace.kind_of(index) == GENERALIZED:
            proof.trace.load(index, step)
            for item in step.items:
                if item.clause > 0:
                    return True
    return False


def follow_steps(proof: Proof, graph: Graph, signals: list[int]) -> None:
    """Defines the winner's placeholders among `signals`, which go by variable index.

    Notes cannot be taken if the proof `removes_clauses`.
    """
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
    if graph.notes is not None:
        derivation.leaves.close(derivation.facts.back())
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
    levels: vector[cython.int]  # of those
    operands: vector[cython.int]

    notes: Notes  # None unless they are taken, and then the rest is unused
    leaves: Leaves
    facts: vector[cython.int]  # by step index
    cited: vector[cython.int]  # supports, from which the running clause follows
    merges: vector[cython.int]  # the facts about the merges of the link at hand
    rungs: vector[cython.int]  # those of the rules that a reduction makes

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
        self.merged.push_back(Move(0, 0, 0))
        self.merged_at.resize(proof.trace.ids.size())
        self.notes = graph.notes
        if self.notes is not None:
            self.leaves = Leaves(graph, proof.formula, signals, proof.cubes)
            self.facts.resize(proof.trace.ids.size())

    @cython.cfunc
    def follow(self, step: Step, index: cython.size_t) -> cython.int:
        for literal in step.literals:
            self.stated[literal >> 1] |= _sign(literal ^ self.cubes)
        self.cited.clear()
        if step.antecedents.empty():
            self.load_premise(index)
            self.add_premise(0, self.counts.size())
            if self.notes is not None:
                self.leaves.cite(step, cython.address(self.cited))
            self.reduce(step if step.kind == GENERALIZED else None)
        for link in range(step.antecedents.size()):
            self.load_premise(step.antecedents[link])
            pivot = self.find_pivot() if link else 0
            self.add_premise(pivot, self.premise_depth)
            if not self.merges.empty():
                self.note_one_side(pivot)
            if self.notes is not None:
                self.cited.push_back(self.facts[step.antecedents[link]])
            self.reduce(None)
        if self.notes is not None:
            self.facts[index] = self.note_running_clause(0)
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
                self.merge(variable, signal_of(cython.address(self.signals), pivot))
            self.signs[variable] |= signs

    @cython.cfunc
    def merge(self, variable: cython.int, pivot: cython.int) -> cython.int:
        """The notes say that the new literal is false only if that of the side that matters is."""
        own, other = self.moves[variable], self.premise_moves[variable]
        self.graph.touched.clear()
        self.moves[variable] = self.graph.choose(pivot, own, other)
        if self.notes is None:
            return 0
        merged = self.falsity(variable, self.moves[variable])
        for side in range(2):
            self.operands.push_back(self.falsity(variable, other if side else own))
            self.operands.push_back(merged ^ 1)
            self.operands.push_back(pivot ^ 1 ^ side)
            self.merges.push_back(self.note_by_cases(self.signals[variable]))
        return 0

    @cython.cfunc
    def note_one_side(self, pivot: cython.int) -> cython.int:
        """After merges the resolvent follows by cases. This is the one without the premise."""
        self.cited.insert(self.cited.end(), self.merges.begin(), self.merges.end())
        fact = self.note_running_clause(signal_of(cython.address(self.signals), pivot ^ 1))
        self.cited.swap(self.merges)
        self.cited.push_back(fact)
        self.merges.clear()
        return 0

    @cython.cfunc
    def note_running_clause(self, extra: cython.int) -> cython.int:
        for variable in self.held:
            if self.signs[variable]:
                self.notes.terms.push_back(self.falsity(variable, self.moves[variable]) ^ 1)
        self.notes.terms.push_back(extra)
        supports = cython.address(self.notes.supports)
        supports.insert(supports.end(), self.cited.rbegin(), self.cited.rend())
        return self.notes.commit(FOLLOWS, 0)

    @cython.cfunc
    def note_by_cases(self, signal: cython.int) -> cython.int:
        """The clause of the operands, from the supports in `touched`."""
        notes = self.notes
        fact: cython.int = 0
        for case in range(2):
            notes.terms.assign(self.operands.begin(), self.operands.end())
            notes.cite(cython.address(self.graph.touched))
            if case:
                notes.supports.push_back(fact)
            else:
                notes.terms.push_back(signal)
            fact = notes.commit(FOLLOWS, 0)
        self.operands.clear()
        return fact

    @cython.cfunc
    def note_rule(self, condition: cython.int) -> cython.int:
        """If it applied, it would be the first that does, and make the running clause false."""
        notes, touched = self.notes, cython.address(self.graph.touched)
        gates = cython.declare(vector[cython.int])
        gates.swap(touched[0])
        for entry in self.dropped:
            self.cited.push_back(-2 * entry.rung - 1)
            if entry.signal > TRUE:
                touched.assign(gates.begin(), gates.end())
                touched.insert(touched.end(), self.rungs.begin(), self.rungs.end())
                touched.push_back(-2 * entry.rung - 1)
                self.operands.push_back(self.falsity(entry.variable, entry.signal))
                self.operands.push_back(condition ^ 1)
                self.cited.push_back(self.note_by_cases(entry.signal))
        notes.terms.push_back(condition ^ 1)
        notes.supports.insert(notes.supports.end(), gates.rbegin(), gates.rend())
        notes.cite(cython.address(self.rungs))
        notes.supports.insert(notes.supports.end(), self.cited.rbegin(), self.cited.rend())
        fact = notes.commit(FOLLOWS, 0)
        self.cited.swap(gates)
        self.cited.push_back(fact)
        return fact

    @cython.cfunc
    def falsity(self, variable: cython.int, move: cython.int) -> cython.int:
        """The signal that the variable has made the move, so that its literal is false."""
        return self.graph.choose(move, self.signals[variable], self.signals[variable] ^ 1)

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
            move = self.moves[variable]
            if self.formula.levels[variable] <= self.depth:
                self.operands.push_back(self.falsity(variable, move))
                self.held[kept] = variable
                kept += 1
            else:
                self.dropped.push_back(Move(variable, move, 0))
                self.signs[variable] = 0
        self.held.resize(kept)
        self.graph.touched.clear()
        condition = self.graph.conjoin_all(cython.address(self.operands))
        if generalized is not None:
            self.certificates.read(generalized)
            self.dropped.swap(self.certificates.moves)
        return self.add_rules(condition)

    @cython.cfunc
    def add_rules(self, condition: cython.int) -> cython.int:
        """One for each level of the dropped variables."""
        rules: DecisionList
        self.levels.clear()
        self.rungs.clear()
        for place in range(self.dropped.size()):
            level = self.formula.levels[self.dropped[place].variable]
            rules = self.lists[level]
            if rules.moves.size() == rules.closed:
                self.levels.push_back(level)
                self.rungs.push_back(-2 * self.new_rung() - 1)
            self.dropped[place].rung = self.new_rung()
            rules.moves.push_back(self.dropped[place])
        fact = 0 if self.notes is None else self.note_rule(condition)
        for place in range(self.levels.size()):
            rules = self.lists[self.levels[place]]
            rules.close_rule(condition, -self.rungs[place] >> 1, fact)
        return 0

    @cython.cfunc
    def new_rung(self) -> cython.int:
        return 0 if self.notes is None else self.notes.new_rung()

    @cython.cfunc
    def conclude(self, step: Step, index: cython.size_t) -> cython.int:
        start = self.merged.size()
        for variable in self.entered:
            if self.signs[variable] & ~self.stated[variable]:
                raise NotExtractable(f"step {step.id} does not follow from its antecedents")
            if self.signs[variable]:
                self.counts[self.formula.levels[variable]] = 0
                if self.stated[variable] == _BOTH_SIGNS:
                    self.merged.push_back(Move(variable, self.moves[variable], 0))
            self.signs[variable] = self.seen[variable] = self.is_entered[variable] = 0
        if self.merged.size() > start:
            self.merged.push_back(Move(0, 0, 0))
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
