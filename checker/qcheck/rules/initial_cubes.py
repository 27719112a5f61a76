"""The leaves of a proof of truth: initial cubes, plain or with a QBCE certificate.

A plain initial cube is the certificate that assumes its literals and removes nothing.
Successive cubes are much alike, so what was found out for one is kept for the next. Clauses count
from 0 here, and from 1 in certificates and messages.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.proof import GENERALIZED_CUBE, INITIAL_CUBE, Proof, Rule
from cython.cimports.qformats.trace import GENERALIZED, Step

from qcheck.rules.verdict import RULES, Rejection

_END = cython.declare(cython.int, -1)  # closes a list in `partners`
_PARTNER_ROOM = cython.declare(cython.size_t, 1 << 24)


@cython.final
@cython.cclass
class InitialCubes(Rule):
    rule: cython.int  # the one that the step at hand is judged by
    assumed: vector[cython.char]  # by literal
    stated: vector[cython.char]  # by literal: whether the step's cube holds it
    removed: vector[cython.char]  # by clause

    # Every clause but the tautologies is either in `uncovered`, or in `covered_by[literal]` for
    # one of its literals, which then is in `covering`.
    uncovered: vector[cython.int]
    covered_by: vector[vector[cython.int]]
    covering: vector[cython.int]
    hint: vector[cython.int]  # by clause: its literal that was last found assumed, or 0

    occurrences: vector[vector[cython.int]]  # by literal, without tautologies; built on demand
    partners: vector[cython.int]  # lists of the clauses that do not clash with a removed one
    partners_at: vector[cython.size_t]  # by position in formula.literals: its list, or 0
    in_clause: vector[cython.char]  # by literal: scratch space of list_partners

    def __init__(self, proof: Proof) -> None:
        Rule.__init__(self, proof)
        clause: cython.size_t
        self.assumed.resize(2 * self.formula.names.size())
        self.stated.resize(self.assumed.size())
        self.in_clause.resize(self.assumed.size())
        self.covered_by.resize(self.assumed.size())
        self.removed.resize(self.formula.tautology.size())
        self.hint.resize(self.removed.size())
        for clause in range(self.removed.size()):
            if not self.formula.tautology[clause]:
                self.uncovered.push_back(clause)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check(self, step: Step) -> cython.int:
        self.rule = INITIAL_CUBE
        if step.kind == GENERALIZED:
            self.check_certificate(step)
        else:
            for literal in step.literals:
                if self.assumed[literal ^ 1]:
                    raise self.refuse("the cube holds {} and its negation", literal)
                self.assumed[literal] = True
            self.check_cover()
            for literal in step.literals:
                self.assumed[literal] = False
        self.proof.use(self.rule)

    @cython.cfunc
    def check_certificate(self, step: Step) -> cython.int:
        universal_level: cython.int = 0  # `k` in the manual
        for item in step.items:
            if item.clause:
                self.rule = GENERALIZED_CUBE
            elif self.formula.universal[item.literal >> 1]:
                universal_level = max(universal_level, self.level(item.literal))

        depth: cython.int = 0
        for item in step.items:
            if not item.literal:
                raise Rejection(RULES[self.rule], "an item has a literal that the formula lacks")
            if self.assumed[item.literal] or self.assumed[item.literal ^ 1]:
                raise self.refuse("the variable of {} is already assumed", item.literal)
            if item.clause:
                self.remove(item.clause - 1, item.literal, min(depth, universal_level))
            else:
                self.assumed[item.literal] = True
                depth = max(depth, self.level(item.literal))
        self.check_cover()
        self.check_cube(step, universal_level)

        for item in step.items:
            if item.clause:
                self.removed[item.clause - 1] = False
            else:
                self.assumed[item.literal] = False

    @cython.cfunc
    def check_cube(self, step: Step, universal_level: cython.int) -> cython.int:
        """The cube is what was assumed, less any existentials inner to all assumed universals."""
        for literal in step.literals:
            if not self.assumed[literal]:
                raise self.refuse("the cube holds {}, which is not assumed", literal)
            self.stated[literal] = True
        for item in step.items:
            must_stay: cython.bint = not item.clause and self.level(item.literal) <= universal_level
            if must_stay and not self.stated[item.literal]:
                raise self.refuse("the cube leaves out {}, which is not reducible", item.literal)
        for literal in step.literals:
            self.stated[literal] = False

    @cython.cfunc
    @cython.inline
    def remove(self, clause: cython.size_t, literal: cython.int, bound: cython.int) -> cython.int:
        """Removes a clause that is blocked on `literal`, whose level must exceed `bound`."""
        if clause >= self.removed.size():
            raise Rejection(RULES[self.rule], f"the formula has no clause {clause + 1}")
        position: cython.size_t = self.formula.starts[clause]
        end: cython.size_t = self.formula.starts[clause + 1]
        while position < end and self.formula.literals[position] != literal:
            position += 1
        if position == end:
            raise self.refuse(f"clause {clause + 1} lacks the blocking literal {{}}", literal)
        if self.formula.universal[literal >> 1]:
            raise self.refuse("the blocking literal {} is universal", literal)
        if self.level(literal) <= bound:
            raise self.refuse(f"the blocking literal {{}} is not inner to level {bound}", literal)
        if self.partners_at.empty() or not self.partners_at[position]:
            self.list_partners(clause, literal, position)
        at: cython.size_t = self.partners_at[position]
        while self.partners[at] != _END:
            partner: cython.int = self.partners[at]
            if not self.removed[partner] and not self.assumed_literal(partner):
                raise self.refuse(
                    f"clause {clause + 1} is not blocked on {{}}, because of clause {partner + 1}",
                    literal,
                )
            at += 1
        self.removed[clause] = True

    @cython.cfunc
    def list_partners(
        self, clause: cython.size_t, literal: cython.int, position: cython.size_t
    ) -> cython.int:
        """Lists the clauses with the negation of `literal` that do not clash with `clause`."""
        at: cython.size_t
        PyErr_CheckSignals()
        if self.occurrences.empty():
            self.list_occurrences()
        # All the lists together can be quadratic in the formula, so start afresh now and then.
        if not 0 < self.partners.size() < _PARTNER_ROOM + self.formula.literals.size():
            self.partners_at.clear()
            self.partners_at.resize(self.formula.literals.size())
            self.partners.clear()
            self.partners.resize(1, _END)
        for at in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
            self.in_clause[self.formula.literals[at]] = True
        self.partners_at[position] = self.partners.size()
        for partner in self.occurrences[literal ^ 1]:
            if not self.clashes(partner, literal):
                self.partners.push_back(partner)
        self.partners.push_back(_END)
        for at in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
            self.in_clause[self.formula.literals[at]] = False

    @cython.cfunc
    @cython.exceptval(check=False)
    def clashes(self, partner: cython.int, blocking: cython.int) -> cython.bint:
        """Whether the partner clashes with `in_clause` on another variable, not further in."""
        at: cython.size_t
        for at in range(self.formula.starts[partner], self.formula.starts[partner + 1]):
            literal: cython.int = self.formula.literals[at]
            if (
                self.in_clause[literal ^ 1]
                and literal >> 1 != blocking >> 1
                and self.level(literal) <= self.level(blocking)
            ):
                return True
        return False

    @cython.cfunc
    def list_occurrences(self) -> cython.int:
        clause: cython.size_t
        at: cython.size_t
        self.occurrences.resize(self.assumed.size())
        for clause in range(self.removed.size()):
            PyErr_CheckSignals()
            if not self.formula.tautology[clause]:
                for at in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
                    self.occurrences[self.formula.literals[at]].push_back(clause)

    @cython.cfunc
    def check_cover(self) -> cython.int:
        """Every clause must be removed or hold an assumed literal."""
        at: cython.size_t
        kept: cython.size_t = 0
        literal: cython.int
        clause: cython.int
        for at in range(self.covering.size()):
            literal = self.covering[at]
            if self.assumed[literal]:
                self.covering[kept] = literal
                kept += 1
            else:
                for clause in self.covered_by[literal]:
                    self.uncovered.push_back(clause)
                self.covered_by[literal].clear()
        self.covering.resize(kept)

        kept = 0
        for at in range(self.uncovered.size()):
            clause = self.uncovered[at]
            if self.removed[clause]:
                self.uncovered[kept] = clause
                kept += 1
                continue
            literal = self.assumed_literal(clause)
            if not literal:
                raise Rejection(RULES[self.rule], f"clause {clause + 1} is left unsatisfied")
            if self.covered_by[literal].empty():
                self.covering.push_back(literal)
            self.covered_by[literal].push_back(clause)
        self.uncovered.resize(kept)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def assumed_literal(self, clause: cython.int) -> cython.int:
        """A literal of the clause that is assumed, or 0."""
        at: cython.size_t
        if self.assumed[self.hint[clause]]:
            return self.hint[clause]
        for at in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
            if self.assumed[self.formula.literals[at]]:
                self.hint[clause] = self.formula.literals[at]
                return self.hint[clause]
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def level(self, literal: cython.int) -> cython.int:
        return self.formula.levels[literal >> 1]

    @cython.cfunc
    def refuse(self, cause: str, literal: cython.int) -> object:
        return self.proof.rejection(self.rule, cause, literal)
