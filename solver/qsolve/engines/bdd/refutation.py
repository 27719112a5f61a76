# cython: infer_types=True
"""Proves a formula false, by deriving the fact of each needed step from those before it.

A node's variable stands just behind the innermost variable that it depends on. To reduce one
universal at a time, their blocks are first split in the order in which the search reduced them.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.bdd.circuit import clause_size, clause_start
from cython.cimports.qsolve.engines.bdd.derivation import (
    CLAUSE,
    COFACTOR,
    JOIN,
    NO_FUNCTION,
    REDUCE,
    disjoin,
    edge_of,
)
from cython.cimports.qsolve.engines.bdd.elimination import Elimination
from cython.cimports.qsolve.engines.bdd.lemmas import Lemmas, derive, exclude, guard_edge
from cython.cimports.qsolve.engines.bdd.nodes import FALSE, TRUE
from cython.cimports.qsolve.engines.ledger import Ledger


def write_refutation(elimination: Elimination, ledger: Ledger) -> int:
    """Returns the number of steps."""
    m: Lemmas = Lemmas(elimination.derivation, ledger)
    if m.formula.is_dqbf:
        define_points(m)
    else:
        split_blocks(m, elimination)
    for unit in m.derivation.circuit.units:
        name: cython.int = m.formula.literal_of(unit)
        cite_clause(m, m.derivation.circuit.reasons[unit >> 1])
        m.unit_numbers[unit >> 1] = ledger.add(cython.address(name), 1, 0)
    for index in range(1, m.derivation.false_step + 1):
        if m.derivation.is_needed[index] and m.derivation.edges[index] != TRUE:
            m.facts[index] = derive_fact(m, index)
    return ledger.finish(m.facts[m.derivation.false_step])


@cython.cfunc
def define_points(m: Lemmas) -> cython.int:
    """Each has added two clauses to the formula. The first holds it, its original and its cube."""
    formula, cube = m.formula, cython.declare(vector[cython.int])
    for clause in range(m.ledger.numbers.size(), formula.tautology.size(), 2):
        literals = clause_start(formula, clause)
        cube.clear()
        for at in range(2, clause_size(formula, clause)):
            cube.push_back(-formula.literal_of(literals[at]))
        original = -formula.literal_of(literals[1])
        m.ledger.define_copy(formula.literal_of(literals[0]), original, cython.address(cube))
        m.ledger.numbers.push_back(m.ledger.last_number - 1)
        m.ledger.numbers.push_back(m.ledger.last_number)
    return 0


@cython.cfunc
def split_blocks(m: Lemmas, elimination: Elimination) -> cython.int:
    formula, v = m.formula, m.derivation
    reduced: list[set[int]] = [set() for _ in range(formula.universal_level.size())]
    for index in range(v.steps.size()):
        if v.is_needed[index] and v.steps[index].kind == REDUCE:
            variable = v.steps[v.steps[index].first].literal >> 1
            reduced[formula.levels[variable]].add(variable)
    ranks: list[int] = elimination.universal_ranks
    shifts = cython.declare(vector[cython.int])  # by level: how far the splits before it move it
    shifts.push_back(0)
    for block in reduced:
        shifts.push_back(shifts.back() + 2 * len(block))
    for variable in range(1, m.levels.size()):
        m.levels[variable] += shifts[formula.levels[variable]]
    for block in filter(None, reduced):
        members = sorted(block, key=ranks.__getitem__, reverse=True)
        m.ledger.writer.write_rewrite("j", [formula.names[member] for member in members])
        m.ledger.written += 1
        for place, member in enumerate(members, 1):
            m.levels[member] += 2 * place
    last: cython.int = formula.universal_level.size() - 1 + shifts.back()
    if formula.universal_level.back():
        m.ledger.declare(last + 1)
    return 0


@cython.cfunc
@cython.exceptval(-1, check=False)
def derive_fact(m: Lemmas, index: cython.int) -> cython.int:
    v, ledger = m.derivation, m.ledger
    step, edge = v.steps[index], v.edges[index]
    if step.kind == REDUCE:
        literal = m.formula.literal_of(v.steps[step.first].literal ^ 1)
        ledger.write(ord("u"), m.facts[step.first], literal)
        return m.facts[step.first]
    if step.kind == CLAUSE:
        cite_disjunction(m, step.first, step.literal)
    elif step.kind == JOIN:
        ledger.cite(m.facts[step.first])
        ledger.cite(m.facts[step.second])
        ledger.cite(exclude(m, v.edges[step.first], v.edges[step.second], edge ^ 1))
    elif step.kind == COFACTOR:
        ledger.cite(m.facts[step.first])
        ledger.cite(exclude(m, v.edges[step.first], guard_edge(m, index), edge ^ 1))
    else:
        for side in (step.first, step.second):
            ledger.cite(exclude(m, v.edges[side], edge ^ 1, TRUE))
            ledger.cite(m.facts[side])
    return derive(m, guard_edge(m, index) ^ 1, edge, FALSE, FALSE, 0)


@cython.cfunc
@cython.exceptval(-1, check=False)
def cite_disjunction(m: Lemmas, clause: cython.int, guard: cython.int) -> cython.int:
    """If the disjunction is false, so is each part of it, and then each literal of the clause."""
    v = m.derivation
    disjoin(v, clause, guard)
    for at in range(v.literals.size(), 0, -1):
        literal = v.literals[at - 1]
        m.ledger.cite(exclude(m, v.partial[at - 1], v.partial[at] ^ 1, TRUE))
        m.ledger.cite(exclude(m, edge_of(v, literal), v.partial[at] ^ 1, TRUE))
        if v.functions[literal] != NO_FUNCTION:
            m.ledger.cite(m.facts[v.functions[literal]])
    return cite_clause(m, clause)


@cython.cfunc
@cython.exceptval(-1, check=False)
def cite_clause(m: Lemmas, clause: cython.int) -> cython.int:
    """A clause of the formula, after the units that make some of its literals false."""
    for literal in clause_start(m.formula, clause)[: clause_size(m.formula, clause)]:
        m.ledger.cite(m.unit_numbers[literal >> 1])
    return m.ledger.cite(m.ledger.numbers[clause])
