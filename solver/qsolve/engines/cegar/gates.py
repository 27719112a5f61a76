# cython: infer_types=True
"""AND gates in a SAT solver, which each new response needs to say when it fails.

Responses mostly differ in few places. So each set of inputs gets one gate, however many responses
need it: the SAT solver stays small, and its lemmas about one response hold for the next.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.string import memcmp
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.cegar.gates import FALSE, TRUE
from cython.cimports.qsolve.sat.solver import Sat, add_premise, add_variable, charge

# The table's size is a power of two, so that a mask finds a slot.
FIRST_SLOTS = cython.declare(cython.size_t, 256)  # few, since each opening starts a new table
SLOTS_PER_GATE = cython.declare(cython.size_t, 2)  # at least, which keeps linear probing short
TABLE_GROWTH = cython.declare(cython.size_t, 4)  # large, since growing hashes every gate again

# Rough costs.
TERM_TICKS = cython.declare(cython.int, 2)  # sorting and hashing one; a call costs as much again
GATE_TICKS = cython.declare(cython.int, 60)  # a new variable, and the gate's long clause
INPUT_TICKS = cython.declare(cython.int, 20)  # a binary clause


@cython.cclass
class Gates:
    def __init__(self, sat: Sat) -> None:
        self.sat = sat
        self.records.push_back(0)
        self.table.resize(FIRST_SLOTS)


def conjoin(g: Gates, terms: cython.pointer[vector[cython.int]]) -> cython.int:
    """The term for the conjunction. The vector is spoiled."""
    charge(g.sat, TERM_TICKS * (1 + terms.size()))
    sort(terms.begin(), terms.end())
    kept: cython.size_t = 0
    last: cython.int = TRUE
    for term in terms[0]:
        if term == last ^ 1:
            return FALSE
        if term != last:
            terms[0][kept] = last = term
            kept += 1
    if kept < 2:
        return last
    terms.resize(kept)
    slot = slot_of(g, terms.data(), kept)
    if g.table[slot]:
        return g.records[g.table[slot]]
    g.table[slot] = g.records.size()
    gate = define(g, terms)
    if SLOTS_PER_GATE * g.count > g.table.size():
        room = TABLE_GROWTH * g.table.size()
        g.table.clear()
        g.table.resize(room)
        offset: cython.size_t = 1
        while offset < g.records.size():
            g.table[slot_of(g, g.records.data() + offset + 2, g.records[offset + 1])] = offset
            offset += 2 + g.records[offset + 1]
    return gate


def define(g: Gates, inputs: cython.pointer[vector[cython.int]]) -> cython.int:
    gate: cython.int = 2 * add_variable(g.sat)
    g.count += 1
    charge(g.sat, GATE_TICKS + INPUT_TICKS * inputs.size())
    g.records.push_back(gate)
    g.records.push_back(inputs.size())
    g.records.insert(g.records.end(), inputs.begin(), inputs.end())
    binary = cython.declare(cython.int[2])
    for index in range(inputs.size()):
        binary[0], binary[1] = gate ^ 1, inputs[0][index]
        add_premise(g.sat, binary, 2)
        inputs[0][index] ^= 1
    inputs.push_back(gate)
    add_premise(g.sat, inputs.data(), inputs.size())
    return gate


def slot_of(g: Gates, inputs: cython.p_const_int, size: cython.int) -> cython.size_t:
    """The slot that holds the gate, or else the empty one where it belongs."""
    key: uint64_t = 0
    for index in range(size):
        key = (key + inputs[index]) * cython.cast(uint64_t, 0x5851F42D4C957F2D)
    slot: cython.size_t = (key >> 32) & (g.table.size() - 1)
    while g.table[slot]:
        record = g.records.data() + g.table[slot]
        if record[1] == size and not memcmp(record + 2, inputs, 4 * size):
            break
        slot = (slot + 1) & (g.table.size() - 1)
    return slot
