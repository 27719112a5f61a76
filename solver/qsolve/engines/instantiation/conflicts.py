# cython: infer_types=True
"""Turns a move that beats the candidate into a short lemma of the matrix."""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.circuit.definitions import clause_size, clause_start
from cython.cimports.qsolve.circuit.views import Views, sees
from cython.cimports.qsolve.proof.tracer import derive
from cython.cimports.qsolve.sat.solver import (
    UNSATISFIABLE,
    Sat,
    add_clause,
    add_variable,
    blamed_clause,
    blamed_step,
    charge,
    solve,
    ticks_of,
    tracer_of,
)

TRIAL_CONFLICTS = cython.declare(int64_t, 20)  # for showing that one literal can go


@cython.cclass
class Conflicts:
    def __init__(self, views: Views, sat: Sat) -> None:
        formula: Formula = views.formula
        self.sat = sat
        self.formula = formula
        self.views = views
        self.reductions = {}
        self.is_blamed.resize(formula.names.size())
        for _ in range(1, formula.names.size()):
            add_variable(sat)
        for clause in range(formula.tautology.size()):
            if not formula.tautology[clause]:
                add_clause(
                    sat, clause_start(formula, clause), clause_size(formula, clause), clause + 1
                )

    def explain(self, ticks: int64_t) -> cython.int:
        """Existentials go first, since with fewer it is likelier that one sees the others."""
        seer: cython.int
        self.patience = ticks_of(self.sat) + ticks
        with cython.nogil:
            take_lemma(self)
            shorten(self, 0)
            seer = seer_of(self)
            if seer:
                shorten(self, seer >> 1)
        return seer_of(self)

    def reduce(self, literal: cython.int) -> cython.int:
        self.trial.clear()
        for other in self.lemma:
            if literal and sees(self.views, literal >> 1, other >> 1):
                self.trial.push_back(other)
        tracer = tracer_of(self.sat)
        step = derive(tracer, self.trial.data(), self.trial.size(), cython.address(self.step), 1)
        if tracer.recording:
            self.reductions[step] = list(self.lemma)
        for other in self.lemma:
            self.is_blamed[other >> 1] = False
        self.lemma.swap(self.trial)
        self.step = step
        return add_clause(self.sat, self.lemma.data(), self.lemma.size(), step) if literal else 0


def take_lemma(c: Conflicts) -> cython.int:
    for literal in c.lemma:
        c.is_blamed[literal >> 1] = False
    c.lemma.assign(blamed_clause(c.sat).begin(), blamed_clause(c.sat).end())
    c.step = blamed_step(c.sat)
    for literal in c.lemma:
        c.is_blamed[literal >> 1] = True
    return 0


def shorten(c: Conflicts, seer: cython.int) -> cython.int:
    """Try to do without each universal that the seer sees, or with no seer, each existential.

    The other universals stay assumed, since they cost nothing.
    """
    for at in range(c.assumptions.size(), 0, -1):
        variable = c.assumptions[at - 1] >> 1
        if c.formula.universal[variable] != (seer != 0) or not c.is_blamed[variable]:
            continue
        if ticks_of(c.sat) > c.patience or (seer and not sees(c.views, seer, variable)):
            continue
        c.trial.clear()
        for literal in c.assumptions:
            other = literal >> 1
            is_free: cython.bint = c.formula.universal[other]
            is_free &= not seer or not sees(c.views, seer, other)
            if is_free or (c.is_blamed[other] and other != variable):
                c.trial.push_back(literal)
        charge(c.sat, c.assumptions.size())
        ticks = c.patience - ticks_of(c.sat)
        if solve(c.sat, c.trial.data(), c.trial.size(), ticks, TRIAL_CONFLICTS) == UNSATISFIABLE:
            take_lemma(c)
    return 0


def seer_of(c: Conflicts) -> cython.int:
    last: cython.int = 0
    for at in range(c.assumptions.size(), 0, -1):
        literal = c.assumptions[at - 1]
        if c.is_blamed[literal >> 1] and not c.formula.universal[literal >> 1]:
            if not last:
                last = literal ^ 1
            elif not sees(c.views, last >> 1, literal >> 1):
                return 0
    return last
