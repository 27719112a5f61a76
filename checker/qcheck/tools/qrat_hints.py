"""Finds the hints that a QRAT record lacks, by unit propagation with two watches.

Nothing here is trusted. qrat_hints.pxd explains the fields and methods.
"""

# mypy: disable-error-code="attr-defined, has-type"

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.matrix import (
    Matrix,
    is_outer,
    is_present,
    is_universal,
    literals_of,
    size_of,
)
from cython.cimports.qformats.trace import Rewrite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qcheck.tools.qrat_hints import Watch


class HintSearch:
    def __init__(self, matrix: Matrix, step: Rewrite) -> None:
        self.matrix = matrix
        self.step = step
        self.reasons.resize(matrix.variables.names.size())
        self.wanted.resize(self.reasons.size())
        self.true.resize(2 * self.reasons.size())
        self.unit_with.resize(self.true.size())
        self.watches.resize(self.true.size())

    def watch(self, clause: cython.int) -> cython.int:
        literals: cython.p_int = literals_of(self.matrix, clause)
        size: cython.int = size_of(self.matrix, clause)
        at: cython.int
        self.undo(self.fixed)
        not_false: cython.int = 0
        for at in range(size):
            if not_false < 2 and not self.true[literals[at] ^ 1]:
                literals[not_false], literals[at] = literals[at], literals[not_false]
                not_false += 1
        if size > 1:
            self.add_watch(literals[0], clause, literals[1])
            self.add_watch(literals[1], clause, literals[0])
        if size == 1:
            self.unit_with[literals[0]] = clause
        if not_false == 0:
            self.false_clause = clause
        elif not_false == 1 and not self.true[literals[0]]:
            self.units.push_back(clause)

    def add_watch(self, literal: cython.int, clause: cython.int, other: cython.int) -> cython.int:
        blocker: cython.int = 0 if is_universal(self.matrix, other) else other
        self.watches[literal].push_back(Watch(clause, blocker))

    def restart(self) -> cython.void:
        self.undo(self.fixed)
        self.units_taken = 0
        self.step.hints.clear()

    def propagate_units(self) -> cython.int:
        self.restart()
        return self.propagate()

    def fix(self, unit: cython.int) -> cython.int:
        self.reasons[self.trail[self.fixed] >> 1] = unit
        self.fixed += 1
        self.units.clear()

    def is_fixed(self, literal: cython.int) -> cython.bint:
        self.undo(self.fixed)
        return self.true[literal]

    def release(self) -> cython.int:
        clause: cython.size_t
        self.fixed = 0
        self.restart()
        self.units.clear()
        for clause in range(self.matrix.clauses.size()):
            if size_of(self.matrix, clause) == 1:
                self.watch(clause)

    def find_hints(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.bint:
        partner: cython.int
        literal: cython.int
        self.restart()
        for literal in clause[:size]:
            if literal != left_out:
                if self.true[literal]:
                    self.explain(self.reasons[literal >> 1])  # a tautology has no reason
                    return True
                self.assign(literal ^ 1, 0)
        if pivot and self.is_blocked(pivot):
            return True
        conflict: cython.int = self.propagate()
        if conflict or not pivot:
            return self.explain(conflict)

        common: cython.size_t = self.trail.size()
        for partner in self.matrix.clauses_with(pivot ^ 1)[0]:
            PyErr_CheckSignals()
            literal = self.true_outer_literal(partner, pivot)
            if literal and not self.reasons[literal >> 1]:
                continue
            conflict = self.reasons[literal >> 1] if literal else self.refute(partner, pivot)
            self.step.hints.push_back(-partner)
            if not self.explain(conflict):
                self.step.hints.clear()
                return False
            self.undo(common)
        return True

    def is_blocked(self, pivot: cython.int) -> cython.bint:
        for partner in self.matrix.clauses_with(pivot ^ 1)[0]:
            literal: cython.int = self.true_outer_literal(partner, pivot)
            if not literal or self.reasons[literal >> 1]:
                return False
        return True

    def true_outer_literal(self, partner: cython.int, pivot: cython.int) -> cython.int:
        literal: cython.int
        for literal in literals_of(self.matrix, partner)[: size_of(self.matrix, partner)]:
            if (
                self.true[literal]
                and literal != pivot ^ 1
                and is_outer(self.matrix, literal, pivot)
            ):
                return literal
        return 0

    def refute(self, partner: cython.int, pivot: cython.int) -> cython.int:
        literal: cython.int
        for literal in literals_of(self.matrix, partner)[: size_of(self.matrix, partner)]:
            if literal != pivot ^ 1 and is_outer(self.matrix, literal, pivot):
                self.assign(literal ^ 1, 0)
        return self.propagate()

    def propagate(self) -> cython.int:
        """Returns a false clause, or 0. Unit clauses come last, as most tests need few of them."""
        conflict: cython.int = (
            self.false_clause if is_present(self.matrix, self.false_clause) else 0
        )
        while not conflict:
            if self.propagated < self.trail.size():
                self.propagated += 1
                conflict = self.visit(self.trail[self.propagated - 1] ^ 1)
            elif self.units_taken == self.units.size():
                break
            elif size_of(self.matrix, self.units[self.units_taken]) < 1:
                self.units[self.units_taken] = self.units.back()
                self.units.pop_back()
            else:
                self.units_taken += 1
                conflict = self.imply(self.units[self.units_taken - 1])
        return conflict

    def visit(self, false: cython.int) -> cython.int:
        conflict: cython.int = self.unit_with[false]
        if size_of(self.matrix, conflict) == 1:
            return conflict
        conflict = 0
        watching: cython.pointer[vector[Watch]] = cython.address(self.watches[false])
        at: cython.size_t = 0
        while at < watching.size() and not conflict:
            watch: Watch = watching[0][at]
            if self.true[watch.blocker]:
                at += 1
            elif self.stays_watched(watch.clause, false):
                first: cython.int = literals_of(self.matrix, watch.clause)[0]
                watching[0][at].blocker = 0 if is_universal(self.matrix, first) else first
                conflict = self.imply(watch.clause)
                at += 1
            else:
                watching[0][at] = watching.back()
                watching.pop_back()
        return conflict

    def stays_watched(self, clause: cython.int, false: cython.int) -> cython.bint:
        """If so, the clause's first literal is true or else the only one that may not be false."""
        literals: cython.p_int = literals_of(self.matrix, clause)
        size: cython.int = size_of(self.matrix, clause)
        at: cython.int
        if size < 2 or (literals[0] != false and literals[1] != false):
            return False
        if literals[0] == false:
            literals[0], literals[1] = literals[1], false
        if self.true[literals[0]]:
            return True
        for at in range(2, size):
            if not self.true[literals[at] ^ 1]:
                self.add_watch(literals[at], clause, literals[0])
                literals[1], literals[at] = literals[at], false
                return False
        return True

    def imply(self, clause: cython.int) -> cython.int:
        """Makes the clause's first literal true, or returns the clause if that is false."""
        literal: cython.int = literals_of(self.matrix, clause)[0]
        if self.true[literal ^ 1]:
            return clause
        self.assign(literal, clause)
        return 0

    def assign(self, literal: cython.int, reason: cython.int) -> cython.int:
        if not self.true[literal]:
            self.true[literal] = True
            self.reasons[literal >> 1] = reason
            self.trail.push_back(literal)

    def undo(self, kept: cython.size_t) -> cython.void:
        while self.trail.size() > kept:
            self.true[self.trail.back()] = False
            self.trail.pop_back()
        self.propagated = kept

    def explain(self, conflict: cython.int) -> cython.bint:
        literal: cython.int
        variable: cython.int
        start: cython.size_t = self.step.hints.size()
        at: cython.size_t = self.trail.size()
        missing: cython.size_t = 0
        clause: cython.int = conflict
        while clause:
            self.step.hints.push_back(clause)
            for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
                if not self.true[literal] and not self.wanted[literal >> 1]:
                    self.wanted[literal >> 1] = True
                    if size_of(self.matrix, self.reasons[literal >> 1]) == 1:
                        self.wanted_units.push_back(literal >> 1)
                    else:
                        missing += 1
            clause = 0
            while missing and not clause:
                at -= 1
                variable = self.trail[at] >> 1
                if self.wanted[variable] and size_of(self.matrix, self.reasons[variable]) != 1:
                    self.wanted[variable] = False
                    missing -= 1
                    clause = self.reasons[variable]
        for variable in self.wanted_units:
            self.wanted[variable] = False
            self.step.hints.push_back(self.reasons[variable])
        self.wanted_units.clear()
        reverse(self.step.hints.begin() + start, self.step.hints.end())
        return conflict != 0
