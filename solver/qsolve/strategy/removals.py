# cython: infer_types=True
"""Carries a strategy across the blocked clauses that generalized cubes remove."""

from __future__ import annotations

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import scramble
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Step
from cython.cimports.qsolve.strategy.graph import FALSE, TRUE, Graph, Move, signal_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qsolve.strategy.removals import Removal


class Certificates:
    """Undoes the removals of generalized cubes. removals.pxd explains the fields.

    Removals that come after an assumption inner to the cube are undone within that cube's moves.
    *Early* ones, which come before, may flip a variable that is played before anyone knows which
    cube the play will meet. So those of all certificates form one sequence, each under its own
    condition. That is sound because a clause stays blocked when more clauses are removed.
    """

    def __init__(self, graph: Graph, formula: Formula, signals: list[int]) -> None:
        self.graph = graph
        self.formula = formula
        self.signals = signals
        self.removals.resize(1)
        self.older.resize(1)
        self.buckets.resize(64)
        self.removal_of.resize(formula.tautology.size())
        self.assumed.resize(2 * formula.names.size())
        self.inner.resize(formula.names.size())

    def read(self, step: Step) -> cython.int:
        levels = self.formula.levels.data()
        cube_level: cython.int = 0
        for item in step.items:
            if not item.clause and self.formula.universal[item.literal >> 1]:
                cube_level = max(cube_level, levels[item.literal >> 1])

        early: cython.size_t = 0
        for item in step.items:
            if item.clause:
                self.note_removal(item.clause - 1, item.literal)
            elif levels[item.literal >> 1] <= cube_level:
                self.assumed[item.literal] = True
            else:
                break
            early += 1

        self.moves.clear()
        for place in range(early, step.items.size()):
            item = step.items[place]
            if not item.clause and levels[item.literal >> 1] > cube_level:
                self.move_of(item.literal >> 1).signal = FALSE if item.literal & 1 else TRUE
        for place in range(step.items.size(), early, -1):
            item = step.items[place - 1]
            if item.clause:
                needed = self.needs(item.clause - 1, item.literal, cube_level)
                entry = self.move_of(item.literal >> 1)
                entry.signal = self.graph.force(item.literal, needed, entry.signal)

        for move in self.moves:
            self.inner[move.variable] = 0
        for place in range(early):
            item = step.items[place]
            if not item.clause:
                self.assumed[item.literal] = False
            elif self.removals[self.removal_of[item.clause - 1]].rests:  # else it holds for good
                self.removal_of[item.clause - 1] = 0

    def move_of(self, variable: cython.int) -> cython.pointer[Move]:
        if not self.inner[variable]:
            self.moves.push_back(Move(variable, FALSE, 0))
            self.inner[variable] = self.moves.size()
        return self.moves.data() + self.inner[variable] - 1

    def needs(self, clause: cython.int, literal: cython.int, cube_level: cython.int) -> cython.int:
        """The signal that the clause's other literals, up to this one's level, are false."""
        formula = self.formula
        for place in range(formula.starts[clause], formula.starts[clause + 1]):
            other = formula.literals[place]
            level = formula.levels[other >> 1]
            if other != literal and level <= formula.levels[literal >> 1]:
                is_inner: cython.bint = level > cube_level and not formula.universal[other >> 1]
                signal = self.move_of(other >> 1).signal if is_inner else self.signals[other >> 1]
                self.operands.push_back(signal ^ other & 1 ^ 1)
        return self.graph.conjoin_all(cython.address(self.operands))

    def note_removal(self, clause: cython.int, literal: cython.int) -> cython.int:
        """The condition is only what disposes of the partners, so that it recurs in other cubes."""
        formula = self.formula
        if self.removal_of[clause] or formula.tautology[clause]:
            return 0
        if self.partners_on.empty() or self.partners_on[clause] != literal:
            self.list_partners(clause, literal)
        rests: cython.int = 0
        for partner in self.partners[clause]:
            if self.removal_of[partner]:
                self.operands.push_back(self.removals[self.removal_of[partner]].condition)
                rests = max(rests, self.removals[self.removal_of[partner]].rests)
                continue
            best: cython.int = 0
            for place in range(formula.starts[partner], formula.starts[partner + 1]):
                other = formula.literals[place]
                if self.assumed[other] and (
                    not best or formula.levels[other >> 1] < formula.levels[best >> 1]
                ):
                    best = other
            self.operands.push_back(signal_of(cython.address(self.signals), best))
            rests = max(rests, formula.levels[best >> 1])
        condition = self.graph.conjoin_all(cython.address(self.operands))
        self.removal_of[clause] = self.enter(Removal(clause, literal, condition, rests))

    def enter(self, removal: Removal) -> cython.int:
        """The number of the clause's removal under this condition; on which literal is all one."""
        if self.removals.size() > self.buckets.size():
            room: cython.size_t = 4 * self.buckets.size()
            self.buckets.clear()
            self.buckets.resize(room)
            for index in range(1, self.removals.size()):
                slot = _hash(self.removals[index]) & (self.buckets.size() - 1)
                self.older[index] = self.buckets[slot]
                self.buckets[slot] = index
        slot = _hash(removal) & (self.buckets.size() - 1)
        number = self.buckets[slot]
        while number and (
            self.removals[number].clause != removal.clause
            or self.removals[number].condition != removal.condition
        ):
            number = self.older[number]
        if not number:
            number = self.removals.size()
            self.removals.push_back(removal)
            self.older.push_back(self.buckets[slot])
            self.buckets[slot] = number
        return number

    def list_partners(self, clause: cython.int, literal: cython.int) -> cython.int:
        formula = self.formula
        if self.occurrences.empty():
            self.occurrences.resize(self.assumed.size())
            self.in_clause.resize(self.assumed.size())
            self.partners.resize(self.removal_of.size())
            self.partners_on.resize(self.removal_of.size())
            for index in range(self.removal_of.size()):
                if not formula.tautology[index]:
                    for place in range(formula.starts[index], formula.starts[index + 1]):
                        self.occurrences[formula.literals[place]].push_back(index)
        for place in range(formula.starts[clause], formula.starts[clause + 1]):
            other = formula.literals[place]
            is_outer: cython.bint = formula.levels[other >> 1] <= formula.levels[literal >> 1]
            self.in_clause[other] = is_outer and other != literal
        self.partners_on[clause] = literal
        self.partners[clause].clear()
        for partner in self.occurrences[literal ^ 1]:
            for place in range(formula.starts[partner], formula.starts[partner + 1]):
                if self.in_clause[formula.literals[place] ^ 1]:
                    break
            else:
                self.partners[clause].push_back(partner)
        for place in range(formula.starts[clause], formula.starts[clause + 1]):
            self.in_clause[formula.literals[place]] = False

    def undo_early_removals(self) -> cython.int:
        """From the last to the first, when they are ordered by the level that they rest on."""
        order = cython.declare(vector[int64_t])
        for index in range(1, self.removals.size()):
            order.push_back(cython.cast(int64_t, self.removals[index].rests) << 32 | index)
        sort(order.begin(), order.end())
        while not order.empty():
            removal = self.removals[order.back() & INT_MAX]
            order.pop_back()
            needed = self.needs(removal.clause, removal.literal, INT_MAX)
            variable = removal.literal >> 1
            self.signals[variable] = self.graph.force(
                removal.literal,
                self.graph.conjoin(removal.condition, needed),
                self.signals[variable],
            )


@cython.cfunc
@cython.exceptval(check=False)
def _hash(removal: Removal) -> uint64_t:
    return scramble(cython.cast(uint64_t, removal.clause) << 32 | removal.condition)
