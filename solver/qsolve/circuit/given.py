# cython: infer_types=True
"""The definitions of a circuit file, which are read off its clauses; see formula.pxd."""

from collections.abc import Callable

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.definitions import (
    DEFINING,
    GIVEN,
    IGNORED,
    IMPLIED,
    Definition,
    Definitions,
    clause_size,
    clause_start,
)

DEEPEST_CONSTANT = cython.declare(cython.int, 16)  # gates below the output; its proof cites each


def given_definitions(formula: Formula, heartbeat: Callable[[], object]) -> Definitions:
    d: Definitions = Definitions(formula, GIVEN, heartbeat)
    with cython.nogil:
        take_constants(d)
        take_gates(d)
    return d


def take_constants(d: Definitions) -> cython.int:
    """An existential input is forced if a chain of binary clauses leads to it from the output."""
    last: cython.int = d.roles.size() - 1
    reasons = cython.declare(vector[cython.int])  # by literal: the chain's last clause
    depths = cython.declare(vector[cython.int])  # and its length, or 0
    is_gate = cython.declare(vector[cython.char])
    reasons.resize(2 * d.placed.size(), last)
    depths.resize(2 * d.placed.size())
    is_gate.resize(d.placed.size())
    depths[clause_start(d.formula, last)[0]] = 1
    for clause in range(last - 1, -1, -1):
        literals = clause_start(d.formula, clause)
        is_gate[literals[0] >> 1] = True
        depth = depths[literals[0] ^ 1]
        if clause_size(d.formula, clause) == 2 and 0 < depth <= DEEPEST_CONSTANT:
            reasons[literals[1]], depths[literals[1]] = clause, depth + 1
    for literal in range(2, depths.size()):
        variable = literal >> 1
        if depths[literal] and not (
            is_gate[variable] or d.placed[variable] or d.formula.universal[variable]
        ):
            start: cython.int = d.members.size()
            d.members.push_back(reasons[literal])
            while d.members.back() != last:
                d.members.push_back(reasons[clause_start(d.formula, d.members.back())[0] ^ 1])
            d.found.push_back(Definition(literal, start, start, d.members.size(), True))
            d.placed[variable] = True
    return spend(d, 2 * last)


def take_gates(d: Definitions) -> cython.int:
    """A gate that is used with both signs is forced. The side with more clauses defines it."""
    last: cython.int = d.roles.size() - 1
    is_used = cython.declare(vector[cython.char])  # by literal
    is_used.resize(2 * d.placed.size())
    for clause in range(last + 1):
        first: cython.int = clause < last
        for index in range(first, clause_size(d.formula, clause)):
            is_used[clause_start(d.formula, clause)[index]] = True
    sides = cython.declare(vector[vector[cython.int]])  # by the sign of the literal that they bind
    sides.resize(2)
    for clause in range(last):
        bound: cython.int = clause_start(d.formula, clause)[0] ^ 1
        d.roles[clause] = IGNORED
        if not d.formula.tautology[clause]:
            sides[bound & 1].push_back(clause)
        if clause + 1 < last and clause_start(d.formula, clause + 1)[0] >> 1 == bound >> 1:
            continue
        is_forced: cython.bint = is_used[bound ^ 1]
        if is_forced:
            bound = bound | 1 if sides[1].size() > sides[0].size() else bound & ~1
        start: cython.int = d.members.size()
        for side in range(2):
            for member in sides[bound & 1 ^ side]:
                d.roles[member] = IMPLIED if side else DEFINING
                d.owners[member] = d.found.size()
                d.members.push_back(member)
        middle: cython.int = start + sides[bound & 1].size()
        d.found.push_back(Definition(bound, start, middle, d.members.size(), is_forced))
        d.placed[bound >> 1] = True
        sides[0].clear()
        sides[1].clear()
    for variable in range(1, d.placed.size()):  # which are in the prefix's order
        if (is_used[2 * variable] or is_used[2 * variable + 1]) and not d.placed[variable]:
            d.inputs.push_back(variable)
    return spend(d, 2 * d.formula.literals.size())
