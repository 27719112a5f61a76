# cython: infer_types=True
"""Carries a strategy across the rewrites of a trace.

One that rests on redundancy is undone by a repair: when the clause's outer literals are all false,
its pivot is flipped.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.matrix import (
    Matrix,
    depends_on,
    is_outer,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.rules.negation import Negation
from cython.cimports.qcheck.rules.proof import QRAT, Proof
from cython.cimports.qcheck.rules.redundancy import Redundancy
from cython.cimports.qformats.trace import Rewrite
from cython.cimports.qsolve.strategy.graph import FALSE, TRUE, Graph, signal_of
from cython.cimports.qsolve.strategy.mirror import Change, Mirror, Partner
from cython.cimports.qsolve.strategy.notes import NOTHING

from qsolve.strategy.errors import NotExtractable


def follow_rewrites(proof: Proof, graph: Graph, signals: dict[int, int], answer: bool) -> list[int]:
    """Makes `proof.formula` the rewritten one, and returns the signals of its variables.

    Those given go by name, and those returned by index. The winner's signals are placeholders:
    those given are defined here, in terms of those returned.
    """
    by_index = [signals.get(name, FALSE) for name in proof.original.names]
    if not proof.trace.rewrite_count and not proof.original.is_dqbf:
        return by_index
    rewrites: _Rewrites = _Rewrites(proof, graph, by_index, answer)
    while proof.next_rewrite(rewrites.step):
        if proof.rewrites_read & 0xFFF == 1:
            PyErr_CheckSignals()
            graph.heartbeat()
        rewrites.apply()
    if rewrites.mirror is not None:
        rewrites.mirror.finish()
    rewrites.matrix.linearize()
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
    mirror: Mirror | None  # None unless notes are taken
    reduced: cython.int  # the clause that the last step has reduced, or 0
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
        if graph.notes is not None:
            self.mirror = Mirror(graph, self.matrix, self.step, answer)
            self.mirror.signals = cython.address(self.signals)
            self.mirror.start()

    @cython.cfunc
    def apply(self) -> cython.int:
        letter, numbers = self.step.letter, self.step.numbers.data()
        count: cython.int = self.step.numbers.size()
        variables, reduced = self.matrix.variables, self.reduced
        self.reduced = 0
        if letter in b"lji":
            for place in range(count):
                numbers[place] = variables.code_of(numbers[place])
        if letter == ord("m"):
            self.matrix.merge_blocks()
        elif letter == ord("q"):
            self.matrix.linearize()
        elif letter in b"nv":
            self.declare(numbers, count)
        elif letter == ord("i"):
            for place in range(1, count):
                if depends_on(self.matrix, numbers[place], numbers[0]):
                    self.matrix.remove_dependency(numbers[place], numbers[0])
        elif letter == ord("l"):
            self.add(numbers, count)
        elif letter == ord("z"):
            self.negate()
        elif letter == ord("j"):
            self.matrix.split_block(numbers, count)
        elif is_present(self.matrix, numbers[0]):
            literal = variables.code_of(numbers[1]) if count > 1 else 0
            if letter == ord("f"):
                self.forget(numbers[0], literal)
            else:
                self.drop(numbers[0], literal, reduced == numbers[0])
        if self.mirror is not None:
            self.graph.notes.end_block()

    @cython.cfunc
    def declare(self, numbers: cython.p_int, count: cython.int) -> cython.int:
        if self.step.letter == ord("n"):
            self.matrix.declare(numbers[0], numbers[1])
        else:
            for place in range(1, count):
                self.operands.push_back(self.matrix.variables.code_of(numbers[place]) >> 1)
            self.matrix.declare_dependent(numbers[0], cython.address(self.operands))
            self.operands.clear()
        self.signals.push_back(self.graph.placeholder())
        if self.mirror is not None:
            self.mirror.declare()

    @cython.cfunc
    def negate(self) -> cython.int:
        """The winner keeps all variables but the gates, which are true where a clause needs it.

        To the negated formula they are the loser's moves. These satisfy the gates' clauses, so the
        winner's functions make the output true.
        """
        negation: Negation = Negation(self.matrix, self.step)
        unneeded = cython.declare(vector[cython.int])
        if self.mirror is not None:
            self.mirror.finish()
        for gate in negation.gates:
            self.graph.touched.clear()
            for clause in negation.owned[gate]:
                literals, size = literals_of(self.matrix, clause), size_of(self.matrix, clause)
                unneeded.push_back(self.all_false(literals, size, gate, 0) ^ 1)
            value = self.graph.conjoin_all(cython.address(unneeded)) ^ 1
            self.graph.define(self.signals[gate >> 1], value)
            if self.mirror is not None:
                self.mirror.define(cython.address(negation.owned[gate]))
                self.mirror.define(cython.address(negation.owned[gate + 1]))
        if self.mirror is not None:
            self.mirror.before_negation(negation.output)
        negation.apply()
        if self.mirror is not None:
            self.mirror.after_negation()
        self.answer = self.proof.cubes = False

    @cython.cfunc
    def add(self, clause: cython.p_int, size: cython.int) -> cython.int:
        if self.mirror is not None:
            self.mirror.target = self.graph.notes.new_fact()
        if not self.answer:
            has_pivot: cython.bint = size > 0 and not is_universal(self.matrix, clause[0])
            self.strengthen(clause, size, 0, clause[0] if has_pivot else 0)
        if self.mirror is not None:
            self.mirror.add()
        self.matrix.add(clause, size)

    @cython.cfunc
    def forget(self, clause: cython.int, pivot: cython.int) -> cython.int:
        literals, size = literals_of(self.matrix, clause), size_of(self.matrix, clause)
        self.matrix.forget(clause)
        if self.mirror is not None:
            self.mirror.target = self.mirror.facts[clause]
            self.mirror.forget(clause)
        if self.answer and pivot:
            self.repair(literals, size, 0, pivot)
        elif self.answer and self.mirror is not None:
            self.mirror.follow_hints(literals, size, 0)

    @cython.cfunc
    def drop(self, clause: cython.int, literal: cython.int, is_reduced: cython.bint) -> cython.int:
        literals, size = literals_of(self.matrix, clause), size_of(self.matrix, clause)
        if self.mirror is not None:
            self.mirror.target = self.graph.notes.new_fact()
        if self.answer:
            pass  # what satisfies the shorter clause satisfies the longer one
        elif self.step.letter == ord("s"):
            self.strengthen(literals, size, literal, 0)
        elif self.matrix.is_reducible(clause, literal):
            condition = FALSE if is_reduced else self.reduce(literals, size)
            self.reduced = clause
            if self.mirror is not None:
                self.mirror.reduce(clause, literal, condition)
        elif self.step.letter == ord("u"):
            self.strengthen(literals, size, literal, literal)
        else:
            raise NotExtractable("extended universal reduction yields no Herbrand functions")
        if self.mirror is not None:
            self.mirror.drop(clause)
        self.matrix.drop(clause, literal)

    @cython.cfunc
    def reduce(self, clause: cython.p_int, size: cython.int) -> cython.int:
        """If all else in the clause is false, its trailing universals make it so.

        Returns the signal for that.
        """
        literal: cython.int
        depth: cython.int = 0
        for literal in clause[:size]:
            if not is_universal(self.matrix, literal):
                depth = max(depth, level_of(self.matrix, literal))
        for literal in clause[:size]:
            if level_of(self.matrix, literal) <= depth:
                self.operands.push_back(signal_of(cython.address(self.signals), literal ^ 1))
        self.graph.touched.clear()
        condition = self.graph.conjoin_all(cython.address(self.operands))
        if self.mirror is not None:
            self.mirror.condition.swap(self.graph.touched)
        for literal in clause[:size]:
            if level_of(self.matrix, literal) > depth:
                self.force(literal ^ 1, condition)
        return condition

    @cython.cfunc
    def strengthen(
        self, clause: cython.p_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        """The checker's rule tells what the step rests on. Plain AT needs no repair."""
        uses = self.proof.uses[QRAT]
        self.redundancy.check(clause, size, left_out, pivot)
        if self.redundancy.reducing:
            self.mirror = None  # which cannot follow QRAT+
            self.graph.take_notes(None)
            self.retrace_hints(clause, size, left_out, pivot)
        if pivot and (left_out or self.redundancy.reducing or self.proof.uses[QRAT] > uses):
            self.repair(clause, size, left_out, pivot)
        elif self.mirror is not None:
            self.mirror.follow_hints(clause, size, left_out)

    @cython.cfunc
    def repair(
        self, clause: cython.p_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        """Makes an existential pivot true, or a universal one false, where the clause may need it.

        The flip must not harm a partner, which is certain if they all clash with the clause, or if
        the whole clause is seen to be false. Otherwise the condition asks each partner.
        """
        matrix, graph = self.matrix, self.graph
        literal: cython.int
        graph.touched.clear()
        condition = self.all_false(clause, size, pivot, pivot)
        has_inner: cython.bint = False
        self.in_clause.resize(2 * self.signals.size())
        for literal in clause[:size]:
            has_inner |= not is_outer(matrix, literal, pivot)
            self.in_clause[literal] = literal != pivot and is_outer(matrix, literal, pivot)
        if has_inner and not self.step.hints.empty():
            condition = graph.conjoin(condition, self.no_harm(pivot))
        for literal in clause[:size]:
            self.in_clause[literal] = False
        if self.mirror is not None:
            self.mirror.condition.swap(graph.touched)
        self.force(pivot ^ is_universal(matrix, pivot), condition)
        if self.mirror is not None:
            self.mirror.repair(clause, size, left_out, self.step.numbers[0] if left_out else 0)

    @cython.cfunc
    def no_harm(self, pivot: cython.int) -> cython.int:
        """The signal that each partner without a clash has a true outer literal."""
        matrix, touched = self.matrix, cython.address(self.graph.touched)
        literal: cython.int
        safe = cython.declare(vector[cython.int])
        kept = touched.size()
        for partner in matrix.clauses_with(pivot ^ 1)[0]:
            literals = literals_of(matrix, partner)
            for literal in literals[: size_of(matrix, partner)]:
                if self.in_clause[literal ^ 1]:
                    break
            else:
                harmed = self.all_false(literals, size_of(matrix, partner), pivot ^ 1, pivot)
                safe.push_back(harmed ^ 1)
                if self.mirror is not None:
                    harms, start = cython.address(self.mirror.harms), self.mirror.harms.size()
                    harms.insert(harms.end(), touched.begin() + kept, touched.end())
                    self.mirror.partners.push_back(Partner(partner, harmed, start, harms.size()))
                    touched.resize(kept)
        return self.graph.conjoin_all(cython.address(safe))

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
        self, clause: cython.p_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.int:
        """The signal that the literals but one are false: those outer to the pivot, if any."""
        literal: cython.int
        for literal in clause[:size]:
            if literal != left_out and (not pivot or is_outer(self.matrix, literal, pivot)):
                self.operands.push_back(signal_of(cython.address(self.signals), literal ^ 1))
        return self.graph.conjoin_all(cython.address(self.operands))

    @cython.cfunc
    def force(self, literal: cython.int, condition: cython.int) -> cython.int:
        """The loser's moves are repaired on their way in, and the winner's on their way out."""
        before, touched = self.signals[literal >> 1], cython.address(self.graph.touched)
        touched.clear()
        if is_universal(self.matrix, literal) == self.answer:
            after = self.graph.force(literal, condition, before)
        else:
            after = self.graph.placeholder()
            self.graph.define(before, self.graph.force(literal, condition, after))
        self.signals[literal >> 1] = after
        if self.mirror is not None:
            literal ^= is_universal(self.matrix, literal)
            gate: cython.int = NOTHING if touched.empty() else touched.back()
            sign = literal & 1
            self.mirror.changes.push_back(Change(literal, before ^ sign, after ^ sign, gate))
