# cython: infer_types=True
"""Proves a formula true, by deriving its clauses from nothing, through the steps in reverse.

Each eliminated variable is *defined* as the function of the side that was joined, while no clause
holds it yet. That and the resolvents give the facts of both sides. The ledger turns all this round.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.bdd.circuit import clause_size, clause_start
from cython.cimports.qsolve.engines.bdd.derivation import (
    CHOOSE,
    CLAUSE,
    COFACTOR,
    JOIN,
    NO_FUNCTION,
    REDUCE,
    RESOLVE,
    Derivation,
    disjoin,
    edge_of,
)
from cython.cimports.qsolve.engines.bdd.lemmas import (
    Lemmas,
    derive,
    exclude,
    guard_edge,
    literal_edge,
)
from cython.cimports.qsolve.engines.bdd.nodes import FALSE, TRUE
from cython.cimports.qsolve.engines.ledger import Ledger


@cython.cfunc
@cython.exceptval(check=False)
def is_reduction(v: Derivation, index: cython.int) -> cython.bint:
    """Whether the step joins the two reduced cofactors of another."""
    return v.steps[index].kind == JOIN and v.steps[v.steps[index].first].kind == REDUCE


@cython.final
@cython.cclass
class Satisfaction:
    lemmas: Lemmas
    derivation: Derivation
    ledger: Ledger
    is_defined: vector[cython.char]  # by variable
    is_passed: vector[cython.char]  # by step: it lies in a run of reductions that is done
    converses: vector[cython.int]  # by literal: the clause in which its function implies it

    def __init__(self, derivation: Derivation, ledger: Ledger) -> None:
        self.lemmas = Lemmas(derivation, ledger)
        self.derivation = derivation
        self.ledger = ledger
        self.is_defined.resize(derivation.formula.names.size())
        self.is_passed.resize(derivation.steps.size())
        self.converses.resize(derivation.functions.size())

    def write(self) -> int:
        """Returns the number of steps. A gate's variable is in no diagram, so it can come late."""
        v, formula = self.derivation, self.derivation.formula
        if not formula.is_dqbf and formula.universal_level.back():
            self.ledger.declare(formula.universal_level.size())
        for unit in v.circuit.units:
            name: cython.int = formula.literal_of(unit)
            self.lemmas.unit_numbers[unit >> 1] = self.ledger.add(cython.address(name), 1, 0)
        for index in range(cython.cast(cython.int, v.steps.size()) - 1, 0, -1):
            if v.is_needed[index]:
                self.derive_premises(index)
        for index in range(1, cython.cast(cython.int, v.steps.size())):
            if v.is_needed[index] and v.steps[index].kind == CLAUSE:
                self.derive_clause(index)
        for clause in range(cython.cast(cython.int, self.ledger.numbers.size())):
            if v.circuit.is_satisfied[clause] and not formula.tautology[clause]:
                for literal in clause_start(formula, clause)[: clause_size(formula, clause)]:
                    if v.circuit.is_true[literal]:
                        self.ledger.cite(self.lemmas.unit_numbers[literal >> 1])
                self.ledger.forget_later(self.ledger.numbers[clause], 0, 0)
        return self.ledger.finish(0)

    @cython.cfunc
    def derive_premises(self, index: cython.int) -> cython.int:
        """From the fact of a step, those of the steps that it reads."""
        m, v, ledger = self.lemmas, self.derivation, self.ledger
        step, edge = v.steps[index], v.edges[index]
        if is_reduction(v, index):
            self.derive_unreduced(index)
        elif step.kind == JOIN:
            for side in (step.first, step.second):
                ledger.cite(m.facts[index])
                ledger.cite(exclude(m, edge, v.edges[side] ^ 1, TRUE))
                m.facts[side] = derive(m, guard_edge(m, side) ^ 1, v.edges[side], FALSE, FALSE, 0)
        elif step.kind == COFACTOR and not v.formula.universal[step.literal >> 1]:
            guard, whole = guard_edge(m, index), v.edges[step.first]
            is_last: cython.bint = not step.literal & 1
            ledger.cite(m.facts[step.first])  # the other case, if that is done
            ledger.cite(m.facts[index])
            ledger.cite(exclude(m, guard, edge, whole ^ 1))
            m.facts[step.first] = derive(m, FALSE if is_last else guard ^ 1, whole, FALSE, FALSE, 0)
        elif step.kind == RESOLVE:
            chosen = literal_edge(m, step.literal)
            first, second = v.edges[step.first], v.edges[step.second]
            if not self.is_defined[step.literal >> 1]:
                self.is_defined[step.literal >> 1] = True
                m.facts[step.first] = derive(m, chosen ^ 1, first, FALSE, FALSE, 0)
                self.converses[step.literal] = derive(m, chosen, first ^ 1, FALSE, FALSE, 0)
            ledger.cite(self.converses[step.literal])
            ledger.cite(m.facts[index])
            ledger.cite(exclude(m, edge, first ^ 1, second ^ 1))
            m.facts[step.second] = derive(m, chosen, second, FALSE, FALSE, 0)
        elif step.kind == CHOOSE:
            self.derive_cases(index)
        return 0

    @cython.cfunc
    def derive_cases(self, index: cython.int) -> cython.int:
        """The variable is defined as its choice."""
        m, v, ledger = self.lemmas, self.derivation, self.ledger
        step = v.steps[index]
        chosen, choice = literal_edge(m, step.literal), v.choices[step.literal >> 1]
        if not self.is_defined[step.literal >> 1]:
            self.is_defined[step.literal >> 1] = True
            for sign in range(2):
                number = derive(m, chosen ^ sign, choice ^ sign ^ 1, FALSE, FALSE, 0)
                self.converses[step.literal ^ sign] = number
        for sign in range(2):
            side = step.second if sign else step.first
            ledger.cite(self.converses[step.literal ^ sign ^ 1])
            ledger.cite(m.facts[index])
            ledger.cite(exclude(m, v.edges[index], choice ^ sign, v.edges[side] ^ 1))
            m.facts[side] = derive(m, chosen ^ sign ^ 1, v.edges[side], FALSE, FALSE, 0)
        return 0

    @cython.cfunc
    def derive_unreduced(self, index: cython.int) -> cython.int:
        """One lemma undoes a whole run of reductions, whose diagrams thus stay out of the proof."""
        m, v = self.lemmas, self.derivation
        if self.is_passed[index]:
            return 0
        whole = index
        while is_reduction(v, whole):
            self.is_passed[whole] = True
            whole = v.steps[v.steps[v.steps[whole].first].first].first
        self.ledger.cite(m.facts[index])
        self.ledger.cite(exclude(m, v.edges[index], v.edges[whole] ^ 1, TRUE))
        m.facts[whole] = derive(m, v.edges[whole], FALSE, FALSE, FALSE, 0)
        return 0

    @cython.cfunc
    def derive_clause(self, index: cython.int) -> cython.int:
        """If the clause is false, so is each literal's function, and then their disjunction."""
        m, v, ledger = self.lemmas, self.derivation, self.ledger
        step = v.steps[index]
        disjoin(v, step.first, step.literal)
        for at in range(v.literals.size()):
            literal = v.literals[at]
            if v.functions[literal] != NO_FUNCTION:
                ledger.cite(self.converse(literal))
            part = edge_of(v, literal)
            ledger.cite(exclude(m, v.partial[at] ^ 1, part ^ 1, v.partial[at + 1]))
        ledger.cite(m.facts[index])
        return ledger.forget_later(ledger.numbers[step.first], 0, 0)

    @cython.cfunc
    def converse(self, literal: cython.int) -> cython.int:
        """For a gate's literal that is not the chosen one, the two functions exclude each other."""
        m, v = self.lemmas, self.derivation
        if not self.converses[literal] and v.circuit.chosen[literal >> 1] != literal:
            base = self.ledger.hints.size()
            function = edge_of(v, literal)
            self.ledger.cite(m.facts[v.functions[literal ^ 1]])
            self.ledger.cite(exclude(m, function, edge_of(v, literal ^ 1), TRUE))
            edge = literal_edge(m, literal)
            self.converses[literal] = derive(m, edge, function ^ 1, FALSE, FALSE, base)
        return self.converses[literal]
