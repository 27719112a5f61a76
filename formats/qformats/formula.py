"""A prenex CNF formula in flat arrays. formula.pxd explains the fields."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.number import PyNumber_Index
from cython.cimports.libcpp.algorithm import lower_bound, sort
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
                PyErr_CheckSignals()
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
    def universal_count(self) -> int:
        """How many of the variables are universal."""
        count: cython.size_t = 0
        for universal in self.universal:
            count += universal != 0
        return count

    @property
    def dependency_count(self) -> int:
        """The sum, over the existentials, of how many universals each depends on."""
        index: cython.size_t
        at: cython.size_t
        count: cython.longlong = 0
        if self.is_dqbf:
            for index in range(self.bounds.size()):
                for at in range(0, self.bounds[index].size(), 2):
                    count += self.bounds[index][at + 1] - self.bounds[index][at]
            return count
        outer = cython.declare(vector[cython.int])  # by level: the universals up to it
        outer.resize(self.universal_level.size())
        for index in range(1, self.names.size()):
            outer[self.levels[index]] += self.universal[index]
        for at in range(1, outer.size()):
            outer[at] += outer[at - 1]
        for index in range(1, self.names.size()):
            if not self.universal[index]:
                count += outer[self.levels[index]]
        return count

    @property
    def variables(self) -> list[int]:
        """The numbers of all variables: the bound ones in their given order, then the free ones."""
        names: list = self.names
        return names[1:]

    @property
    def literal_count(self) -> int:
        """How many literals the clauses have in all."""
        return self.literals.size()

    @property
    def universal_blocks(self) -> int:
        """How many blocks of universal variables a QBF has."""
        count: cython.int = 0
        for is_universal in self.universal_level:
            count += is_universal
        return count

    @property
    def outermost(self) -> tuple[str, list[int]]:
        """The first block of `prefix`; an empty existential one for no variables, or a DQBF."""
        index: cython.size_t
        block: list = []
        if self.is_dqbf:
            return "e", block
        for index in range(1, self.names.size()):
            if self.levels[index] == 1:
                block.append(self.names[index])
        return ("a" if block and self.universal_level[1] else "e"), block

    def under(self, assignment: Iterable[int]) -> Formula:
        """The formula that is left once these literals are made true."""
        index: cython.size_t
        clause: cython.size_t
        at: cython.size_t
        if self.is_dqbf:
            raise ValueError("only a QBF can be restricted, and this formula has dependency sets")
        true = cython.declare(vector[cython.char])  # by code
        true.resize(2 * self.names.size())
        for literal in assignment:
            if abs(literal) <= MAX_NAME:
                true[self.code_of(literal)] = True
        order = cython.declare(vector[cython.longlong])  # the level above the index
        for index in range(1, self.names.size()):
            if not true[2 * index] and not true[2 * index + 1]:
                order.push_back(cython.cast(cython.longlong, self.levels[index]) << 32 | index)
        sort(order.begin(), order.end())
        rest: Formula = Formula()
        indices = cython.declare(vector[cython.int])  # by index: that in `rest`, or 0
        indices.resize(self.names.size())
        for at in range(order.size()):
            index = order[at] & 0x7FFFFFFF
            indices[index] = rest.bind(self.names[index], self.universal[index])
        codes = cython.declare(vector[cython.int])
        for clause in range(self.tautology.size()):
            PyErr_CheckSignals()
            codes.clear()
            for at in range(self.starts[clause], self.starts[clause + 1]):
                code: cython.int = self.literals[at]
                if true[code]:
                    break
                if indices[code >> 1]:
                    codes.push_back(2 * indices[code >> 1] + (code & 1))
            else:
                rest.add_clause(codes.data(), codes.size())
        rest.declared_variables, rest.declared_clauses = rest.largest_variable, rest.clause_count
        return rest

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
        at: cython.size_t
        found = {}
        if self.is_dqbf:
            universals: list = [self.names[index] for index in self.universals]
            for index in range(1, self.names.size()):
                PyErr_CheckSignals()
                if not self.universal[index]:
                    members: list = []
                    for at in range(0, self.bounds[index].size(), 2):
                        members += universals[self.bounds[index][at] : self.bounds[index][at + 1]]
                    found[self.names[index]] = sorted(members)
            return found
        outer: list = []
        for quantifier, block in self.prefix:
            if quantifier == "a":
                outer = sorted(outer + block)
                continue
            for name in block:
                PyErr_CheckSignals()
                found[name] = outer.copy()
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
        elif self.is_dqbf:
            self.depend_on_first(index, self.universals.size())
        return index

    def declare(
        self, name: cython.int, universals: cython.p_const_int, count: cython.size_t
    ) -> cython.int:
        member: cython.int
        members = cython.declare(vector[cython.int])
        bounds = cython.declare(vector[cython.int])
        if not self.is_dqbf:
            self.become_dqbf()
        members.assign(universals, universals + count)
        sort(members.begin(), members.end())
        first: cython.p_int = self.universals.data()
        for member in members:
            place: cython.int = lower_bound(first, first + self.universals.size(), member) - first
            if bounds.empty() or bounds.back() < place:
                bounds.push_back(place)
                bounds.push_back(place)
            bounds[bounds.size() - 1] = place + 1
        return self.declare_runs(name, cython.address(bounds))

    def declare_runs(
        self, name: cython.int, bounds: cython.pointer[cython.const[vector[cython.int]]]
    ) -> cython.int:
        if not self.is_dqbf:
            self.become_dqbf()
        if self.universal_level.size() == 1 or self.universal_level.back():
            self.universal_level.push_back(False)
        index: cython.int = self.add_variable(name, self.universal_level.size() - 1)
        first: cython.p_const_int = bounds.const_data()
        self.bounds[index].assign(first, first + bounds.size())
        return index

    def become_dqbf(self) -> cython.int:
        """Gives each existential so far the universals before it; free ones, at level 1, none."""
        index: cython.size_t
        self.bounds.resize(self.names.size())
        self.is_dqbf = True
        self.universals.clear()
        for index in range(1, self.names.size()):
            if self.universal[index]:
                self.universals.push_back(index)
            elif self.levels[index] > 1:
                self.depend_on_first(index, self.universals.size())
        return 0

    def depend_on_first(self, index: cython.int, count: cython.int) -> cython.int:
        if count:
            self.bounds[index].resize(2)
            self.bounds[index][1] = count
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
            self.bounds.resize(index + 1)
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
