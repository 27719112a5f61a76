# cython: infer_types=True
"""AND gates with structural hashing: each set of operands has one gate, however often it is built.

A conjunction over several levels becomes a chain, with a gate for each level. So a gate has at most
one operand from further out, its first, and that sums up all that was played before.
"""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libc.string import memcmp
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.circuit.graph import (
    FALSE,
    INPUT,
    TRUE,
    Node,
    Slot,
    key_of,
    operands_of,
    size_of,
)

# The table's size is a power of two, so that a mask finds a slot.
FIRST_SLOTS = cython.declare(cython.size_t, 256)
SLOTS_PER_GATE = cython.declare(cython.size_t, 2)  # at least, which keeps linear probing short
MOST_NODES = cython.declare(cython.size_t, 2**30)  # or operands, so that a term is an int

# Rough costs.
TERM_TICKS = cython.declare(cython.int, 2)  # sorting and hashing one
LOOKUP_TICKS = cython.declare(cython.int, 6)


@cython.cclass
class Graph(Meter):
    def __init__(self, heartbeat: Callable[[], object]) -> None:
        self.heartbeat = heartbeat
        self.nodes.push_back(Node(0, 0, 0))
        self.table.resize(FIRST_SLOTS)


def add_input(g: Graph, level: cython.int) -> cython.int:
    g.nodes.push_back(Node(0, INPUT, level))
    return 2 * (g.nodes.size() - 1)


def conjoin(g: Graph, terms: cython.p_const_int, count: cython.size_t) -> cython.int:
    spend(g, TERM_TICKS * count)
    g.built.clear()
    g.keys.clear()
    for index in range(count):
        term: cython.int = terms[index]
        if term == FALSE:
            return FALSE
        if term != TRUE:
            g.keys.push_back(key_of(g, term))
    sort(g.keys.begin(), g.keys.end())
    g.keys.erase(unique(g.keys.begin(), g.keys.end()), g.keys.end())
    for index in range(1, g.keys.size()):
        if g.keys[index] == g.keys[index - 1] ^ 1:
            return FALSE
    g.group.clear()
    for index in range(g.keys.size()):
        level: cython.int = g.keys[index] >> 32
        g.group.push_back(g.keys[index] & 0x7FFFFFFF)
        if g.group.size() > 1 and (index + 1 == g.keys.size() or g.keys[index + 1] >> 32 != level):
            gate = gate_of(g, level)
            g.group[0] = gate
            g.group.resize(1)
    return TRUE if g.group.empty() else g.group[0]


def gate_of(g: Graph, level: cython.int) -> cython.int:
    """The gate whose operands are `group`."""
    g.ticks += LOOKUP_TICKS
    slot = slot_of(g, g.group.data(), g.group.size())
    gate: cython.int = g.table[slot].gate or 2 * g.nodes.size()
    g.built.push_back(gate)
    if g.table[slot].gate:
        return gate
    if max(g.nodes.size(), g.operands.size()) >= MOST_NODES:
        with cython.gil:
            raise MemoryError
    g.nodes.push_back(Node(g.operands.size(), g.group.size(), level))
    g.operands.insert(g.operands.end(), g.group.begin(), g.group.end())
    g.table[slot].gate = gate
    g.gate_count += 1
    if SLOTS_PER_GATE * g.gate_count > g.table.size():
        older = cython.declare(vector[Slot])
        older.resize(2 * g.table.size())
        older.swap(g.table)
        for entry in older:
            slot = entry.hash & (g.table.size() - 1)
            while entry.gate and g.table[slot].gate:
                slot = (slot + 1) & (g.table.size() - 1)
            if entry.gate:
                g.table[slot] = entry
    return gate


def slot_of(g: Graph, terms: cython.p_const_int, size: cython.int) -> cython.size_t:
    """The slot that holds the gate, or else the empty one where it belongs, with its hash."""
    key: uint64_t = 0
    for index in range(size):
        key = (key + terms[index]) * cython.cast(uint64_t, 0x5851F42D4C957F2D)
    slot: cython.size_t = (key >> 32) & (g.table.size() - 1)
    while gate := g.table[slot].gate:
        if (
            g.table[slot].hash == key >> 32
            and size_of(g, gate) == size
            and not memcmp(operands_of(g, gate), terms, 4 * size)
        ):
            break
        slot = (slot + 1) & (g.table.size() - 1)
    g.table[slot].hash = key >> 32
    return slot


def graph_words(g: Graph) -> int64_t:
    """An estimate of its memory, in words of four bytes."""
    return 3 * g.nodes.capacity() + g.operands.capacity() + 2 * g.table.size()
