# cython: infer_types=True
"""The compiled search as the planner sees it: steps by their indices, and variables by theirs."""

from __future__ import annotations

from itertools import islice
from weakref import WeakSet

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.views import list_universals
from cython.cimports.qsolve.engines.bdd.derivation import (
    CHOOSE,
    CLAUSE,
    COFACTOR,
    JOIN,
    LITERAL,
    NEGATION,
    REDUCE,
    RESOLVE,
    Derivation,
    plan,
)
from cython.cimports.qsolve.engines.bdd.nodes import FALSE, TRUE, high_of, low_of, measure, top_of
from cython.cimports.qsolve.engines.bdd.search import HOPELESS, SEARCHING, Search, begin_replay

from qsolve.proof.fresh_names import fresh_names

POINTS = 12  # each can double the diagrams


def with_points(given: Formula) -> Formula:
    """A copy with further existentials, which depend on nothing and are in no clause yet."""
    formula: Formula = Formula()
    for index in range(1, given.names.size()):
        if given.universal[index]:
            formula.bind(given.names[index], True)
        else:
            formula.declare_runs(given.names[index], cython.address(given.bounds[index]))
    for name in islice(fresh_names(given), POINTS):
        formula.declare(name, cython.NULL, 0)
    for clause in range(given.tautology.size()):
        start = given.starts[clause]
        formula.add_clause(given.literals.data() + start, given.starts[clause + 1] - start)
    return formula


@cython.final
@cython.cclass
class Calculator:
    """A method that returns a step only plans it. It has a value after the search's next run."""

    search: Search
    derivation: Derivation
    held = cython.declare(object, visibility="readonly")  # the objects whose `step` is still of use
    spare_points = cython.declare(list, visibility="readonly")
    prelude: cython.size_t  # the steps that gave the first facts
    support: vector[cython.int]

    def __init__(self, search: Search) -> None:
        self.search = search
        self.derivation = search.derivation
        self.held = search.elimination.held = WeakSet()
        count = self.derivation.formula.names.size()
        self.spare_points = list(range(count - POINTS, count))

    def take_facts(self) -> list[int]:
        facts = list(self.search.elimination.gathered)
        self.search.elimination.gathered.clear()
        self.prelude = self.derivation.steps.size()
        return facts

    def universals_of(self, variable: cython.int) -> list[int]:
        list_universals(self.derivation.circuit.views, variable, cython.address(self.support))
        return list(self.support)

    def join(self, first: cython.int, second: cython.int) -> int:
        return plan(self.derivation, JOIN, 0, first, second)

    def negation(self, step: cython.int) -> int:
        return plan(self.derivation, NEGATION, 0, step, 0)

    def literal(self, literal: cython.int) -> int:
        return plan(self.derivation, LITERAL, literal, 0, 0)

    def cofactor(self, step: cython.int, literal: cython.int) -> int:
        return plan(self.derivation, COFACTOR, literal, step, 0)

    def exists(self, step: cython.int, variable: cython.int) -> int:
        high, low = self.cofactor(step, 2 * variable), self.cofactor(step, 2 * variable + 1)
        return plan(self.derivation, RESOLVE, 2 * variable, high, low)

    def for_all(self, step: cython.int, variable: cython.int) -> int:
        high, low = self.cofactor(step, 2 * variable), self.cofactor(step, 2 * variable + 1)
        high = plan(self.derivation, REDUCE, 0, high, 0)
        return self.join(high, plan(self.derivation, REDUCE, 0, low, 0))

    def choose(self, variable: cython.int, step: cython.int) -> None:
        """Give the variable that function, for the substitutions from now on."""
        self.derivation.choices[variable] = self.derivation.edges[step]

    def substitute(self, step: cython.int, variable: cython.int) -> int:
        high, low = self.cofactor(step, 2 * variable), self.cofactor(step, 2 * variable + 1)
        return plan(self.derivation, CHOOSE, 2 * variable, high, low)

    def add_point(self, variable: cython.int, cube: list[int]) -> int:
        """The fact that a spare point has the variable's value on the cube."""
        formula, point = self.derivation.formula, self.spare_points.pop()
        steps = []
        for sign in range(2):
            self.support.clear()
            for literal in (2 * point + sign, 2 * variable + 1 - sign, *[x ^ 1 for x in cube]):
                self.support.push_back(literal)
            steps.append(plan(self.derivation, CLAUSE, 0, formula.tautology.size(), 0))
            formula.add_clause(self.support.data(), self.support.size())
        return self.join(steps[0], steps[1])

    def describe(self, step: cython.int) -> tuple[int, int, list[int], list[int]]:
        """Its edge, its number of nodes, its existentials, and its universals from the top."""
        d, edge = self.search.diagrams, self.derivation.edges[step]
        size = measure(d, edge, cython.address(self.support))
        existentials, universals = [], []
        for variable in self.support:
            if self.derivation.formula.universal[variable]:
                universals.append((d.depths[variable], variable))
            else:
                existentials.append(variable)
        return edge, size, existentials, [variable for _, variable in sorted(universals)]

    def model(self, step: cython.int) -> list[int]:
        """Literals that make the function true, which must not be FALSE."""
        d, edge, literals = self.search.diagrams, self.derivation.edges[step], []
        while edge != TRUE:
            top = top_of(d, edge)
            is_low: cython.bint = low_of(d, edge, top) != FALSE
            literals.append(2 * top + is_low)
            edge = low_of(d, edge, top) if is_low else high_of(d, edge, top)
        return literals

    def charge(self, ticks: cython.int) -> None:
        self.search.ticks_to_evaluate -= ticks
        spend(self.search.diagrams, ticks)

    def resume(self) -> None:
        self.search.state = SEARCHING

    def give_up(self) -> None:
        self.search.state = HOPELESS

    def refute(self, step: cython.int) -> None:
        self.derivation.false_step = step
        begin_replay(self.search, self.search.diagrams)

    def satisfy(self, ends: list[int]) -> None:
        """All facts have become TRUE, at these steps."""
        v = self.derivation
        v.is_needed.resize(self.prelude, True)
        v.is_needed.resize(v.steps.size(), False)
        for step in ends:
            v.is_needed[step] = True
        begin_replay(self.search, self.search.diagrams)
