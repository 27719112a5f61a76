"""A prenex CNF formula in flat arrays. formula.pxd explains the fields."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.number import PyNumber_Index
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.limits import MAX_CLAUSES, MAX_NAME, MAX_VARIABLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

__all__ = ["Formula"]


class Formula:
    """A quantified Boolean formula in prenex conjunctive normal form.

    Empty blocks are dropped, neighbouring blocks of one kind are merged, free variables join the
    outermost existential block, and a literal that a clause repeats is kept once. `declared`
    gives the counts of a file's header, if the formula comes from one.

    >>> formula = Formula(prefix=[("a", [1]), ("e", [2])], clauses=[[1, -2, 1], [7]])
    >>> formula.prefix
    [('e', [7]), ('a', [1]), ('e', [2])]
    >>> formula.clauses
    [[1, -2], [7]]

    An entry ("d", [y, u, ...]) declares an existential y that depends on just the universals u, ...
    and makes the formula a DQBF.

    >>> Formula([("a", [1, 2]), ("d", [3, 2]), ("e", [4])]).dependencies
    {3: [2], 4: [1, 2]}
    """

    def __cinit__(self) -> None:
        self.names.push_back(0)
        self.levels.push_back(0)
        self.universal.push_back(False)
        self.universal_level.push_back(False)
        self.signs.push_back(0)
        self.starts.push_back(0)
        self.rebuild_lookup(64)

    def __init__(
        self,
        prefix: Iterable[tuple[str, Iterable[int]]] = (),
        clauses: Iterable[Iterable[int]] = (),
        *,
        declared: tuple[int, int] | None = None,
    ) -> None:
        for quantifier, variables in prefix:
            if quantifier == "d":
                self._declare_entry(list(variables))
                continue
            if quantifier not in ("a", "e"):
                raise ValueError(f"a quantifier is 'a', 'e' or 'd', not {quantifier!r}")
            for variable in variables:
                if self.index_of(_checked_name(variable)):
                    raise ValueError(f"variable {variable} is bound twice")
                self.bind(variable, quantifier == "a")
        codes = cython.declare(vector[cython.int])
        for clause in clauses:
            PyErr_CheckSignals()
            codes.clear()
            for literal in clause:
                if not self.index_of(_checked_name(abs(literal))):
                    self.add_free(abs(literal))
                codes.push_back(self.code_of(literal))
            self.add_clause(codes.data(), codes.size())
        counts = declared or (self.largest_variable, self.clause_count)
        self.declared_variables, self.declared_clauses = counts

    def _declare_entry(self, names: list[int]) -> None:
        indices = cython.declare(vector[cython.int])
        if not names:
            raise ValueError("a 'd' entry needs a variable")
        if self.index_of(_checked_name(names[0])):
            raise ValueError(f"variable {names[0]} is bound twice")
        for name in names[1:]:
            indices.push_back(self.index_of(_checked_name(name)))
            if not self.universal[indices.back()]:
                raise ValueError(f"{name} is not a universal variable bound earlier")
        self.declare(names[0], indices.data(), indices.size())

    def __repr__(self) -> str:
        return f"<Formula: {self.variable_count} variables, {self.clause_count} clauses>"

    @property
    def variable_count(self) -> int:
        """How many variables are bound or occur in a clause."""
        return self.names.size() - 1

    @property
    def largest_variable(self) -> int:
        """The greatest number of any variable, or 0."""
        largest: cython.int = 0
        for name in self.names:
            largest = max(largest, name)
        return largest

    @property
    def clause_count(self) -> int:
        """How many clauses there are, tautologies included."""
        return self.tautology.size()

    @property
    def outermost(self) -> tuple[str, list[int]]:
        """The first block of `prefix`; an empty existential one for no variables, or a DQBF."""
        if self.is_dqbf:
            return "e", []
        block = [
            self.names[index] for index in range(1, self.names.size()) if self.levels[index] == 1
        ]
        return ("a" if block and self.universal_level[1] else "e"), block

    def under(self, assignment: Iterable[int]) -> Formula:
        """The formula that is left once these literals are made true."""
        if self.is_dqbf:
            raise ValueError("only a QBF can be restricted, and this formula has dependency sets")
        true = set(assignment)
        return Formula(
            [
                (kind, [x for x in block if x not in true and -x not in true])
                for kind, block in self.prefix
            ],
            (
                [x for x in clause if -x not in true]
                for clause in self.clauses
                if true.isdisjoint(clause)
            ),
        )

    @property
    def prefix(self) -> list[tuple[str, list[int]]]:
        """A copy of the blocks, outermost first, each as "a" or "e" and its variables.

        A DQBF has one block of all universals, and then a "d" entry for each existential.
        """
        index: cython.size_t
        level: cython.size_t
        blocks: list = []
        if self.is_dqbf:
            if not self.universals.empty():
                blocks.append(("a", [self.names[index] for index in self.universals]))
            return blocks + [("d", [name, *needs]) for name, needs in self.dependencies.items()]
        for level in range(1, self.universal_level.size()):
            blocks.append(("a" if self.universal_level[level] else "e", []))
        for index in range(1, self.names.size()):
            blocks[self.levels[index] - 1][1].append(self.names[index])
        return blocks

    @property
    def dependencies(self) -> dict[int, list[int]]:
        """For each existential, the universals that it depends on, in ascending order."""
        index: cython.size_t
        found = {}
        if self.is_dqbf:
            for index in range(1, self.names.size()):
                if not self.universal[index]:
                    members: list = self.dependency_sets[self.dependency_set[index]]
                    found[self.names[index]] = sorted([self.names[member] for member in members])
            return found
        outer: list = []
        for quantifier, block in self.prefix:
            if quantifier == "a":
                outer = sorted(outer + block)
            else:
                found.update({name: outer.copy() for name in block})
        return found

    @property
    def clauses(self) -> list[list[int]]:
        """A copy of the clauses, in their given order."""
        clause: cython.size_t
        at: cython.size_t
        clauses = []
        for clause in range(self.tautology.size()):
            literals = []
            for at in range(self.starts[clause], self.starts[clause + 1]):
                literals.append(self.literal_of(self.literals[at]))
            clauses.append(literals)
        return clauses

    def index_of(self, name: cython.longlong) -> cython.int:
        if cython.cast(cython.ulonglong, name) < self.direct.size():
            return self.direct[name]
        return self.hashed[self.slot_of(name)]

    def code_of(self, literal: cython.longlong) -> cython.int:
        index: cython.int = self.index_of(-literal if literal < 0 else literal)
        return 2 * index + (literal < 0) if index else 0

    def literal_of(self, code: cython.int) -> cython.int:
        return -self.names[code >> 1] if code & 1 else self.names[code >> 1]

    def bind(self, name: cython.int, universal: cython.bint) -> cython.int:
        if self.universal_level.size() == 1 or self.universal_level.back() != universal:
            self.universal_level.push_back(universal)
        index: cython.int = self.add_variable(name, self.universal_level.size() - 1)
        if universal:
            self.universals.push_back(index)
            self.full_set = -1
        elif self.is_dqbf:
            self.depend_on_all(index)
        return index

    def declare(
        self, name: cython.int, universals: cython.p_const_int, count: cython.size_t
    ) -> cython.int:
        if not self.is_dqbf:
            self.become_dqbf()
        if self.universal_level.size() == 1 or self.universal_level.back():
            self.universal_level.push_back(False)
        index: cython.int = self.add_variable(name, self.universal_level.size() - 1)
        self.depend_on(index, universals, count)
        return index

    def depend_on(
        self, index: cython.int, universals: cython.p_const_int, count: cython.size_t
    ) -> cython.int:
        self.dependency_set[index] = self.dependency_sets.size()
        self.dependency_sets.resize(self.dependency_sets.size() + 1)
        members: cython.pointer[vector[cython.int]] = cython.address(self.dependency_sets.back())
        members.assign(universals, universals + count)
        sort(members.begin(), members.end())
        members.erase(unique(members.begin(), members.end()), members.end())
        return 0

    def become_dqbf(self) -> cython.int:
        """Gives each existential so far the universals before it; free ones, at level 1, none."""
        index: cython.size_t
        self.is_dqbf = True
        self.dependency_sets.resize(1)
        self.dependency_set.resize(self.names.size())
        self.universals.clear()
        for index in range(1, self.names.size()):
            if self.universal[index]:
                self.universals.push_back(index)
                self.full_set = -1
            elif self.levels[index] > 1:
                self.depend_on_all(index)
        return 0

    def depend_on_all(self, index: cython.int) -> cython.int:
        if self.full_set < 0:
            self.dependency_sets.push_back(self.universals)
            self.full_set = self.dependency_sets.size() - 1
        self.dependency_set[index] = self.full_set
        return 0

    def add_free(self, name: cython.int) -> cython.int:
        index: cython.size_t
        if self.universal_level.size() == 1 or self.universal_level[1]:
            self.universal_level.insert(self.universal_level.begin(), 0)
            for index in range(1, self.levels.size()):
                self.levels[index] += 1
        return self.add_variable(name, 1)

    def add_variable(self, name: cython.int, level: cython.int) -> cython.int:
        index: cython.int = self.names.size()
        if index > MAX_VARIABLES:
            with cython.gil:
                raise OverflowError(f"more than {index - 1} variables")
        if 2 * self.names.size() > self.hashed.size():
            self.rebuild_lookup(self.hashed.size())
        self.levels.push_back(level)
        self.universal.push_back(self.universal_level[level])
        self.signs.push_back(0)
        if self.is_dqbf:
            self.dependency_set.push_back(0)
        self.names.push_back(name)
        self.enter_name(index)
        return index

    def add_clause(self, codes: cython.p_const_int, size: cython.size_t) -> cython.int:
        at: cython.size_t
        sign: cython.char
        tautology: cython.bint = False
        if self.tautology.size() >= cython.cast(cython.size_t, MAX_CLAUSES):
            with cython.gil:
                raise OverflowError(f"more than {self.tautology.size()} clauses")
        for at in range(size):
            sign = 1 + (codes[at] & 1)
            if not self.signs[codes[at] >> 1] & sign:
                self.literals.push_back(codes[at])
                tautology |= self.signs[codes[at] >> 1] != 0
                self.signs[codes[at] >> 1] |= sign
        for at in range(size):
            self.signs[codes[at] >> 1] = 0
        self.starts.push_back(self.literals.size())
        self.tautology.push_back(tautology)
        return 0

    def slot_of(self, name: cython.longlong) -> cython.size_t:
        """The slot of `hashed` that holds the name, or else the empty one where it belongs."""
        mask: cython.size_t = self.hashed.size() - 1
        multiplier: cython.ulonglong = 0x5851F42D4C957F2D
        mixed: cython.ulonglong = multiplier * name
        slot: cython.size_t = ((mixed ^ (mixed >> 32)) * multiplier >> 32) & mask
        while self.hashed[slot] and self.names[self.hashed[slot]] != name:
            slot = (slot + 1) & mask
        return slot

    def enter_name(self, index: cython.int) -> cython.void:
        name: cython.size_t = self.names[index]
        if name < self.direct.size():
            self.direct[name] = index
        else:
            self.hashed[self.slot_of(name)] = index

    def rebuild_lookup(self, capacity: cython.size_t) -> cython.int:
        """Size both tables for `capacity` variables, a power of two, whatever their numbers."""
        index: cython.size_t
        self.direct.clear()
        self.direct.resize(4 * capacity)
        self.hashed.clear()
        self.hashed.resize(2 * capacity)
        for index in range(1, self.names.size()):
            self.enter_name(index)
        return 0


def _checked_name(variable: SupportsIndex) -> int:
    name = PyNumber_Index(variable)
    if not 1 <= name <= MAX_NAME:
        raise ValueError(f"variables are numbered from 1 to {MAX_NAME}, not {name}")
    return name
