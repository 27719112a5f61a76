# cython: infer_types=True
"""Finds inputs that their player wants to equal some other term, under some condition.

An encoder writes "if A, then x equals f, and B(x)". The clauses do not define x, since it is free
where A fails. But a move that plays f for x answers far more than one that plays a constant. Any
function is a legal move, so a tie is only a guess and needs no proof.

A tie shows as two gates that differ just in the signs of x and f, and that the player wants false.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.graph import (
    INPUT,
    Graph,
    level_of,
    operands_of,
    size_of,
    slot_of,
)

WIDEST_GATE = cython.declare(cython.int, 4)  # x, f, and a condition; all pairs are tried


@cython.cclass
class Ties:
    """It has none unless it `is_wanted`."""

    def __init__(self, graph: Graph, output: int, is_wanted: bool) -> None:
        self.graph = graph
        self.partners.resize(graph.nodes.size())
        self.is_tied.resize(graph.nodes.size())
        if is_wanted:
            find_wishes(self, output)
            find_partners(self, graph)
            break_cycles(self, graph)


def find_wishes(t: Ties, output: cython.int) -> cython.int:
    t.wanted.resize(2 * t.graph.nodes.size())
    t.wanted[output] = True
    for term in range(cython.cast(cython.int, t.wanted.size()) - 1, 1, -1):
        for index in range(size_of(t.graph, term) if t.wanted[term] else 0):
            t.wanted[operands_of(t.graph, term)[index] ^ (term & 1)] = True
    return spend(t.graph, t.wanted.size() + t.graph.operands.size())


def find_partners(t: Ties, g: Graph) -> cython.int:
    twin = cython.declare(vector[cython.int])
    for node in range(1, g.nodes.size()):
        gate: cython.int = 2 * node
        operands, size = operands_of(g, gate), size_of(g, gate)
        bad: cython.int = level_of(g, gate) % 2  # the sign that this level's player wants
        if size > WIDEST_GATE or t.wanted[gate ^ bad ^ 1] or not t.wanted[gate ^ bad]:
            continue
        for x in range(size):
            if size_of(g, operands[x]) != INPUT or level_of(g, operands[x]) < level_of(g, gate):
                continue
            for f in range(size):
                twin.assign(operands, operands + size)
                twin[x] ^= 1
                twin[f] ^= 1
                other = g.table[slot_of(g, twin.data(), size)].gate
                spend(g, 2 * size)
                if other > gate and t.wanted[other ^ bad] and not t.wanted[other ^ bad ^ 1]:
                    t.partners[operands[x] >> 1].push_back(operands[f] ^ 1 ^ (operands[x] & 1))
    return 0


def break_cycles(t: Ties, g: Graph) -> cython.int:
    """Place each gate after its operands, and each input after a partner, if it can be."""
    count = g.nodes.size()
    followers = cython.declare(vector[vector[cython.int]])
    waiting = cython.declare(vector[cython.int])
    order = cython.declare(vector[cython.int])
    places = cython.declare(vector[cython.int])  # from 1
    followers.resize(count)
    places.resize(count)
    for node in range(count):
        size = size_of(g, 2 * node)
        for index in range(size):
            followers[operands_of(g, 2 * node)[index] >> 1].push_back(node)
        for partner in t.partners[node]:
            followers[partner >> 1].push_back(node)
        waiting.push_back(size if size != INPUT else not t.partners[node].empty())
        if not waiting.back():
            order.push_back(node)
        spend(g, 4 * (2 + size))
    guesses = cython.declare(vector[int64_t])
    for node in range(count):
        is_copy: int64_t = False  # only of other inputs, which may as well copy it
        for partner in t.partners[node]:
            is_copy |= size_of(g, partner) == INPUT
        if not t.partners[node].empty():
            guesses.push_back((1 - is_copy) << 32 | node)
    sort(guesses.begin(), guesses.end())
    guess: cython.size_t = 0
    for done in range(count):
        while done == order.size():
            node = guesses[guess] & 0x7FFFFFFF
            if waiting[node] > 0:
                waiting[node] = 0
                order.push_back(node)
            guess += 1
        places[order[done]] = done + 1
        for follower in followers[order[done]]:
            waiting[follower] -= 1
            if not waiting[follower]:
                order.push_back(follower)
    for node in range(count):
        kept: cython.size_t = 0
        for partner in t.partners[node]:
            if places[partner >> 1] < places[node]:
                t.partners[node][kept] = partner
                kept += 1
        t.partners[node].resize(kept)
        t.is_tied[node] = kept > 0
        t.count += kept > 0
    return 0
