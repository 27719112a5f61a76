"""Cuts a QBF into two that share no variable, for the item `i` of a joined proof."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula

__all__: list[str] = []


@cython.final
@cython.cclass
class Components:
    """The classes of variables that the clauses connect. Each goes by its least variable.

    With `has_link`, the last clause is the *link*, and connects nothing.
    """

    formula: Formula
    connecting: cython.size_t  # how many clauses
    parents: vector[cython.int]  # by index: one of its class with no greater name

    def __init__(self, formula: Formula, has_link: bool) -> None:
        clause: cython.size_t
        at: cython.size_t
        self.formula = formula
        self.connecting = max(formula.clause_count - has_link, 0)
        for at in range(formula.names.size()):
            self.parents.push_back(at)
        for clause in range(self.connecting):
            PyErr_CheckSignals()
            for at in range(formula.starts[clause] + 1, formula.starts[clause + 1]):
                one: cython.int = self.root(formula.literals[at - 1] >> 1)
                other: cython.int = self.root(formula.literals[at] >> 1)
                if formula.names[one] < formula.names[other]:
                    self.parents[other] = one
                else:
                    self.parents[one] = other

    def half(self, bound: cython.int, is_first: cython.bint, shares_link: bool) -> Formula:
        """Of the classes up to `bound`, or of the others. It may get its own part of the link.

        Both have any empty clause, and neither has a variable that none of its clauses holds.
        """
        clause: cython.size_t
        at: cython.size_t
        code: cython.int
        whole: Formula = self.formula
        kept = cython.declare(vector[cython.int])  # codes, with 0 after each clause
        indices = cython.declare(vector[cython.int])  # by index: that in the half, or 0
        indices.resize(whole.names.size())
        for clause in range(whole.tautology.size() if shares_link else self.connecting):
            PyErr_CheckSignals()
            before: cython.size_t = kept.size()
            for at in range(whole.starts[clause], whole.starts[clause + 1]):
                code = whole.literals[at]
                if (whole.names[self.root(code >> 1)] <= bound) == is_first:
                    kept.push_back(code)
                    indices[code >> 1] = 1
            is_empty: cython.bint = whole.starts[clause] == whole.starts[clause + 1]
            if kept.size() > before or is_empty or clause == self.connecting:
                kept.push_back(0)
        half: Formula = Formula()
        for kind, block in whole.prefix:
            for name in block:
                if indices[whole.index_of(name)]:
                    indices[whole.index_of(name)] = half.bind(name, kind == "a")
        codes = cython.declare(vector[cython.int])
        for code in kept:
            if code:
                codes.push_back(2 * indices[code >> 1] + (code & 1))
            else:
                half.add_clause(codes.data(), codes.size())
                codes.clear()
        half.declared_variables, half.declared_clauses = half.largest_variable, half.clause_count
        return half

    def sizes(self) -> list[tuple[int, int, bool]]:
        """For each class in order: its name, its literals, and whether one is universal."""
        code: cython.int
        at: cython.size_t
        counts = cython.declare(vector[cython.longlong])
        has_universal = cython.declare(vector[cython.char])
        counts.resize(self.parents.size())
        has_universal.resize(self.parents.size())
        for code in self.formula.literals:
            counts[self.root(code >> 1)] += 1
            has_universal[self.root(code >> 1)] |= self.formula.universal[code >> 1]
        found = []
        for at in range(counts.size()):
            if counts[at]:
                found.append((self.formula.names[at], counts[at], has_universal[at] != 0))
        return sorted(found)

    def class_of(self, name: cython.int) -> int:
        return self.formula.names[self.root(self.formula.index_of(name))]

    @cython.cfunc
    @cython.exceptval(check=False)
    def root(self, index: cython.int) -> cython.int:
        while self.parents[index] != index:
            self.parents[index] = self.parents[self.parents[index]]
            index = self.parents[index]
        return index
