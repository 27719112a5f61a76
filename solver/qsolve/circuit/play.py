# cython: infer_types=True
"""Values for the inputs, and what they make of the gates: of all levels, or of one alone."""

import cython
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.graph import (
    FALSE,
    INPUT,
    TRUE,
    Graph,
    conjoin,
    level_of,
    operands_of,
    size_of,
)
from cython.cimports.qsolve.circuit.play import image_of
from cython.cimports.qsolve.circuit.ties import Ties

NODE_TICKS = cython.declare(cython.int, 2)  # a rough cost of a visit, besides its operands


@cython.cclass
class Play:
    def __init__(self, graph: Graph, depth: int, ties: Ties) -> None:
        self.ties = ties
        self.graph = graph
        self.clock = 1
        self.epochs.resize(depth + 1, 1)
        make_room(self)


def note_move(p: Play, level: cython.int) -> cython.void:
    p.clock += 1
    p.epochs[level] = p.clock


def make_room(p: Play) -> cython.int:
    p.values.resize(p.graph.nodes.size())
    p.stamps.resize(p.graph.nodes.size())
    p.images.resize(p.graph.nodes.size(), -1)
    p.gate_images.resize(p.graph.nodes.size(), -1)
    p.operand_images.resize(p.graph.operands.size())
    return 0


def is_true(p: Play, g: Graph, term: cython.int) -> cython.int:
    """The stack has pairs of a gate and its next operand, since a circuit may be very deep."""
    bottom = p.stack.size()
    if size_of(g, term) != INPUT and p.stamps[term >> 1] != p.epochs[level_of(g, term)]:
        p.stack.push_back(term)
        p.stack.push_back(0)
    while p.stack.size() > bottom:
        gate, place = p.stack[p.stack.size() - 2], p.stack.back()
        operands, size = operands_of(g, gate), size_of(g, gate)
        g.ticks += NODE_TICKS
        while place < size:
            operand = operands[place]
            g.ticks += 1
            node = cython.address(g.nodes[operand >> 1])
            if node.size != INPUT and p.stamps[operand >> 1] != p.epochs[node.level]:
                p.stack[p.stack.size() - 1] = place
                p.stack.push_back(operand)
                p.stack.push_back(0)
                place = -1
                break
            if p.values[operand >> 1] == operand & 1:
                break
            place += 1
        if place >= 0:
            p.values[gate >> 1] = place == size
            p.stamps[gate >> 1] = p.epochs[level_of(g, gate)]
            p.stack.resize(p.stack.size() - 2)
    return p.values[term >> 1] ^ (term & 1)


def substitute(p: Play, terms: cython.pointer[vector[cython.int]], level: cython.int) -> cython.int:
    return substitute_again(p, terms, level, cython.NULL, 0)


def substitute_again(
    p: Play,
    terms: cython.pointer[vector[cython.int]],
    level: cython.int,
    moves: cython.p_const_int,
    count: cython.size_t,
) -> cython.int:
    make_room(p)
    for node in p.touched:
        p.images[node] = -1
    p.touched.clear()
    p.moves.clear()
    for index in range(0, count, 2):
        p.images[moves[index]] = moves[index + 1]
        p.touched.push_back(moves[index])
    for index in range(terms.size()):
        terms[0][index] = find_image(p, p.graph, terms[0][index], level)
    sort(terms.begin(), terms.end())
    terms.erase(unique(terms.begin(), terms.end()), terms.end())
    if not terms.empty() and terms[0][0] == FALSE:
        terms.erase(terms.begin())
    return make_room(p)


def partner_of(p: Play, g: Graph, term: cython.int) -> cython.int:
    """What is played for an input: a tied term that has its value, or else just that value."""
    for partner in p.ties.partners[term >> 1]:
        if is_true(p, g, partner) == p.values[term >> 1]:
            return partner
    return TRUE if p.values[term >> 1] else FALSE


def image_of_gate(p: Play, g: Graph, term: cython.int) -> cython.int:
    """Most operands have the same images as last time, which spares a look at the graph's table."""
    latest = p.operand_images.data() + g.nodes[term >> 1].start
    for index in range(size_of(g, term)):
        image = image_of(p, operands_of(g, term)[index])
        if latest[index] != image:
            latest[index] = image
            p.gate_images[term >> 1] = -1
    if p.gate_images[term >> 1] < 0:
        p.gate_images[term >> 1] = conjoin(g, latest, size_of(g, term))
    return p.gate_images[term >> 1]


def find_image(p: Play, g: Graph, term: cython.int, level: cython.int) -> cython.int:
    """The stack is that of `is_true`. A gate is left at its first operand that becomes false."""
    if level_of(g, term) >= level and p.images[term >> 1] < 0:
        p.stack.push_back(term)
        p.stack.push_back(0)
    while not p.stack.empty():
        node, place = p.stack[p.stack.size() - 2], p.stack.back()
        operands, size = operands_of(g, node), size_of(g, node)
        spend(g, NODE_TICKS)
        image: cython.int = -1
        if size == INPUT:
            partner = partner_of(p, g, node & ~1)
            if level_of(g, partner) >= level and p.images[partner >> 1] < 0:
                p.stack.push_back(partner)
                p.stack.push_back(0)
                continue
            image = image_of(p, partner)
            p.moves.push_back(node >> 1)
            p.moves.push_back(image)
        while place < size:
            operand = operands[place]
            g.ticks += 1
            if level_of(g, operand) >= level and p.images[operand >> 1] < 0:
                p.stack[p.stack.size() - 1] = place
                p.stack.push_back(operand)
                p.stack.push_back(0)
                break
            if image_of(p, operand) == FALSE:
                image = FALSE
                break
            place += 1
        if place == size:
            image = image_of_gate(p, g, node)
        if image >= 0:
            p.images[node >> 1] = image
            p.touched.push_back(node >> 1)
            p.stack.resize(p.stack.size() - 2)
    return image_of(p, term)
