"""A formula that rewrites can change. matrix.pxd explains the fields."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libcpp.algorithm import find, sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.dependency_sets import (
    DependencySets,
    append_set,
    has_dependency,
    includes,
    list_difference,
    load_sets,
    retire_variables,
    set_size,
    toggle_dependency,
)
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.limits import MAX_CLAUSES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qcheck.rules.matrix import (
        BY_DROPPING,
        BY_FORGETTING,
        FORGOTTEN,
        LONG,
        TAUTOLOGY,
        Clause,
        is_universal,
        level_of,
        literals_of,
        size_of,
    )


def depends_on(matrix: Matrix, literal: cython.int, universal: cython.int) -> cython.bint:
    if is_universal(matrix, literal):
        return False
    if matrix.variables.is_dqbf:
        return matrix.has_dependency(literal, universal)
    return level_of(matrix, literal) > level_of(matrix, universal)


def is_outer(matrix: Matrix, literal: cython.int, pivot: cython.int) -> cython.bint:
    if matrix.variables.is_dqbf:
        return not is_universal(matrix, pivot) and matrix.sees_all_of(pivot, literal)
    return level_of(matrix, literal) <= level_of(matrix, pivot)


@cython.cfunc
def _with_levels_of(model: Formula) -> Formula:
    """A formula with the same blocks, all of them empty."""
    formula: Formula = Formula()
    formula.universal_level.assign(model.universal_level.begin(), model.universal_level.end())
    return formula


@cython.cfunc
def _live_qbf(variables: Formula) -> Formula:
    """A formula without clauses that has the variables that are not retired."""
    index: cython.size_t
    formula: Formula = _with_levels_of(variables)
    for index in range(1, variables.names.size()):
        PyErr_CheckSignals()
        if variables.levels[index]:
            formula.add_variable(variables.names[index], variables.levels[index])
    return formula


@cython.cfunc
def _live_dqbf(matrix: Matrix) -> Formula:
    index: cython.size_t
    variables: Formula = matrix.variables
    formula: Formula = Formula()
    for index in matrix.sets.universals:
        formula.bind(variables.names[index], True)
    for index in range(1, variables.names.size()):
        if variables.levels[index] and not variables.universal[index]:
            formula.declare_runs(variables.names[index], cython.address(matrix.sets.bounds[index]))
    return formula


class Matrix:
    def __init__(self, formula: Formula) -> None:
        """Literals have the same codes as in `formula`."""
        index: cython.size_t
        self.indexed = 0
        self.deepest = 0
        self.variables = _with_levels_of(formula)
        if formula.is_dqbf:
            self.variables.universal_level = [False, False, True]
            self.variables.become_dqbf()
            self.sets = DependencySets()
            load_sets(self.sets, formula)
        for index in range(1, formula.names.size()):
            PyErr_CheckSignals()
            if formula.is_dqbf:
                self.declare(formula.names[index], 1 + formula.universal[index])
            else:
                self.declare(formula.names[index], formula.levels[index])
        for literal in formula.literals:  # lists that are allocated in order are much faster
            self.places[literal] += 1
        for index in range(self.places.size()):
            self.occurrences[index].reserve(self.places[index])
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
        self.places.resize(2 * count)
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
            self.stale[literal] |= BY_FORGETTING
            self.uses[literal >> 1] -= 1
        self.clauses[clause].size = FORGOTTEN

    def drop(self, clause: cython.int, literal: cython.int) -> cython.void:
        first: cython.p_int = literals_of(self, clause)
        place: cython.int = self.place_of(clause, literal)
        self.clauses[clause].size -= 1
        first[place] = first[size_of(self, clause)]
        if clause == self.indexed:
            self.places[first[place]] = place
            self.indexed = 0 if literal == self.deepest else clause
        self.stale[literal] |= BY_DROPPING
        self.uses[literal >> 1] -= 1

    def merge_blocks(self) -> cython.int:
        """Retires the variables that no clause holds, and numbers the remaining levels from 1."""
        variables: Formula = self.variables
        index: cython.size_t
        renumbered = cython.declare(vector[cython.int])
        self.indexed = 0
        renumbered.resize(variables.universal_level.size())
        for index in range(1, variables.names.size()):
            if not self.uses[index]:
                variables.levels[index] = 0
            renumbered[variables.levels[index]] = variables.levels[index]
        if variables.is_dqbf:
            return self.forget_retired_universals()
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

    def split_block(self, members: cython.p_const_int, count: cython.size_t) -> cython.int:
        """Gives each a block of its own, after an empty one of the other quantifier."""
        variables: Formula = self.variables
        index: cython.size_t
        level: cython.int = level_of(self, members[0])
        if variables.universal_level.size() + 2 * count > cython.cast(cython.size_t, INT_MAX):
            raise OverflowError("too many levels")
        self.indexed = 0
        for _ in range(2 * count):  # the quantifiers alternate
            variables.universal_level.push_back(not variables.universal_level.back())
        for index in range(1, variables.names.size()):
            if variables.levels[index] > level:
                variables.levels[index] += 2 * count
        for index in range(count):
            variables.levels[members[index] >> 1] = level + 2 * index + 2

    def declare_dependent(
        self, name: cython.int, universals: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        self.declare(name, 1)
        index: cython.int = append_set(self.sets)
        sort(universals.begin(), universals.end())  # so that each joins the set at its end
        for universal in universals[0]:
            if not has_dependency(self.sets, index, universal):
                toggle_dependency(self.sets, index, universal)

    def has_dependency(self, literal: cython.int, universal: cython.int) -> cython.bint:
        return has_dependency(self.sets, literal >> 1, universal >> 1)

    def sees_all_of(self, pivot: cython.int, literal: cython.int) -> cython.bint:
        """Whether the pivot depends on the literal, or on all that the literal depends on."""
        if is_universal(self, literal):
            return self.has_dependency(pivot, literal)
        return includes(self.sets, pivot >> 1, literal >> 1)

    def remove_dependency(self, literal: cython.int, universal: cython.int) -> cython.int:
        """The literal must depend on the universal."""
        toggle_dependency(self.sets, literal >> 1, universal >> 1)

    def forget_retired_universals(self) -> cython.int:
        live = cython.declare(vector[cython.char])
        for level in self.variables.levels:
            live.push_back(level != 0)
        retire_variables(self.sets, cython.address(live))

    def linearize(self) -> cython.int:
        """An existential with n dependencies goes to level 2n + 2, and the gaps are then closed."""
        variables: Formula = self.variables
        index: cython.int
        member: cython.int
        self.merge_blocks()
        if not variables.is_dqbf:
            return 0
        by_size = cython.declare(vector[cython.longlong])  # the size above the variable's index
        for index in range(1, cython.cast(cython.int, variables.names.size())):
            if variables.levels[index] and not variables.universal[index]:
                size: cython.longlong = set_size(self.sets, index)
                by_size.push_back(size << 32 | index)
        sort(by_size.begin(), by_size.end())

        innermost: cython.int = 3 if by_size.empty() else 2 * (by_size.back() >> 32) + 3
        for index in range(1, cython.cast(cython.int, variables.names.size())):
            if variables.levels[index]:
                variables.levels[index] = innermost
        previous: cython.int = 0
        gained = cython.declare(vector[cython.int])
        for entry in by_size:
            index = entry & 0xFFFFFFFF
            if not self.sees_all_of(2 * index, 2 * previous):
                return index
            variables.levels[index] = 2 * (entry >> 32) + 2
            list_difference(self.sets, index, previous, cython.address(gained))
            for member in gained:
                variables.levels[member] = variables.levels[index] - 1
            previous = index
        variables.is_dqbf = False
        variables.universal_level.resize(innermost + 1)
        for index in range(innermost + 1):
            variables.universal_level[index] = index & 1
        return self.merge_blocks()

    def place_of(self, clause: cython.int, literal: cython.int) -> cython.int:
        first: cython.p_int = literals_of(self, clause)
        size: cython.int = max(0, size_of(self, clause))
        if size > LONG:
            self.index_clause(clause)
            if self.places[literal] < size and first[self.places[literal]] == literal:
                return self.places[literal]
        return find(first, first + size, literal) - first

    def index_clause(self, clause: cython.int) -> cython.void:
        place: cython.int
        if self.indexed == clause:
            return
        self.indexed, self.deepest = clause, 0
        for place in range(size_of(self, clause)):
            literal: cython.int = literals_of(self, clause)[place]
            self.places[literal] = place
            inner: cython.bint = level_of(self, literal) > level_of(self, self.deepest)
            if inner and not is_universal(self, literal):
                self.deepest = literal

    def holds(self, clause: cython.int, literal: cython.int) -> cython.bint:
        return self.place_of(clause, literal) < size_of(self, clause)

    def is_reducible(self, clause: cython.int, literal: cython.int) -> cython.bint:
        """Whether no existential literal of the clause depends on the universal `literal`."""
        other: cython.int
        if size_of(self, clause) > LONG and not self.variables.is_dqbf:
            self.index_clause(clause)
            return level_of(self, self.deepest) < level_of(self, literal)
        for other in literals_of(self, clause)[: size_of(self, clause)]:
            if depends_on(self, other, literal):
                return False
        return True

    def clauses_with(self, literal: cython.int) -> cython.pointer[vector[cython.int]]:
        clauses: cython.pointer[vector[cython.int]] = cython.address(self.occurrences[literal])
        clause: cython.int
        kept: cython.size_t = 0
        if self.stale[literal]:
            for clause in clauses[0]:
                clauses[0][kept] = clause
                if self.stale[literal] & BY_DROPPING:
                    kept += self.holds(clause, literal)
                else:
                    kept += size_of(self, clause) >= 0
            clauses.resize(kept)
            self.stale[literal] = 0
        return clauses

    def to_formula(self) -> Formula:
        """Merges blocks, and returns the clauses that are present, in order."""
        index: cython.size_t
        literal: cython.int
        self.merge_blocks()
        formula: Formula = _live_dqbf(self) if self.variables.is_dqbf else _live_qbf(self.variables)
        codes = cython.declare(vector[cython.int])
        for index in range(self.clauses.size()):
            if size_of(self, index) >= 0:
                PyErr_CheckSignals()
                codes.clear()
                for literal in literals_of(self, index)[: size_of(self, index)]:
                    codes.push_back(formula.code_of(self.variables.literal_of(literal)))
                formula.add_clause(codes.data(), codes.size())
        return formula
