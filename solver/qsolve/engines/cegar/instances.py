# cython: infer_types=True
"""The existential player's side: an opening must leave an answer to every move that beat another.

Each such move gives an *instance*: the clauses that it does not satisfy, less their universals, on
copies of the inner variables. One is added whenever an opening has lost, and rules out all openings
that lose to the same move.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.cegar.layers import Layers, clause_size, clause_start
from cython.cimports.qsolve.sat.solver import (
    Sat,
    add_premise,
    add_variable,
    charge,
    charge_and_beat,
    value_of,
)

PREMISE_TICKS = cython.declare(cython.int, 30)  # a rough cost of copying and tracing a clause


@cython.cclass
class Instances:
    def __init__(self, y: Layers, sat: Sat) -> None:
        self.layers = y
        self.sat = sat
        self.copies.resize(y.formula.names.size())
        self.originals.push_back(0)
        for variable in y.outer:
            self.copies[variable] = add_variable(sat)
            self.originals.push_back(variable)
        if not y.outer.empty():  # else it takes a move to falsify these, which is then the witness
            for clause in y.owned[0]:
                instantiate(self, y, clause)


def add_instance(x: Instances, y: Layers, move: cython.pointer[vector[cython.int]]) -> cython.int:
    x.moves.insert(x.moves.end(), move.begin(), move.end())
    for literal in move[0]:
        y.marks[literal] = True
    for variable in y.inner:
        x.copies[variable] = 0
    if y.outer.empty():
        for clause in y.owned[0]:
            instantiate(x, y, clause)
    for variable in y.inner:
        for literal in range(2 * variable, 2 * variable + 2):
            for clause in y.owned[literal]:
                instantiate(x, y, clause)
    for literal in move[0]:
        y.marks[literal] = False
    return 0


def newer_instances(x: Instances, sat: Sat) -> Instances:
    """The newer half of the instances, in a new SAT solver. The old one is let go of first."""
    x.sat = sat
    y = x.layers
    kept: Instances = Instances(y, sat)
    width = y.universals.size()
    count: cython.size_t = x.moves.size() // width if width else 0
    move = cython.declare(vector[cython.int])
    for index in range(count // 2, count):
        first = x.moves.data() + index * width
        move.assign(first, first + width)
        with cython.nogil:
            add_instance(kept, y, cython.address(move))
    return kept


def instantiate(x: Instances, y: Layers, clause: cython.int) -> cython.int:
    """Add the clause, unless a marked literal or a unit of the SAT solver satisfies it."""
    literals = clause_start(y, clause)
    charge_and_beat(x.sat, clause_size(y, clause))
    for index in range(clause_size(y, clause)):
        literal = literals[index]
        if y.marks[literal] or value_of(x.sat, 2 * x.copies[literal >> 1] + (literal & 1)) > 0:
            return 0
    x.draft.clear()
    for index in range(clause_size(y, clause)):
        variable = literals[index] >> 1
        if y.formula.universal[variable]:
            continue
        if not x.copies[variable]:
            x.copies[variable] = add_variable(x.sat)
            x.originals.push_back(variable)
        x.draft.push_back(2 * x.copies[variable] + (literals[index] & 1))
    x.sources.push_back(clause)
    charge(x.sat, PREMISE_TICKS)
    add_premise(x.sat, x.draft.data(), x.draft.size())
    return 0
