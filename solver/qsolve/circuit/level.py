# cython: infer_types=True
"""A SAT solver on the graph, which knows some clauses and the gates below them, from one level on.

A node further out is just a variable to it, whose value is assumed. So what it blames for a loss is
a clause about such nodes, the *frontier*. A gate gets only the clauses of the directions that are
wanted, since the others would slow propagation down.
"""

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.graph import INPUT, Graph, level_of, operands_of, size_of
from cython.cimports.qsolve.circuit.level import ENTRY, GATE_CLAUSE, OUTPUT
from cython.cimports.qsolve.proof.tracer import derive
from cython.cimports.qsolve.sat.solver import (
    Sat,
    add_clause,
    add_variable,
    charge,
    suggest_phase,
    tracer_of,
)

FIRST_SLOTS = cython.declare(cython.size_t, 16)  # a power of two
VARIABLE_TICKS = cython.declare(cython.int, 60)  # rough costs of a new one, and of a clause
CLAUSE_TICKS = cython.declare(cython.int, 20)


@cython.cclass
class Level:
    def __init__(self, graph: Graph, level: int, sat: Sat, seed: int) -> None:
        self.seed = seed
        self.graph = graph
        self.level = level
        self.sat = sat
        self.tracer = tracer_of(sat)
        self.terms.push_back(0)
        self.table.resize(FIRST_SLOTS)


def require_one(v: Level, terms: cython.pointer[vector[cython.int]], step: int64_t) -> cython.int:
    for term in terms[0]:
        want(v, v.graph, term)
    encode_pending(v)
    v.draft.clear()
    for term in terms[0]:
        v.draft.push_back(want(v, v.graph, term))
    note = cython.declare(cython.int[2], [ENTRY if step else OUTPUT, v.level])
    entry = derive(v.tracer, note, 2, cython.address(step), step != 0)
    return add_clause(v.sat, v.draft.data(), v.draft.size(), entry)


def literal_for(v: Level, term: cython.int) -> cython.int:
    literal = want(v, v.graph, term)
    encode_pending(v)
    return literal


def encode_pending(v: Level) -> cython.int:
    while not v.pending.empty():
        literal = v.pending.back()
        v.pending.pop_back()
        encode(v, v.graph, literal)
    return 0


def encode(v: Level, g: Graph, literal: cython.int) -> cython.int:
    """Add the gate's clauses that hold the literal's negation."""
    gate = v.terms[literal >> 1]
    size = size_of(g, gate)
    note = cython.declare(cython.int[4], [GATE_CLAUSE, v.level, gate, 0])
    v.draft.clear()
    v.draft.push_back(literal ^ 1)
    for index in range(size):
        v.draft.push_back(want(v, g, operands_of(g, gate)[index] ^ (literal & 1)))
        if not literal & 1 or index + 1 == size:
            note[3] = index + (literal & 1)
            step = derive(v.tracer, note, 4, cython.NULL, 0)
            add_clause(v.sat, v.draft.data(), v.draft.size(), step)
            charge(v.sat, CLAUSE_TICKS)
            v.draft.resize(1)
    return 0


def want(v: Level, g: Graph, term: cython.int) -> cython.int:
    """The term's literal, for use in a clause."""
    count = v.terms.size()
    literal: cython.int = 2 * variable_of(v, g, term & ~1) + (term & 1)
    if v.terms.size() > count:
        is_free: cython.bint = level_of(g, term) >= v.level and size_of(g, term) == INPUT
        coin: cython.int = scramble(scramble(v.seed) * term) >> 63
        suggest_phase(v.sat, literal ^ 1 ^ (coin if is_free else 0))
    if not v.wanted[literal] and level_of(g, term) >= v.level and size_of(g, term) != INPUT:
        v.pending.push_back(literal)
    v.wanted[literal] = True
    return literal


def variable_of(v: Level, g: Graph, positive: cython.int) -> cython.int:
    slot = slot_of(v, positive)
    if v.table[slot]:
        return v.table[slot]
    variable = v.table[slot] = add_variable(v.sat)
    v.terms.push_back(positive)
    v.wanted.resize(2 * v.terms.size())
    charge(v.sat, VARIABLE_TICKS)
    if level_of(g, positive) < v.level:
        v.frontier.push_back(variable)
    elif size_of(g, positive) == INPUT:
        v.inputs.push_back(variable)
    if 2 * v.terms.size() > v.table.size():
        room = 2 * v.table.size()
        v.table.clear()
        v.table.resize(room)
        for older in range(1, variable + 1):
            v.table[slot_of(v, v.terms[older])] = older
    return variable


def slot_of(v: Level, positive: cython.int) -> cython.size_t:
    """The slot that holds the node's variable, or else the empty one where it belongs."""
    slot: cython.size_t = (scramble(positive) >> 32) & (v.table.size() - 1)
    while v.table[slot] and v.terms[v.table[slot]] != positive:
        slot = (slot + 1) & (v.table.size() - 1)
    return slot


def scramble(number: uint64_t) -> uint64_t:
    return number * cython.cast(uint64_t, 0x5851F42D4C957F2D)
