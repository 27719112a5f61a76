# cython: infer_types=True
"""Carries a strategy across the steps that rest on redundancy: rewrites and QBCE certificates.

Each is undone by a repair: when the clause's outer literals are all false, its pivot is flipped.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import scramble
from cython.cimports.qcheck.rules.matrix import (
    Matrix,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.rules.negation import Negation
from cython.cimports.qcheck.rules.proof import QRAT, Proof
from cython.cimports.qcheck.rules.redundancy import Redundancy
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite, Step
from cython.cimports.qsolve.strategy.graph import FALSE, TRUE, Graph, Move, signal_of

from qsolve.strategy.errors import NotExtractable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qsolve.strategy.repairs import Removal


def follow_rewrites(proof: Proof, graph: Graph, signals: dict[int, int], answer: bool) -> list[int]:
    """Makes `proof.formula` the rewritten one, and returns the signals of its variables.

    Those given go by name, and those returned by index. The winner's signals are placeholders:
    those given are defined here, in terms of those returned.
    """
    by_index = [signals.get(name, FALSE) for name in proof.original.names]
    if not proof.trace.rewrite_count:
        return by_index
    rewrites: _Rewrites = _Rewrites(proof, graph, by_index, answer)
    while proof.next_rewrite(rewrites.step):
        if proof.rewrites_read & 0xFFF == 1:
            PyErr_CheckSignals()
            graph.heartbeat()
        rewrites.apply()
    proof.formula = rewrites.matrix.to_formula()
    variables = rewrites.matrix.variables
    return [rewrites.signals[variables.index_of(name)] for name in proof.formula.names]


@cython.final
@cython.cclass
class _Rewrites:
    """Each step maps a play of the formula before it to a play of the formula after it."""

    proof: Proof
    graph: Graph
    matrix: Matrix
    step: Rewrite
    redundancy: Redundancy
    answer: cython.bint  # the truth value of the present formula
    signals: vector[cython.int]  # by variable: its value in the play of the present formula
    operands: vector[cython.int]
    in_clause: vector[cython.char]  # by literal: scratch space of repair

    def __init__(self, proof: Proof, graph: Graph, signals: list[int], answer: bool) -> None:
        self.proof = proof
        self.graph = graph
        self.matrix = Matrix(proof.original)
        self.step = Rewrite()
        self.redundancy = Redundancy(proof, self.matrix, self.step)
        self.answer = answer
        self.signals = signals

    @cython.cfunc
    def apply(self) -> cython.int:
        numbers = self.step.numbers.data()
        count: cython.int = self.step.numbers.size()
        variables = self.matrix.variables
        if self.step.letter in b"mq":
            self.matrix.merge_blocks()
        elif self.step.letter == ord("n"):
            self.matrix.declare(numbers[0], numbers[1])
            self.signals.push_back(self.graph.placeholder())
        elif self.step.letter == ord("l"):
            for place in range(count):
                numbers[place] = variables.code_of(numbers[place])
            if not self.answer:
                has_pivot: cython.bint = count > 0 and not is_universal(self.matrix, numbers[0])
                self.strengthen(numbers, count, 0, numbers[0] if has_pivot else 0)
            self.matrix.add(numbers, count)
        elif self.step.letter == ord("z"):
            self.negate()
        elif self.step.letter == ord("j"):
            for place in range(count):
                numbers[place] = variables.code_of(numbers[place])
            self.matrix.split_block(numbers, count)
        elif is_present(self.matrix, numbers[0]):
            self.change(numbers[0], variables.code_of(numbers[1]) if count > 1 else 0)

    @cython.cfunc
    def negate(self) -> cython.int:
        """The winner keeps all variables but the gates, which are true where a clause needs it.

        To the negated formula they are the loser's moves. These satisfy the gates' clauses, so the
        winner's functions make the output true.
        """
        negation: Negation = Negation(self.matrix, self.step)
        unneeded = cython.declare(vector[cython.int])
        for gate in negation.gates:
            for clause in negation.owned[gate]:
                literals, size = literals_of(self.matrix, clause), size_of(self.matrix, clause)
                unneeded.push_back(self.all_false(literals, size, gate, INT_MAX) ^ 1)
            value = self.graph.conjoin_all(cython.address(unneeded)) ^ 1
            self.graph.define(self.signals[gate >> 1], value)
        negation.apply()
        self.answer = self.proof.cubes = False

    @cython.cfunc
    def change(self, clause: cython.int, literal: cython.int) -> cython.int:
        literals = literals_of(self.matrix, clause)
        size = size_of(self.matrix, clause)
        if self.step.letter == ord("f"):
            self.matrix.forget(clause)
            if self.answer and literal:
                self.repair(literals, size, literal)
            return 0
        if self.answer:
            pass  # what satisfies the shorter clause satisfies the longer one
        elif self.step.letter == ord("s"):
            self.strengthen(literals, size, literal, 0)
        elif self.matrix.is_reducible(clause, literal):
            self.reduce(literals, size)
        elif self.step.letter == ord("u"):
            self.strengthen(literals, size, literal, literal)
        else:
            raise NotExtractable("extended universal reduction yields no Herbrand functions")
        self.matrix.drop(clause, literal)

    @cython.cfunc
    def reduce(self, clause: cython.p_int, size: cython.int) -> cython.int:
        """If all else in the clause is false, its trailing universals make it so."""
        literal: cython.int
        depth: cython.int = 0
        for literal in clause[:size]:
            if not is_universal(self.matrix, literal):
                depth = max(depth, level_of(self.matrix, literal))
        condition = self.all_false(clause, size, 0, depth)
        for literal in clause[:size]:
            if level_of(self.matrix, literal) > depth:
                self.force(literal ^ 1, condition)

    @cython.cfunc
    def strengthen(
        self, clause: cython.p_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        """The checker's rule tells what the step rests on. Plain AT needs no repair."""
        uses = self.proof.uses[QRAT]
        self.redundancy.check(clause, size, left_out, pivot)
        if self.redundancy.reducing:
            self.retrace_hints(clause, size, left_out, pivot)
        if pivot and (left_out or self.redundancy.reducing or self.proof.uses[QRAT] > uses):
            self.repair(clause, size, pivot)

    @cython.cfunc
    def repair(self, clause: cython.p_int, size: cython.int, pivot: cython.int) -> cython.int:
        """Makes an existential pivot true, or a universal one false, where the clause may need it.

        The flip must not harm a partner, which is certain if they all clash with the clause, or if
        the whole clause is seen to be false. Otherwise the condition asks each partner.
        """
        matrix = self.matrix
        literal: cython.int
        level = level_of(matrix, pivot)
        condition = self.all_false(clause, size, pivot, level)
        has_inner: cython.bint = False
        self.in_clause.resize(2 * self.signals.size())
        for literal in clause[:size]:
            has_inner |= level_of(matrix, literal) > level
            self.in_clause[literal] = literal != pivot and level_of(matrix, literal) <= level
        if has_inner and not self.step.hints.empty():
            safe = cython.declare(vector[cython.int])
            for partner in matrix.clauses_with(pivot ^ 1)[0]:
                literals = literals_of(matrix, partner)
                for literal in literals[: size_of(matrix, partner)]:
                    if self.in_clause[literal ^ 1]:
                        break
                else:
                    harmed = self.all_false(literals, size_of(matrix, partner), pivot ^ 1, level)
                    safe.push_back(harmed ^ 1)
            condition = self.graph.conjoin(condition, self.graph.conjoin_all(cython.address(safe)))
        for literal in clause[:size]:
            self.in_clause[literal] = False
        self.force(pivot ^ is_universal(matrix, pivot), condition)

    @cython.cfunc
    def retrace_hints(
        self, clause: cython.p_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        """QRAT+: if a clause under test is false, the reduced universals make some hint false."""
        matrix, assignment = self.matrix, self.redundancy
        literal: cython.int
        depth: cython.int = 0
        assignment.undo(0)
        for literal in clause[:size]:
            if literal != left_out:
                assignment.assume(literal ^ 1)
                depth = max(depth, level_of(matrix, literal))
        if self.retrace_group(0, depth) or not pivot:
            return 0
        common = assignment.trail.size()
        for place in range(self.step.hints.size()):
            partner = -self.step.hints[place]
            if partner > 0 and is_present(matrix, partner):
                for literal in literals_of(matrix, partner)[: size_of(matrix, partner)]:
                    if literal != pivot ^ 1 and level_of(matrix, literal) <= level_of(
                        matrix, pivot
                    ):
                        assignment.assume(literal ^ 1)
                self.retrace_group(place + 1, depth)
                assignment.undo(common)

    @cython.cfunc
    def retrace_group(self, place: cython.size_t, depth: cython.int) -> cython.bint:
        """Returns whether there is a conflict. A hint is made false if its unit is."""
        matrix, assignment = self.matrix, self.redundancy
        literal: cython.int
        reduced = cython.declare(vector[cython.int])
        for literal in assignment.trail:
            if level_of(matrix, literal) <= depth:
                self.operands.push_back(signal_of(cython.address(self.signals), literal))
        tested = self.graph.conjoin_all(cython.address(self.operands))
        while place < self.step.hints.size() and self.step.hints[place] > 0:
            hint = self.step.hints[place]
            place += 1
            if not is_present(matrix, hint):
                return False
            unit: cython.int = 0
            open_literals: cython.int = 0
            outermost: cython.int = INT_MAX
            reduced.clear()
            for literal in literals_of(matrix, hint)[: size_of(matrix, hint)]:
                if assignment.true[literal]:
                    break
                if assignment.true[literal ^ 1]:
                    continue
                if is_universal(matrix, literal) and level_of(matrix, literal) > depth:
                    reduced.push_back(literal)
                    outermost = min(outermost, level_of(matrix, literal))
                else:
                    unit = literal
                    open_literals += 1
            else:
                if open_literals > 1 or level_of(matrix, unit) > outermost:
                    return False  # in a group that the checker had no need of
                missed = signal_of(cython.address(self.signals), unit ^ 1) if unit else TRUE
                for literal in reduced:
                    self.force(literal ^ 1, self.graph.conjoin(tested, missed))
                if not unit:
                    return True
                assignment.assume(unit)
        return False

    @cython.cfunc
    def all_false(
        self, clause: cython.p_int, size: cython.int, left_out: cython.int, level: cython.int
    ) -> cython.int:
        """The signal that the clause's literals up to `level`, but for one, are false."""
        literal: cython.int
        for literal in clause[:size]:
            if literal != left_out and level_of(self.matrix, literal) <= level:
                self.operands.push_back(signal_of(cython.address(self.signals), literal ^ 1))
        return self.graph.conjoin_all(cython.address(self.operands))

    @cython.cfunc
    def force(self, literal: cython.int, condition: cython.int) -> cython.int:
        """The loser's moves are repaired on their way in, and the winner's on their way out."""
        before = self.signals[literal >> 1]
        if is_universal(self.matrix, literal) == self.answer:
            after = self.graph.force(literal, condition, before)
        else:
            after = self.graph.placeholder()
            self.graph.define(before, self.graph.force(literal, condition, after))
        self.signals[literal >> 1] = after


class Certificates:
    """Undoes the removals of generalized cubes. repairs.pxd explains the fields.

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
            self.moves.push_back(Move(variable, FALSE))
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
