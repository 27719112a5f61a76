# cython: infer_types=True
"""Finds the units and the gates of a formula, once, before any diagram is built.

A gate needs no variable in the diagrams: its function takes its place. That is far cheaper than
eliminating it like any other variable. Variables become *known* from the outermost block inwards,
and a clause is *ready* for its last unknown variable. That one is a gate if its ready clauses never
allow both of its values, or if they are all the clauses that one of its literals has.
"""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.circuit.views import Views, sees_clause
from cython.cimports.qsolve.engines.bdd.circuit import clause_size, clause_start

# A gate with more literals on one side stays a variable, so that its clauses stay apart.
WIDEST = cython.declare(cython.int, 24)
FUEL = cython.declare(cython.int, 500)  # tries in one test; a gate of a few inputs needs dozens
LITERAL_TICKS = cython.declare(cython.int, 4)


@cython.cclass
class Circuit(Meter):
    def __init__(self, formula: Formula, heartbeat: Callable[[], object]) -> None:
        self.formula = formula
        self.views = Views(formula)
        self.heartbeat = heartbeat
        variables, clauses = formula.names.size(), formula.tautology.size()
        self.reasons.resize(variables)
        self.chosen.resize(variables)
        self.is_known.resize(variables)
        self.is_true.resize(2 * variables)
        self.is_assumed.resize(2 * variables)
        self.owned.resize(2 * variables)
        self.occurrences.resize(2 * variables)
        self.unready.resize(2 * variables)
        self.widths.resize(2 * variables)
        self.is_satisfied.assign(formula.tautology.begin(), formula.tautology.end())
        self.is_owned.resize(clauses)
        self.unknowns.resize(clauses)


def find_gates(c: Circuit) -> cython.int:
    propagate(c)
    for clause in range(cython.cast(cython.int, c.unknowns.size())):
        if not c.is_satisfied[clause]:
            for literal in clause_start(c.formula, clause)[: clause_size(c.formula, clause)]:
                c.unready[literal] += 1
            if c.unknowns[clause] == 1:
                make_ready(c, clause)
    prefix = cython.declare(vector[int64_t])  # the level above the variable
    for variable in range(1, c.formula.names.size()):
        prefix.push_back(cython.cast(int64_t, c.views.levels[variable]) << 32 | variable)
    sort(prefix.begin(), prefix.end())
    end: cython.size_t = 0
    for at in range(prefix.size()):
        while end < prefix.size() and prefix[end] >> 32 == prefix[at] >> 32:
            c.candidates.push_back(cython.cast(cython.int, prefix[end]))
            end += 1
        while not c.candidates.empty():
            candidate = c.candidates.back()
            c.candidates.pop_back()
            if c.views.levels[candidate] == prefix[at] >> 32 and not c.formula.universal[candidate]:
                try_gate(c, candidate)
        know(
            c, cython.cast(cython.int, prefix[at])
        )  # no gate is left, so the next variable is an input
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def propagate(c: Circuit) -> cython.int:
    """A clause that this makes false stays a constraint, and is the first to be evaluated."""
    short = cython.declare(vector[cython.int])
    for clause in range(cython.cast(cython.int, c.unknowns.size())):
        c.unknowns[clause] = clause_size(c.formula, clause)
        spend(c, LITERAL_TICKS * c.unknowns[clause])
        for literal in clause_start(c.formula, clause)[: c.unknowns[clause]]:
            c.occurrences[literal].push_back(clause)
        if c.unknowns[clause] == 1:
            short.push_back(clause)
    while not short.empty():
        reason = short.back()
        short.pop_back()
        unit = unknown_literal(c, reason)
        if c.is_satisfied[reason] or not unit or c.formula.universal[unit >> 1]:
            continue
        c.units.push_back(unit)
        c.reasons[unit >> 1] = reason
        c.is_true[unit] = c.is_known[unit >> 1] = True
        for clause in c.occurrences[unit]:
            c.is_satisfied[clause] = True
        for clause in c.occurrences[unit ^ 1]:
            c.unknowns[clause] -= 1
            if c.unknowns[clause] == 1:
                short.push_back(clause)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def unknown_literal(c: Circuit, clause: cython.int) -> cython.int:
    for literal in clause_start(c.formula, clause)[: clause_size(c.formula, clause)]:
        if not c.is_known[literal >> 1]:
            return literal
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def know(c: Circuit, variable: cython.int) -> cython.int:
    if c.is_known[variable]:
        return 0
    c.is_known[variable] = True
    for literal in range(2 * variable, 2 * variable + 2):
        spend(c, LITERAL_TICKS * c.occurrences[literal].size())
        if not c.chosen[variable]:
            c.owned[literal].clear()
        for clause in c.owned[literal]:
            c.is_owned[clause] = True
        for clause in c.occurrences[literal]:
            c.unknowns[clause] -= 1
            if c.unknowns[clause] == 1 and not c.is_satisfied[clause]:
                make_ready(c, clause)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def make_ready(c: Circuit, clause: cython.int) -> cython.int:
    """Until a variable is known, its literals own their ready clauses."""
    literal = unknown_literal(c, clause)
    if not sees_clause(c.views, literal >> 1, clause):
        return 0
    c.owned[literal].push_back(clause)
    c.unready[literal] -= 1
    c.widths[literal] += clause_size(c.formula, clause) - 1
    c.candidates.push_back(literal >> 1)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def try_gate(c: Circuit, variable: cython.int) -> cython.int:
    if c.is_known[variable]:
        return 0
    positive, negative = 2 * variable, 2 * variable + 1
    c.fuel = FUEL
    if max(c.widths[positive], c.widths[negative]) <= WIDEST and not can_satisfy(c, positive, 0):
        c.chosen[variable] = positive
    elif c.unready[positive] and c.unready[negative]:
        return spend(c, LITERAL_TICKS * (1 + FUEL - c.fuel))
    else:
        complete = negative if c.unready[positive] else positive
        if not c.unready[negative] and c.widths[negative] < c.widths[complete]:
            complete = negative
        if c.widths[complete] <= WIDEST:
            c.chosen[variable] = complete ^ 1
            c.owned[complete ^ 1].clear()
    if c.chosen[variable]:
        c.gates.push_back(variable)
    spend(c, LITERAL_TICKS * (1 + FUEL - c.fuel))
    return know(c, variable)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def can_satisfy(c: Circuit, owner: cython.int, at: cython.size_t) -> cython.bint:
    """Whether the variable's ready clauses, from this one on, may all hold without it.

    Its positive literal's clauses come first. When the fuel runs out, the answer is yes.
    """
    c.fuel -= 1
    if c.fuel <= 0:
        return True
    if at == c.owned[owner].size():
        return owner & 1 or can_satisfy(c, owner + 1, 0)
    start = clause_start(c.formula, c.owned[owner][at])
    size = clause_size(c.formula, c.owned[owner][at])
    for literal in start[:size]:
        if c.is_assumed[literal]:
            return can_satisfy(c, owner, at + 1)
    for literal in start[:size]:
        if literal != owner and not c.is_assumed[literal ^ 1] and not c.is_true[literal ^ 1]:
            c.is_assumed[literal] = True
            found = can_satisfy(c, owner, at + 1)
            c.is_assumed[literal] = False
            if found:
                return True
    return False
