"""Elaborates the steps with ids: with pivots, reductions and the numbers of input clauses.

A step goes by its index plus 1, and is discarded after its last use. A cube is written negated.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import ClauseSet
from cython.cimports.qcheck.rules.proof import Proof, Rule, Walk
from cython.cimports.qcheck.tools.elaboration.tape import Tape
from cython.cimports.qformats.certificate import Item
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Step

from qcheck.rules.phases import PhasesNeeded
from qcheck.rules.resolution import Resolution
from qcheck.rules.verdict import Rejection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def write_inferences(tape: Tape, proof: Proof, numbers: Iterable[int]) -> None:
    """`numbers` are those that the formula's clauses go by."""
    writer: _Writer = _Writer(tape, proof, numbers)
    tape.begin(ord("B"))
    proof.mark_needed()
    writer.find_last_uses()
    walk: Walk = Walk(proof)
    while walk.advance():
        if not walk.step.antecedents.empty():
            writer.write_chain(walk.step, walk.upcoming)
        elif proof.cubes and not proof.response_steps:
            writer.write_cube(walk.step, walk.upcoming)
        else:
            writer.write_input(walk.step, walk.upcoming)
    tape.begin(ord("E"))
    tape.number(proof.trace.ids.size())


@cython.final
@cython.cclass
class _Writer:
    tape: Tape
    proof: Proof
    formula: Formula
    numbers: vector[cython.int]
    inputs: ClauseSet  # made on demand
    resolution: Rule
    last_uses: vector[cython.size_t]  # by step index
    is_prepared: vector[cython.char]  # by position in formula.literals, from 1
    codes: vector[cython.size_t]  # of a cube's items

    def __init__(self, tape: Tape, proof: Proof, numbers: Iterable[int]) -> None:
        self.tape = tape
        self.proof = proof
        self.formula = proof.formula
        self.resolution = Resolution(proof, None)
        for number in numbers:
            self.numbers.push_back(number)

    @cython.cfunc
    def find_last_uses(self) -> cython.int:
        index: cython.size_t
        step: Step = Step()
        self.last_uses.resize(self.proof.needed.size())
        for index in range(self.last_uses.size()):
            if self.proof.needed[index]:
                self.proof.trace.load(index, step)
                for id in step.antecedents:
                    self.last_uses[self.proof.trace.find_earlier(id, index)] = index + 1

    @cython.cfunc
    def write_input(self, step: Step, id: cython.size_t) -> cython.int:
        at: cython.size_t
        if self.inputs is None:
            self.inputs = ClauseSet(self.formula)
        for at in range(step.literals.size()):
            step.literals[at] ^= self.proof.cubes
        clause: cython.int = self.inputs.find(cython.address(step.literals))
        self.tape.begin(ord("I"))
        self.tape.number(id)
        return self.tape.number(self.numbers[clause] if clause >= 0 else 0)

    @cython.cfunc
    def write_cube(self, step: Step, id: cython.size_t) -> cython.int:
        """An item is twice a literal, or twice the slot of a blocking literal plus 1."""
        if step.kind != GENERALIZED:
            step.items.clear()
            for literal in step.literals:
                step.items.push_back(Item(0, literal))
        last_universal: cython.int = 0
        clauses: cython.int = self.numbers.size()
        self.codes.clear()
        for item in step.items:
            if 0 < item.clause <= clauses and self.formula.tautology[item.clause - 1]:
                continue  # the verified checker has forgotten it
            if item.clause:
                self.codes.push_back(2 * self.slot_of(item.clause - 1, item.literal) + 1)
                continue
            name: cython.size_t = self.formula.names[item.literal >> 1]
            self.codes.push_back(4 * name + 2 * (item.literal & 1))
            if self.formula.universal[item.literal >> 1]:
                last_universal = max(last_universal, self.formula.levels[item.literal >> 1])
        self.tape.begin(ord("C"))
        self.tape.number(id)
        self.tape.number(last_universal)
        self.tape.number(self.codes.size())
        for code in self.codes:
            self.tape.number(code)

    @cython.cfunc
    def slot_of(self, clause: cython.size_t, literal: cython.int) -> cython.size_t:
        """Prepares it on its first use. The slot 0 is never prepared."""
        at: cython.size_t
        self.is_prepared.resize(self.formula.literals.size() + 1)
        if clause >= self.numbers.size():
            return 0
        for at in range(self.formula.starts[clause] + 1, self.formula.starts[clause + 1] + 1):
            if self.formula.literals[at - 1] == literal:
                if not self.is_prepared[at]:
                    self.is_prepared[at] = True
                    self.tape.begin(ord("P"))
                    self.tape.number(at)
                    self.tape.number(self.numbers[clause])
                    self.tape.literal(self.formula.literal_of(literal))
                return at
        return 0

    @cython.cfunc
    def write_chain(self, step: Step, id: cython.size_t) -> cython.int:
        """A link is a step and a pivot, or 0 for a reduction. A faulty chain ends at its fault."""
        try:
            self.resolution.check(step)
        except PhasesNeeded:
            self.tape.begin(ord("?"))
            self.resolution = Resolution(self.proof, None)
        except Rejection as rejection:
            if rejection.literal is None:  # there is no pivot to write
                raise
            self.resolution = Resolution(self.proof, None)
        self.tape.begin(ord("R"))
        self.tape.number(id)
        self.tape.clause(self.formula, step.literals.data(), step.literals.size(), self.proof.cubes)
        self.tape.number(step.antecedents[0] + 1)
        self.tape.number(self.proof.route.size())
        link: cython.size_t = 1
        for pivot in self.proof.route:
            self.tape.number(step.antecedents[link] + 1 if pivot else 0)
            if pivot:
                self.tape.literal(self.formula.literal_of(pivot ^ self.proof.cubes))
                link += 1
        for index in step.antecedents:
            if self.last_uses[index] == id:
                self.last_uses[index] = 0
                self.tape.begin(ord("F"))
                self.tape.number(index + 1)
