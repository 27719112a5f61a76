# cython: infer_types=True
"""A function for each existential, as AND gates in a SAT solver that looks for a move to beat them.

A gate of the formula follows its definition. Any other existential obeys the clauses that are known
to force it, and else takes its default, except at some listed moves. The lists grow at their tails,
so no clause is ever taken back, and the solver keeps its lemmas.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.circuit.definitions import (
    CONSTRAINT,
    Definitions,
    clause_size,
    clause_start,
)
from cython.cimports.qsolve.engines.instantiation.candidate import Gate
from cython.cimports.qsolve.sat.solver import Sat, add_premise, add_variable, charge_and_beat

OPERAND_TICKS = cython.declare(cython.int, 20)


@cython.cclass
class Candidate:
    def __init__(self, definitions: Definitions, sat: Sat) -> None:
        formula: Formula = definitions.formula
        self.sat = sat
        self.formula = formula
        self.functions.resize(formula.names.size())
        self.gates.push_back(Gate(0, 0, 0, 0, 0))
        with cython.nogil:
            build(self, definitions)


def build(c: Candidate, d: Definitions) -> cython.int:
    for variable in range(1, c.formula.names.size()):
        new_literal(c, variable)
    for variable in d.inputs:
        if not c.formula.universal[variable]:
            add_input(c, variable)
    parts = cython.declare(vector[cython.int])
    for definition in d.found:
        parts.clear()
        for at in range(definition.start, definition.middle):
            parts.push_back(disjunction(c, d.members[at], definition.literal ^ 1))
        c.draft.swap(parts)
        define(c, definition.literal)
    parts.clear()
    for clause in range(d.roles.size()):
        if d.roles[clause] == CONSTRAINT:
            parts.push_back(disjunction(c, clause, 0))
    c.draft.swap(parts)
    c.output = conjunction(c, 0)
    return 0


def add_forcing(
    c: Candidate, literal: cython.int, clause: cython.pointer[vector[cython.int]]
) -> cython.int:
    for other in clause[0]:
        if other != literal:
            c.draft.push_back(other ^ 1)
    tail = cython.address(c.functions[literal >> 1].forcing[literal & 1])
    return extend(c, tail, literal >> 1)


def add_exception(
    c: Candidate, variable: cython.int, cube: cython.pointer[vector[cython.int]]
) -> cython.int:
    switch = new_literal(c, variable)
    c.draft.assign(cube.begin(), cube.end())
    c.draft.push_back(switch)
    extend(c, cython.address(c.functions[variable].exceptions), variable)
    return switch


def list_constants(c: Candidate, assumptions: cython.pointer[vector[cython.int]]) -> cython.int:
    for variable in c.inputs:
        function = c.functions[variable]
        assumptions.push_back(function.forcing[0] ^ 1)
        assumptions.push_back(function.forcing[1] ^ 1)
        assumptions.push_back(function.exceptions ^ 1)
        assumptions.push_back(function.usual)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_input(c: Candidate, variable: cython.int) -> cython.int:
    c.inputs.push_back(variable)
    f = cython.address(c.functions[variable])
    f.forcing[0], f.forcing[1] = new_literal(c, variable), new_literal(c, variable)
    f.exceptions, f.usual = new_literal(c, variable), new_literal(c, variable)
    kept = both(c, f.usual, f.exceptions ^ 1, variable)
    flipped = both(c, f.usual ^ 1, f.exceptions, variable)
    unforced = both(c, kept ^ 1, flipped ^ 1, variable) ^ 1
    allowed = both(c, f.forcing[1] ^ 1, unforced, variable)
    c.draft.push_back(f.forcing[0] ^ 1)
    c.draft.push_back(allowed ^ 1)
    return define(c, 2 * variable + 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def extend(c: Candidate, tail: cython.p_int, owner: cython.int) -> cython.int:
    """The old tail becomes the disjunction of the draft's conjunction and a new tail."""
    condition, old = conjunction(c, owner), tail[0]
    tail[0] = new_literal(c, owner)
    c.draft.push_back(condition ^ 1)
    c.draft.push_back(tail[0] ^ 1)
    return define(c, old ^ 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def disjunction(c: Candidate, clause: cython.int, left_out: cython.int) -> cython.int:
    for literal in clause_start(c.formula, clause)[: clause_size(c.formula, clause)]:
        if literal != left_out:
            c.draft.push_back(literal ^ 1)
    return conjunction(c, left_out >> 1) ^ 1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def both(c: Candidate, first: cython.int, second: cython.int, owner: cython.int) -> cython.int:
    c.draft.push_back(first)
    c.draft.push_back(second)
    return conjunction(c, owner)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def conjunction(c: Candidate, owner: cython.int) -> cython.int:
    """A literal for the draft, which is left empty."""
    if c.draft.size() == 1:
        literal = c.draft.back()
        c.draft.clear()
    else:
        literal = new_literal(c, owner)
        define(c, literal)
    return literal


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def new_literal(c: Candidate, owner: cython.int) -> cython.int:
    c.gates.push_back(Gate(0, 0, 0, 0, owner))
    c.marks.resize(2 * c.gates.size())
    return 2 * add_variable(c.sat)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def define(c: Candidate, output: cython.int) -> cython.int:
    """As the draft's conjunction. With contrary operands there is no long clause, but a step 0."""
    start: cython.int = c.operands.size()
    is_false: cython.bint = False
    for operand in c.draft:
        is_false |= c.marks[operand ^ 1]
        if not c.marks[operand]:
            c.marks[operand] = True
            c.operands.push_back(operand)
    size: cython.int = c.operands.size() - start
    c.gates[output >> 1] = Gate(output, start, size, c.premises.size(), c.gates[output >> 1].owner)
    c.draft.clear()
    c.draft.push_back(output)
    pair = cython.declare(cython.int[2], [output ^ 1, 0])
    for at in range(start, start + size):
        pair[1] = c.operands[at]
        c.marks[pair[1]] = False
        c.premises.push_back(add_premise(c.sat, pair, 2))
        c.draft.push_back(pair[1] ^ 1)
    c.premises.push_back(0)
    if not is_false:
        c.premises[c.premises.size() - 1] = add_premise(c.sat, c.draft.data(), c.draft.size())
    c.draft.clear()
    return charge_and_beat(c.sat, OPERAND_TICKS * (size + 1))
