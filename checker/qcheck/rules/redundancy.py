"""AT, QRAT and QRAT+, by following a step's hints. Nothing is searched for."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libcpp.algorithm import binary_search
from cython.cimports.qcheck.rules.matrix import (
    Matrix,
    is_outer,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.rules.proof import AT, QRAT, QRAT_PLUS, UNIVERSAL_ELIMINATION, Proof
from cython.cimports.qformats.trace import Rewrite

from qcheck.rules.verdict import Rejection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qcheck.rules.redundancy import BAD_HINT, CONFLICT, NO_CONFLICT

_FAILED = cython.declare(cython.int, -1)
_LONG = cython.declare(cython.int, 100)  # literals


class Redundancy:
    def __init__(self, proof: Proof, matrix: Matrix, rewrite: Rewrite) -> None:
        self.proof = proof
        self.matrix = matrix
        self.rewrite = rewrite

    def check(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        unhinted: cython.bint = pivot != 0 and pivot == left_out and self.rewrite.hints.empty()
        if unhinted and self.matrix.clauses_with(pivot ^ 1).empty():  # pure, in any clause
            return self.proof.use(UNIVERSAL_ELIMINATION)
        self.true.resize(2 * self.matrix.variables.names.size())
        self.reducing = False
        rule: cython.int = self.attempt(clause, size, left_out, pivot)
        if rule == _FAILED and not self.matrix.variables.is_dqbf:
            self.reducing = True
            rule = self.attempt(clause, size, left_out, pivot)
        if rule == _FAILED:
            raise self.failure(pivot)
        if self.reducing:
            self.proof.use(QRAT_PLUS)
        if not self.reducing or rule == UNIVERSAL_ELIMINATION:
            self.proof.use(rule)

    def attempt(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        """Returns the rule that holds, or _FAILED."""
        literal: cython.int
        at: cython.size_t
        self.undo(0)
        self.bad_hint = self.bad_partner = 0
        depth: cython.int = 0
        for literal in clause[:size]:
            if literal != left_out:
                if self.true[literal]:
                    return AT  # a tautology
                self.assume(literal ^ 1)
                depth = max(depth, level_of(self.matrix, literal))
        outcome: cython.int = self.follow_hints(0, depth)
        if outcome == CONFLICT:
            return AT
        if outcome == BAD_HINT or not pivot:
            return _FAILED

        self.group_at.resize(self.matrix.clauses.size())
        for at in range(self.rewrite.hints.size()):
            if self.rewrite.hints[at] < 0 and is_present(self.matrix, -self.rewrite.hints[at]):
                self.group_at[-self.rewrite.hints[at]] = at
        common: cython.size_t = self.trail.size()
        for partner in self.matrix.clauses_with(pivot ^ 1)[0]:
            if size_of(self.matrix, partner) > _LONG and self.is_listed_as_true(partner, pivot):
                continue
            if not self.partner_is_harmless(partner, pivot, depth):
                self.bad_partner = partner
                return _FAILED
            self.undo(common)
        return UNIVERSAL_ELIMINATION if is_universal(self.matrix, pivot) else QRAT

    def is_listed_as_true(self, partner: cython.int, pivot: cython.int) -> cython.bint:
        """A quick way to find a true outer literal in a long clause. It may miss one."""
        at: cython.size_t
        PyErr_CheckSignals()
        for at in range(min(self.trail.size(), cython.cast(cython.size_t, _LONG))):
            literal: cython.int = self.trail[at]
            listed: cython.size_t = self.matrix.occurrences[literal].size()
            if literal == pivot ^ 1 or listed > cython.cast(
                cython.size_t, size_of(self.matrix, partner) >> 4
            ):
                continue
            clauses = self.matrix.clauses_with(literal)
            if binary_search(clauses.begin(), clauses.end(), partner) and is_outer(
                self.matrix, literal, pivot
            ):
                return True
        return False

    def partner_is_harmless(
        self, partner: cython.int, pivot: cython.int, depth: cython.int
    ) -> cython.bint:
        """Whether the outer resolvent follows. The clause's part of it is false already.

        That part reaches as far in as the pivot, or plain reduction would have done. So the
        partner's outer literals leave `depth` as it is.
        """
        literal: cython.int
        for literal in literals_of(self.matrix, partner)[: size_of(self.matrix, partner)]:
            if literal != pivot ^ 1 and is_outer(self.matrix, literal, pivot):
                if self.true[literal]:
                    return True
                self.assume(literal ^ 1)
        at: cython.size_t = self.group_at[partner]
        if at >= self.rewrite.hints.size() or self.rewrite.hints[at] != -partner:
            return False
        return self.follow_hints(at + 1, depth) == CONFLICT

    def follow_hints(self, at: cython.size_t, depth: cython.int) -> cython.int:
        """Propagates up to the next group. `depth` is the innermost level under test."""
        matrix: Matrix = self.matrix
        literal: cython.int
        while at < self.rewrite.hints.size() and self.rewrite.hints[at] > 0:
            hint: cython.int = self.rewrite.hints[at]
            at += 1
            if not is_present(matrix, hint):
                self.bad_hint = hint
                return BAD_HINT
            unit: cython.int = 0
            open_literals: cython.int = 0
            outermost_reduced: cython.int = INT_MAX
            for literal in literals_of(matrix, hint)[: size_of(matrix, hint)]:
                if self.true[literal]:
                    break
                if self.true[literal ^ 1]:
                    continue
                if (
                    self.reducing
                    and is_universal(matrix, literal)
                    and level_of(matrix, literal) > depth
                ):
                    outermost_reduced = min(outermost_reduced, level_of(matrix, literal))
                else:
                    unit = literal
                    open_literals += 1
            else:
                if open_literals == 0:
                    return CONFLICT
                if open_literals > 1 or level_of(matrix, unit) > outermost_reduced:
                    self.bad_hint = hint
                    return BAD_HINT
                self.assume(unit)
        return NO_CONFLICT

    def assume(self, literal: cython.int) -> cython.int:
        if not self.true[literal]:
            self.true[literal] = True
            self.trail.push_back(literal)

    def undo(self, kept: cython.size_t) -> cython.void:
        while self.trail.size() > kept:
            self.true[self.trail.back()] = False
            self.trail.pop_back()

    def failure(self, pivot: cython.int) -> Rejection:
        cause = "the hints reach no conflict"
        if self.bad_hint:
            flaw = "neither unit nor false" if is_present(self.matrix, self.bad_hint) else "absent"
            cause = f"the hint {self.bad_hint} is {flaw}"
        if not self.bad_partner:
            return Rejection("at", cause)
        literal = self.matrix.variables.literal_of(pivot)
        return Rejection(
            "universal-elimination" if is_universal(self.matrix, pivot) else "qrat",
            f"for the outer resolvent on {literal} with clause {self.bad_partner}, {cause}",
            literal,
        )
