"""Steps with antecedents: reduction, Q-, QU- and long-distance resolution, and chains of them.

The words here are for clauses. For cubes, `is_universal` swaps the two quantifiers.

A trace does not say when its writer reduced. So the running clause is reduced at every chance, and
its KEPT literals are the strongest clause that the chain gives. The other literals stay on as
REDUCIBLE until they are in the way, because the conclusion may still list them.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.algorithm import find, pop_heap, push_heap
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import (
    LONG_DISTANCE,
    Q_RESOLUTION,
    QU_RESOLUTION,
    REDUCTION,
    Proof,
    Rule,
)
from cython.cimports.qformats.trace import Step

from qcheck.rules.phases import Phases, PhasesNeeded
from qcheck.rules.verdict import Rejection

ABSENT = cython.declare(cython.char, 0)
REDUCIBLE = cython.declare(cython.char, 1)
KEPT = cython.declare(cython.char, 2)


@cython.final
@cython.cclass
class Resolution(Rule):
    cubes: cython.bint
    phases: Phases | None
    stated: vector[cython.char]  # by literal: whether the conclusion holds it

    premise: Step
    premise_depth: cython.int  # the level of its innermost existential literal, or 0
    clashes: vector[cython.size_t]  # where it has literals whose negation is in the running clause

    state: vector[cython.char]  # by literal: its part in the running clause
    entered: vector[cython.int]  # every literal that is not ABSENT, and maybe others

    # The KEPT literals by level, so that reducing never has to go through the whole clause.
    existentials: vector[cython.int]  # by level: how many
    universals: vector[vector[cython.int]]  # by level: which ones, and maybe others
    levels: vector[cython.int]  # a heap with every level that has any
    in_heap: vector[cython.char]  # by level

    def __init__(self, proof: Proof, phases: Phases | None) -> None:
        Rule.__init__(self, proof)
        self.phases = phases
        self.cubes = proof.cubes
        self.premise = Step()
        self.stated.resize(2 * self.formula.names.size())
        self.state.resize(self.stated.size())
        self.existentials.resize(self.formula.universal_level.size())
        self.universals.resize(self.existentials.size())
        self.in_heap.resize(self.existentials.size())

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check(self, step: Step) -> cython.int:
        link: cython.size_t
        for literal in step.literals:
            self.stated[literal] = True
        self.proof.route.clear()
        self.load_premise(step.antecedents[0])
        self.add_premise(0)
        for link in range(1, step.antecedents.size()):
            PyErr_CheckSignals()
            self.load_premise(step.antecedents[link])
            self.resolve()
            if self.reduce():
                self.proof.route.push_back(0)
        if step.antecedents.size() == 1:
            self.proof.use(REDUCTION)
        self.check_conclusion(step)
        self.clear(step)

    @cython.cfunc
    def load_premise(self, index: cython.size_t) -> cython.int:
        self.proof.trace.load_literals(index, self.premise)
        self.proof.encode(self.premise, REDUCTION)
        depth: cython.int = 0
        for literal in self.premise.literals:
            depth = max(depth, 0 if self.is_universal(literal) else self.level(literal))
        self.premise_depth = depth

    @cython.cfunc
    def resolve(self) -> cython.int:
        pivot: cython.int = self.find_pivot()
        self.proof.route.push_back(pivot)
        rule: cython.int = QU_RESOLUTION if self.is_universal(pivot) else Q_RESOLUTION
        if self.state[pivot] >= self.state[pivot ^ 1]:
            raise self.refuse(rule, "the pivot {} is merged on the left", pivot)
        if rule == QU_RESOLUTION and self.in_premise(pivot ^ 1):
            raise self.refuse(rule, "the pivot {} is merged on the right", pivot)
        for position in self.clashes:
            if self.premise.literals[position] != pivot and self.merges(position, pivot):
                rule = LONG_DISTANCE
        self.proof.use(rule)
        if not self.is_universal(pivot):
            self.existentials[self.level(pivot)] -= 1
        self.state[pivot] = self.state[pivot ^ 1] = ABSENT
        self.add_premise(pivot)

    @cython.cfunc
    def find_pivot(self) -> cython.int:
        """Lists the clashes, and returns the premise's literal in the one to resolve on."""
        position: cython.size_t
        pivot: cython.int = 0
        self.clashes.clear()
        for position in range(self.premise.literals.size()):
            literal: cython.int = self.premise.literals[position]
            if self.state[literal ^ 1] != ABSENT:
                self.clashes.push_back(position)
                if not pivot or self.urgency(literal) > self.urgency(pivot):
                    pivot = literal
        if not pivot:
            raise Rejection("q-resolution", f"with antecedent {self.premise.id}, there is no pivot")
        return pivot

    @cython.cfunc
    @cython.exceptval(check=False)
    def urgency(self, literal: cython.int) -> cython.int:
        """Ranks clashes by how hard it is to get rid of them, other than as the pivot."""
        if not self.is_universal(literal):
            return 5
        kept_sides: cython.int = self.is_kept(literal) + (self.state[literal ^ 1] == KEPT)
        if kept_sides == 2:
            return 4
        return kept_sides + (0 if self.stated[literal] or self.stated[literal ^ 1] else 2)

    @cython.cfunc
    def merges(self, position: cython.size_t, pivot: cython.int) -> cython.bint:
        """Settles a clash beside the pivot: by merging, or else by reducing one side first."""
        literal: cython.int = self.premise.literals[position]
        if not self.is_universal(literal):
            raise self.refuse(Q_RESOLUTION, "{} clashes beside the pivot", literal)
        may_merge: cython.bint = not self.is_universal(pivot) and self.level(literal) > self.level(
            pivot
        )
        if self.is_kept(literal) and self.state[literal ^ 1] == KEPT:
            if self.is_universal(pivot):
                raise self.refuse(QU_RESOLUTION, "{} clashes beside the pivot", literal)
            same_phase: cython.bint = self.compare_phases(literal, pivot, may_merge)
            if not may_merge and not same_phase:
                raise self.refuse(LONG_DISTANCE, "{} clashes and is outer to the pivot", literal)
            return True
        if may_merge and self.stated[literal] and self.stated[literal ^ 1]:
            return True
        if self.is_kept(literal) or (self.state[literal ^ 1] != KEPT and self.stated[literal]):
            self.state[literal ^ 1] = ABSENT
        else:
            self.premise.literals[position] = 0
        return False

    @cython.cfunc
    def compare_phases(
        self, literal: cython.int, pivot: cython.int, may_merge: cython.bint
    ) -> cython.bint:
        merged: cython.bint = self.state[literal] == KEPT
        if self.phases is not None:
            return self.phases.merge(self.premise.id, literal, pivot, merged)
        if not may_merge and merged and self.in_premise(literal ^ 1):
            raise PhasesNeeded
        return False

    @cython.cfunc
    def add_premise(self, pivot: cython.int) -> cython.int:
        if self.phases is not None:
            kept = [code for code in self.premise.literals if code and self.is_kept(code)]
            self.phases.add_premise(self.premise.id, kept)
        for literal in self.premise.literals:
            if not literal or literal == pivot or self.state[literal] == KEPT:
                continue
            if self.state[literal] == ABSENT:
                self.entered.push_back(literal)
            if not self.is_kept(literal):
                self.state[literal] = REDUCIBLE
                continue
            self.state[literal] = KEPT
            level: cython.int = self.level(literal)
            if self.is_universal(literal):
                self.universals[level].push_back(literal)
            else:
                self.existentials[level] += 1
            if not self.in_heap[level]:
                self.in_heap[level] = True
                self.levels.push_back(level)
                push_heap(self.levels.begin(), self.levels.end())

    @cython.cfunc
    @cython.exceptval(check=False)
    def reduce(self) -> cython.bint:
        """A universal literal may go only if no existential literal is inner to it."""
        has_reduced: cython.bint = False
        while not self.levels.empty() and not self.existentials[self.levels[0]]:
            level: cython.int = self.levels[0]
            for literal in self.universals[level]:
                self.state[literal] = min(self.state[literal], REDUCIBLE)
                has_reduced = True
            self.universals[level].clear()
            self.in_heap[level] = False
            pop_heap(self.levels.begin(), self.levels.end())
            self.levels.pop_back()
        return has_reduced

    @cython.cfunc
    def check_conclusion(self, step: Step) -> cython.int:
        literal: cython.int
        for literal in self.entered:
            if self.state[literal] == KEPT and not self.stated[literal]:
                raise self.proof.rejection(REDUCTION, "{} is left out, but not reducible", literal)
        rule: cython.int = REDUCTION if step.antecedents.size() == 1 else Q_RESOLUTION
        for literal in step.literals:
            if self.state[literal] == ABSENT:
                raise self.proof.rejection(rule, "{} does not come from the antecedents", literal)
            if self.phases is not None and self.stated[literal ^ 1]:
                both_kept = self.state[literal] == self.state[literal ^ 1] == KEPT
                self.phases.conclude(step.id, literal >> 1, both_kept)

    @cython.cfunc
    @cython.exceptval(check=False)
    def clear(self, step: Step) -> cython.void:
        for literal in step.literals:
            self.stated[literal] = False
        for literal in self.entered:
            self.state[literal] = ABSENT
        self.entered.clear()
        for level in self.levels:
            self.existentials[level] = 0
            self.universals[level].clear()
            self.in_heap[level] = False
        self.levels.clear()

    @cython.cfunc
    @cython.exceptval(check=False)
    def in_premise(self, literal: cython.int) -> cython.bint:
        end = self.premise.literals.end()
        return find(self.premise.literals.begin(), end, literal) != end

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_universal(self, literal: cython.int) -> cython.bint:
        return self.formula.universal[literal >> 1] != self.cubes

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_kept(self, literal: cython.int) -> cython.bint:
        """Whether a literal of the premise is left when the premise is fully reduced."""
        return self.level(literal) <= self.premise_depth

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def level(self, literal: cython.int) -> cython.int:
        return self.formula.levels[literal >> 1]

    @cython.cfunc
    def refuse(self, rule: cython.int, cause: str, literal: cython.int) -> object:
        return self.proof.rejection(rule, f"with antecedent {self.premise.id}, {cause}", literal)
