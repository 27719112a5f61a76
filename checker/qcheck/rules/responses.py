"""Proofs of truth by responses: the `o` and `w` steps, and the cubes that they give.

A response gives every existential a value, as a function of the universals. To win, the universal
player must make each response fail. Those *duties* are clauses over the universals and gates on
them, and the steps with ids show that they cannot all be met.

A *term* is a literal of the duties, or one of the two constants.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import ClauseSet
from cython.cimports.qcheck.rules.proof import GATE, INITIAL_CUBE, RESPONSE, Proof, Rule
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Rewrite, Step

from qcheck.rules.verdict import Rejection

_TRUE = cython.declare(cython.int, 0)
_FALSE = cython.declare(cython.int, 1)


def list_duties(proof: Proof) -> Formula:
    """The duties that the rest of the rewrite section gives for `proof.formula`."""
    lister: _Lister = _Lister(proof)
    offset: cython.size_t = proof.responses_at
    try:
        for _ in range(proof.response_steps):
            PyErr_CheckSignals()
            offset = proof.trace.load_rewrite(offset, lister.step)
            lister.apply()
    except Rejection as rejection:
        raise proof.placed(rejection, lister.step.place) from None
    except OverflowError as error:
        raise proof.placed(Rejection("rewrite", str(error)), lister.step.place) from None
    return lister.duties


@cython.final
@cython.cclass
class BrokenDuties(Rule):
    """The leaves of such a proof: each cube is the negation of a duty."""

    duties: ClauseSet

    def __init__(self, proof: Proof) -> None:
        Rule.__init__(self, proof)
        self.duties = ClauseSet(self.formula)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def check(self, step: Step) -> cython.int:
        at: cython.size_t
        for at in range(step.literals.size()):
            step.literals[at] ^= 1
        if step.kind == GENERALIZED or self.duties.find(cython.address(step.literals)) < 0:
            raise Rejection("initial-cube", "the cube negates no clause of a gate or a response")
        self.proof.use(INITIAL_CUBE)


@cython.final
@cython.cclass
class _Lister:
    proof: Proof
    formula: Formula
    step: Rewrite
    duties: Formula  # the universals, then the gates
    inputs: Formula  # the same variables, and for each gate its inputs as a clause
    gates: ClauseSet  # of those, from the first response on
    first_gate: cython.int
    last_universal_level: cython.int

    terms: vector[cython.int]  # by the formula's literal
    answered: vector[cython.int]  # by variable: the last response that gave it a term
    responses: cython.int
    order: vector[cython.int]  # the variables of the second list
    owned: vector[vector[cython.int]]  # by literal: the clauses in which it is the last of those
    guarded: vector[cython.char]  # by clause: it clashes with all that its owner's negation owns

    operands: vector[cython.int]
    demands: vector[cython.int]
    failures: vector[cython.int]
    marks: vector[cython.char]  # by term, or by the formula's literal; all 0 between uses

    def __init__(self, proof: Proof) -> None:
        index: cython.size_t
        self.proof = proof
        self.formula = formula = proof.formula
        self.step = Rewrite()
        self.duties = Formula()
        self.inputs = Formula()
        self.terms.resize(2 * formula.names.size())
        self.answered.resize(formula.names.size())
        for index in range(1, formula.names.size()):
            if formula.universal[index]:
                self.set_term(2 * index, self.declare(formula.names[index]))
                self.last_universal_level = max(self.last_universal_level, formula.levels[index])
        self.first_gate = self.duties.names.size()

    @cython.cfunc
    def apply(self) -> cython.int:
        if self.step.letter == ord("w"):
            self.respond()
        elif self.step.letter != ord("o") or self.responses:
            raise Rejection("rewrite", f"'{chr(self.step.letter)}' comes too late")
        elif self.step.numbers.empty():
            raise Rejection("rewrite", "'o' does not take 0 numbers")
        else:
            self.define_gate(self.step.numbers[0])

    @cython.cfunc
    def define_gate(self, name: cython.int) -> cython.int:
        at: cython.size_t
        if name < 0 or self.formula.index_of(name) or self.duties.index_of(name):
            raise Rejection("gate", f"{name} is not a new variable", name)
        self.operands.clear()
        for at in range(1, self.step.numbers.size()):
            named: cython.int = self.step.numbers[at]
            self.operands.push_back(self.duties.code_of(named))
            if not self.operands.back():
                raise Rejection("gate", f"{named} is no universal and no earlier gate", named)
        gate: cython.int = self.declare(name)
        self.inputs.add_clause(self.operands.data(), self.operands.size())
        for at in range(self.operands.size()):
            binary = cython.declare(cython.int[2], [gate ^ 1, self.operands[at]])
            self.duties.add_clause(binary, 2)
            self.operands[at] ^= 1
        self.operands.push_back(gate)
        self.duties.add_clause(self.operands.data(), self.operands.size())
        self.proof.use(GATE)

    @cython.cfunc
    def respond(self) -> cython.int:
        clause: cython.int
        if not self.responses:
            self.gates = ClauseSet(self.inputs)
            self.marks.resize(max(self.terms.size(), 2 * self.duties.names.size()))
        self.responses += 1
        self.read_lists()
        self.failures.clear()
        for clause in self.owned[0]:
            self.note_failure(clause)
        for literal in self.step.hints:
            self.demands.clear()
            for clause in self.owned[literal ^ 1]:
                self.demands.push_back(self.all_false(clause, literal ^ 1) ^ 1)
            self.set_term(literal, self.conjoin(cython.address(self.demands)))
            for clause in self.owned[literal]:
                if not self.guarded[clause]:
                    self.note_failure(clause)
        self.duties.add_clause(self.failures.data(), self.failures.size())
        self.proof.use(RESPONSE)

    @cython.cfunc
    def read_lists(self) -> cython.int:
        """Sets the constants, and leaves the second list as codes."""
        at: cython.size_t
        literal: cython.int
        for named in self.step.numbers:
            literal = self.claim(named)
            if self.responses > 1 and not self.is_innermost(literal) and self.terms[literal]:
                raise Rejection("response", f"{named} is not innermost, and so cannot vary", named)
            self.set_term(literal, _TRUE)
        same_order: cython.bint = self.order.size() == self.step.hints.size()
        self.order.resize(self.step.hints.size())
        for at in range(self.order.size()):
            named = self.step.hints[at]
            literal = self.step.hints[at] = self.claim(named)
            if not self.is_innermost(literal):
                raise Rejection("response", f"{named} is not innermost, and so cannot yield", named)
            same_order &= self.order[at] == literal >> 1
            self.order[at] = literal >> 1
        for at in range(1, self.answered.size()):
            if self.answered[at] != self.responses and not self.formula.universal[at]:
                named = self.formula.names[at]
                raise Rejection("response", f"variable {named} is given no value", named)
        if self.responses == 1 or not same_order:
            self.assign_owners()

    @cython.cfunc
    def claim(self, named: cython.int) -> cython.int:
        literal: cython.int = self.formula.code_of(named)
        if not literal or self.formula.universal[literal >> 1]:
            raise Rejection("response", f"{named} is no existential of the formula", named)
        if self.answered[literal >> 1] == self.responses:
            raise Rejection("response", f"the variable of {named} is given twice", named)
        self.answered[literal >> 1] = self.responses
        return literal

    @cython.cfunc
    def assign_owners(self) -> cython.int:
        """A clause without a variable of the second list goes to `owned[0]`."""
        formula: Formula = self.formula
        at: cython.size_t
        clause: cython.size_t
        ranks = cython.declare(vector[cython.int])
        ranks.resize(formula.names.size())
        for at in range(self.order.size()):
            ranks[self.order[at]] = at + 1
        self.owned.clear()
        self.owned.resize(self.terms.size())
        for clause in range(formula.tautology.size()):
            owner: cython.int = 0
            for at in range(formula.starts[clause], formula.starts[clause + 1]):
                if ranks[formula.literals[at] >> 1] > ranks[owner >> 1]:
                    owner = formula.literals[at]
            self.owned[owner].push_back(clause)
        self.guarded.resize(formula.tautology.size())
        for at in range(2, self.owned.size()):
            for own in self.owned[at]:
                self.guarded[own] = self.clashes_with_all(own, at)

    @cython.cfunc
    def clashes_with_all(self, clause: cython.int, owner: cython.int) -> cython.bint:
        formula: Formula = self.formula
        at: cython.size_t
        PyErr_CheckSignals()
        for at in range(formula.starts[clause], formula.starts[clause + 1]):
            self.marks[formula.literals[at]] = formula.literals[at] != owner
        clashes: cython.bint = True
        for partner in self.owned[owner ^ 1]:
            clashes = False
            for at in range(formula.starts[partner], formula.starts[partner + 1]):
                clashes |= self.marks[formula.literals[at] ^ 1]
            if not clashes:
                break
        for at in range(formula.starts[clause], formula.starts[clause + 1]):
            self.marks[formula.literals[at]] = False
        return clashes

    @cython.cfunc
    def note_failure(self, clause: cython.int) -> cython.int:
        failure: cython.int = self.all_false(clause, 0)
        if failure == _TRUE:
            raise Rejection("response", f"clause {clause + 1} is false whatever the universals are")
        if failure != _FALSE:
            self.failures.push_back(failure)

    @cython.cfunc
    def all_false(self, clause: cython.int, left_out: cython.int) -> cython.int:
        """The term which says that the clause's literals, but for one, are false."""
        at: cython.size_t
        self.operands.clear()
        for at in range(self.formula.starts[clause], self.formula.starts[clause + 1]):
            if self.formula.literals[at] != left_out:
                self.operands.push_back(self.terms[self.formula.literals[at] ^ 1])
                if self.operands.back() == _FALSE:
                    return _FALSE
        return self.conjoin(cython.address(self.operands))

    @cython.cfunc
    def conjoin(self, terms: cython.pointer[vector[cython.int]]) -> cython.int:
        kept: cython.size_t = 0
        false: cython.bint = False
        term: cython.int
        for term in terms[0]:
            false |= term == _FALSE or self.marks[term ^ 1]
            if term != _TRUE and not self.marks[term]:
                self.marks[term] = True
                terms[0][kept] = term
                kept += 1
        terms.resize(kept)
        for term in terms[0]:
            self.marks[term] = False
        if false:
            return _FALSE
        if kept < 2:
            return terms[0][0] if kept else _TRUE
        gate: cython.int = self.gates.find(terms)
        if gate < 0:
            named = " ".join([str(self.duties.literal_of(term)) for term in terms[0]])
            raise Rejection("response", f"no gate has the inputs {named}")
        return 2 * (self.first_gate + gate)

    @cython.cfunc
    def declare(self, name: cython.int) -> cython.int:
        self.inputs.bind(name, True)
        return 2 * self.duties.bind(name, True)

    @cython.cfunc
    def set_term(self, literal: cython.int, term: cython.int) -> cython.int:
        self.terms[literal] = term
        self.terms[literal ^ 1] = term ^ 1

    @cython.cfunc
    def is_innermost(self, literal: cython.int) -> cython.bint:
        return self.formula.levels[literal >> 1] > self.last_universal_level
