"""A formula that rewrites can change. matrix.pxd explains the fields."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.algorithm import find
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.limits import MAX_CLAUSES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qcheck.matrix import (
        FORGOTTEN,
        TAUTOLOGY,
        Clause,
        is_universal,
        level_of,
        literals_of,
        size_of,
    )


@cython.cfunc
def _with_levels_of(model: Formula) -> Formula:
    """A formula with the same blocks, all of them empty."""
    formula: Formula = Formula()
    formula.universal_level.assign(model.universal_level.begin(), model.universal_level.end())
    return formula


class Matrix:
    def __init__(self, formula: Formula) -> None:
        """Literals have the same codes as in `formula`."""
        index: cython.size_t
        self.variables = _with_levels_of(formula)
        for index in range(1, formula.names.size()):
            self.declare(formula.names[index], formula.levels[index])
        self.clauses.push_back(Clause(0, FORGOTTEN))
        for index in range(formula.tautology.size()):
            PyErr_CheckSignals()
            start: cython.size_t = formula.starts[index]
            self.add(formula.literals.data() + start, formula.starts[index + 1] - start)

    def declare(self, name: cython.int, level: cython.int) -> cython.int:
        """`level` may be one past the last, which opens an existential block."""
        if cython.cast(cython.size_t, level) == self.variables.universal_level.size():
            self.variables.universal_level.push_back(False)
        count: cython.size_t = self.variables.add_variable(name, level) + 1
        self.uses.resize(count)
        self.occurrences.resize(2 * count)
        self.stale.resize(2 * count)
        self.marked.resize(2 * count)

    def add(self, literals: cython.p_const_int, size: cython.size_t) -> cython.int:
        """Returns the clause's number."""
        at: cython.size_t
        literal: cython.int
        if self.clauses.size() >= cython.cast(cython.size_t, MAX_CLAUSES):
            raise OverflowError(f"more than {self.clauses.size() - 1} clauses")
        number: cython.int = self.clauses.size()
        start: cython.size_t = self.literals.size()
        tautology: cython.bint = False
        for at in range(size):
            tautology |= self.marked[literals[at] ^ 1]
            if not self.marked[literals[at]]:
                self.marked[literals[at]] = True
                self.literals.push_back(literals[at])
        for at in range(start, self.literals.size()):
            literal = self.literals[at]
            self.marked[literal] = False
            if not tautology:
                self.occurrences[literal].push_back(number)
                self.uses[literal >> 1] += 1
        kept: cython.int = self.literals.size() - start
        self.clauses.push_back(Clause(start, TAUTOLOGY if tautology else kept))
        return number

    def forget(self, clause: cython.int) -> cython.void:
        """The clause's literals stay where they are, and can still be read."""
        literal: cython.int
        for literal in literals_of(self, clause)[: size_of(self, clause)]:
            self.stale[literal] = True
            self.uses[literal >> 1] -= 1
        self.clauses[clause].size = FORGOTTEN

    def drop(self, clause: cython.int, literal: cython.int) -> cython.void:
        first: cython.p_int = literals_of(self, clause)
        last: cython.p_int = first + size_of(self, clause) - 1
        find(first, last, literal)[0] = last[0]
        self.clauses[clause].size -= 1
        self.stale[literal] = True
        self.uses[literal >> 1] -= 1

    def merge_blocks(self) -> cython.int:
        """Retires the variables that no clause holds, and numbers the remaining levels from 1."""
        variables: Formula = self.variables
        index: cython.size_t
        renumbered = cython.declare(vector[cython.int])
        renumbered.resize(variables.universal_level.size())
        for index in range(1, variables.names.size()):
            if not self.uses[index]:
                variables.levels[index] = 0
            renumbered[variables.levels[index]] = variables.levels[index]
        last: cython.int = 0
        for index in range(1, renumbered.size()):
            if renumbered[index]:
                universal: cython.char = variables.universal_level[index]
                last += last == 0 or variables.universal_level[last] != universal
                variables.universal_level[last] = universal
                renumbered[index] = last
        variables.universal_level.resize(last + 1)
        for index in range(1, variables.names.size()):
            variables.levels[index] = renumbered[variables.levels[index]]

    def holds(self, clause: cython.int, literal: cython.int) -> cython.bint:
        first: cython.p_int = literals_of(self, clause)
        end: cython.p_int = first + max(0, size_of(self, clause))
        return find(first, end, literal) != end

    def is_reducible(self, clause: cython.int, literal: cython.int) -> cython.bint:
        """Whether no existential literal of the clause is inner to the universal `literal`."""
        other: cython.int
        for other in literals_of(self, clause)[: size_of(self, clause)]:
            if not is_universal(self, other) and level_of(self, other) > level_of(self, literal):
                return False
        return True

    def clauses_with(self, literal: cython.int) -> cython.pointer[vector[cython.int]]:
        clauses: cython.pointer[vector[cython.int]] = cython.address(self.occurrences[literal])
        clause: cython.int
        kept: cython.size_t = 0
        if self.stale[literal]:
            for clause in clauses[0]:
                clauses[0][kept] = clause
                kept += self.holds(clause, literal)
            clauses.resize(kept)
            self.stale[literal] = False
        return clauses

    def to_formula(self) -> Formula:
        """Merges blocks, and returns the clauses that are present, in order."""
        index: cython.size_t
        literal: cython.int
        self.merge_blocks()
        formula: Formula = _with_levels_of(self.variables)
        for index in range(1, self.variables.names.size()):
            if self.variables.levels[index]:
                formula.add_variable(self.variables.names[index], self.variables.levels[index])
        codes = cython.declare(vector[cython.int])
        for index in range(self.clauses.size()):
            if size_of(self, index) >= 0:
                PyErr_CheckSignals()
                codes.clear()
                for literal in literals_of(self, index)[: size_of(self, index)]:
                    codes.push_back(formula.code_of(self.variables.literal_of(literal)))
                formula.add_clause(codes.data(), codes.size())
        return formula
