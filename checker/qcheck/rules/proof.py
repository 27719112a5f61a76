"""What the rules share: the formula, the steps that the result rests on, and the tally."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import count
from cython.cimports.qformats.certificate import Unpacker
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Rewrite, Step, Trace

from qcheck.rules.verdict import RULES, Rejection

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

    from cython.cimports.qcheck.rules.proof import (
        GENERALIZED_CUBE,
        INITIAL_CUBE,
        INPUT_CLAUSE,
        REDUCTION,
    )


class Proof:
    def __init__(self, formula: Formula, trace: Trace, excluded: Container[str]) -> None:
        self.original = self.formula = formula
        self.trace = trace
        self.cubes = trace.answer is True
        self.admitted = [rule not in excluded for rule in RULES]
        self.uses.resize(len(RULES))
        self.needed.resize(trace.ids.size())

    def mark_needed(self) -> None:
        """Marks the last step, which must be empty, and all that it rests on."""
        trace: Trace = self.trace
        step: Step = Step()
        index: cython.Py_ssize_t
        if trace.ids.empty():
            raise self.placed(Rejection("result", "the trace has no steps"), trace.answer_place)
        try:
            trace.load(trace.ids.size() - 1, step)
            if not step.literals.empty():
                first = step.literals[0]
                raise Rejection("result", f"the last step must be empty, but holds {first}", first)
            self.needed[trace.ids.size() - 1] = True
            for index in range(trace.ids.size() - 1, -1, -1):
                if self.needed[index]:
                    PyErr_CheckSignals()
                    trace.load(index, step)
                    for id in step.antecedents:
                        cited: cython.Py_ssize_t = trace.find_earlier(id, index)
                        if cited < 0:
                            raise Rejection("antecedent", f"there is no earlier step {id}")
                        self.needed[cited] = True
        except Rejection as rejection:
            rejection.step = step.id
            raise self.placed(rejection, step.place) from None

    def needed_count(self) -> int:
        return count(self.needed.begin(), self.needed.end(), 1)

    def needed_indices(self) -> list[int]:
        return [index for index in range(self.needed.size()) if self.needed[index]]

    def counts(self) -> dict[str, int]:
        return dict(zip(RULES, self.uses, strict=True))

    def next_rewrite(self, step: Rewrite) -> cython.bint:
        """Loads the next step that changes the formula. These end at the first `o` or `w`."""
        if self.rewrites_read == self.trace.rewrite_count:
            return False
        following: cython.size_t = self.trace.load_rewrite(self.responses_at, step)
        if step.letter in b"ow":
            self.response_steps = self.trace.rewrite_count - self.rewrites_read
            return False
        self.responses_at = following
        self.rewrites_read += 1
        return True

    def use(self, rule: cython.int) -> cython.int:
        if not self.admitted[rule]:
            raise Rejection(RULES[rule], "the chosen calculus does not admit this rule")
        self.uses[rule] += 1

    def encode(self, step: Step, rule: cython.int) -> cython.int:
        """Turns the step's literals from the file's numbers into the formula's codes."""
        position: cython.size_t
        for position in range(step.literals.size()):
            literal: cython.int = step.literals[position]
            step.literals[position] = self.formula.code_of(literal)
            if not step.literals[position]:
                raise Rejection(RULES[rule], f"the formula has no literal {literal}", literal)

    def rejection(self, rule: cython.int, cause: str, code: cython.int) -> Rejection:
        """The exception to raise; the offending literal goes where `cause` has `{}`."""
        literal = self.formula.literal_of(code)
        return Rejection(RULES[rule], cause.format(literal), literal)

    def placed(self, rejection: Rejection, place: int64_t) -> Rejection:
        setattr(rejection, "offset" if self.trace.binary else "line", place)
        return rejection


class Walk:
    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.step = Step()
        self.unpacker = Unpacker(proof.formula.variable_count + proof.formula.clause_count)

    def advance(self) -> cython.bint:
        trace: Trace = self.proof.trace
        step: Step = self.step
        position: cython.size_t
        while self.upcoming < trace.ids.size():
            index: cython.size_t = self.upcoming
            self.upcoming += 1
            if not self.proof.needed[index] and trace.kind_of(index) != GENERALIZED:
                continue
            PyErr_CheckSignals()
            trace.load(index, step)
            if step.kind == GENERALIZED:
                self.unpack()  # even if it is not needed, since the next one may repeat its items
            if not self.proof.needed[index]:
                continue
            if step.kind == GENERALIZED:
                step.items.assign(self.unpacker.items.begin(), self.unpacker.items.end())
                self.proof.encode(step, GENERALIZED_CUBE)
            elif step.antecedents.empty():
                self.proof.encode(step, INITIAL_CUBE if self.proof.cubes else INPUT_CLAUSE)
            else:
                self.proof.encode(step, REDUCTION)
            for position in range(step.antecedents.size()):
                step.antecedents[position] = trace.find_earlier(step.antecedents[position], index)
            return True
        return False

    def unpack(self) -> cython.int:
        """A literal that the formula lacks gets the code 0, which only a replay refuses."""
        step: Step = self.step
        position: cython.size_t
        for position in range(step.items.size()):
            if step.items[position].clause >= 0:
                step.items[position].literal = self.proof.formula.code_of(
                    step.items[position].literal
                )
        try:
            self.unpacker.unpack(step.items.data(), step.items.size())
        except ValueError as error:
            raise Rejection("format", f"{error}, the formula's variables plus clauses") from None


class Rule:
    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.formula = proof.formula

    def check(self, step: Step) -> cython.int:
        raise NotImplementedError
