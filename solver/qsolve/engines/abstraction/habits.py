# cython: infer_types=True
"""Learns ties from the play: an input that has long had the value of some gate is tied to it.

It watches the last block, whose moves answer all others. Larger learned functions, such as decision
trees, change too often, and each change makes a new copy of all the gates that the move reaches.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.algorithm import lower_bound, sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.graph import INPUT, Graph, level_of, operands_of, size_of
from cython.cimports.qsolve.circuit.play import Play

WINDOW = 60  # moves, at most 64; over half as many, gates often agree by chance
RAREST_SHARE = 1 / 15  # and so they do with an input that has one value more seldom
MISSES_SHARE = 1 / 10  # of the window, before a tie is given up
SORTING_TICKS = cython.declare(cython.int, 20)  # a rough cost for a node


@cython.cclass
class Habits:
    def __init__(self, circuit: Circuit, is_wanted: bool) -> None:
        if is_wanted:
            self.window, self.mask = WINDOW, 2**WINDOW - 1
            self.rarest = max(round(RAREST_SHARE * WINDOW), 1)
            self.most_misses = round(MISSES_SHARE * WINDOW)
            self.level = circuit.depth
            self.inputs.assign(circuit.definitions.inputs.begin(), circuit.definitions.inputs.end())
            self.histories.resize(circuit.graph.nodes.size())
            self.is_learned.resize(circuit.graph.nodes.size())


def watch(h: Habits, p: Play, g: Graph) -> cython.int:
    for node in h.inputs:
        h.histories[node] = h.histories[node] << 1 | p.values[node]
    spend(g, h.inputs.size())
    h.samples += 1
    if h.samples % h.window == 0:
        simulate(h, g)
        for node in h.inputs:
            if level_of(g, 2 * node) == h.level:
                look_for_partner(h, p, node)
    return 0


def simulate(h: Habits, g: Graph) -> cython.int:
    """Work out the histories of the gates further out, and sort them."""
    entry = cython.declare(pair[uint64_t, cython.int])
    h.sorted_terms.clear()
    for node in range(h.histories.size()):
        term: cython.int = 2 * node
        if level_of(g, term) < h.level:
            if size_of(g, term) != INPUT:
                h.histories[node] = h.mask
            for index in range(size_of(g, term)):
                h.histories[node] &= history_of(h, operands_of(g, term)[index])
            entry.second = term + (h.histories[node] & 1)
            entry.first = history_of(h, entry.second)
            if entry.first:
                h.sorted_terms.push_back(entry)
            spend(g, 1 + size_of(g, term) + (SORTING_TICKS if entry.first else 0))
    sort(h.sorted_terms.begin(), h.sorted_terms.end())
    return 0


def look_for_partner(h: Habits, p: Play, node: cython.int) -> cython.int:
    partners = cython.address(p.ties.partners[node])
    if h.is_learned[node] and not partners.empty():
        misses = ones_in(history_of(h, partners.back()) ^ history_of(h, 2 * node))
        if misses > h.most_misses:
            partners.clear()
    ones = ones_in(history_of(h, 2 * node))
    if not partners.empty() or min(ones, h.window - ones) < h.rarest:
        return 0
    sign: cython.int = h.histories[node] & 1
    wanted = cython.declare(pair[uint64_t, cython.int])
    wanted.first, wanted.second = history_of(h, 2 * node + sign), 0
    place: cython.size_t = (
        lower_bound(h.sorted_terms.begin(), h.sorted_terms.end(), wanted) - h.sorted_terms.begin()
    )
    if place < h.sorted_terms.size() and h.sorted_terms[place].first == wanted.first:
        partners.push_back(h.sorted_terms[place].second ^ sign)
        h.is_learned[node] = p.ties.is_tied[node] = True
        h.count += 1
    return 0


def history_of(h: Habits, term: cython.int) -> uint64_t:
    return (~h.histories[term >> 1] if term & 1 else h.histories[term >> 1]) & h.mask


def ones_in(bits: uint64_t) -> cython.int:
    count: cython.int = 0
    while bits:
        bits &= bits - 1
        count += 1
    return count
