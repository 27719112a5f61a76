# cython: infer_types=True
"""Splits the output into *factors*, small conditions on the last block that must all hold.

An encoder nests a game's rules: "the first move is legal, and the game is over or the second is
legal, and ...". Such a gate is known only after the last move. Each factor instead has the
conditions on the way down to it as its guard, and those are known as soon as they are played.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.factors import Factor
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

MOST_VISITS = 8  # for each gate; a shared one is met once on each way to it
NODE_TICKS = cython.declare(cython.int, 10)


@cython.cclass
class Factors:
    """`last_move` is the level of the last universal block. What lies further in is *hidden*."""

    def __init__(self, graph: Graph, output: int, last_move: int) -> None:
        self.graph = graph
        self.hidden_level = last_move + 1
        node: cython.int
        for node in range(graph.nodes.size()):
            level = graph.nodes[node].level
            time: cython.int = level if level < last_move else 0
            for index in range(size_of(graph, 2 * node)):
                time = max(time, self.times[operands_of(graph, 2 * node)[index] >> 1])
            self.times.push_back(time)
        spend(graph, NODE_TICKS * graph.nodes.size())
        self.is_complete = self.split(output, MOST_VISITS * graph.nodes.size())
        if self.is_complete:
            self.arrange()

    def split(self, output: cython.int, budget: int64_t) -> cython.int:
        g = self.graph
        pending = cython.declare(vector[Factor])
        premises = cython.declare(vector[cython.int])
        pending.push_back(Factor(TRUE, output, 0))
        while not pending.empty() and budget > 0:
            factor: Factor = pending.back()
            pending.pop_back()
            size = size_of(g, factor.leaf) if level_of(g, factor.leaf) >= self.hidden_level else 0
            budget -= 1 + max(size, 0)
            if size > 0 and not factor.leaf & 1:
                for index in range(size):
                    part = operands_of(g, factor.leaf)[index]
                    pending.push_back(Factor(factor.guard, part, factor.time))
                continue
            premises.clear()
            hidden: cython.int = 0
            time: cython.int = factor.time
            for index in range(size):
                operand = operands_of(g, factor.leaf)[index]
                if level_of(g, operand) >= self.hidden_level:
                    hidden = operand
                else:
                    premises.push_back(operand)
                    time = max(time, self.times[operand >> 1])
            if size != cython.cast(cython.int, premises.size()) + 1:
                factor.time = max(factor.time, self.times[factor.leaf >> 1])
                self.factors.push_back(factor)
                continue
            premises.push_back(factor.guard)
            guard = conjoin(g, premises.data(), premises.size())
            if guard != FALSE:
                pending.push_back(Factor(guard, hidden ^ 1, time))
        return pending.empty()

    def arrange(self) -> cython.int:
        g, count = self.graph, self.times.size()
        last_uses = [-1] * count
        for factor in self.factors:
            last_uses[factor.leaf >> 1] = max(last_uses[factor.leaf >> 1], factor.time)
        hidden = []
        node: cython.int
        for node in range(count - 1, 0, -1):
            if last_uses[node] >= 0 and g.nodes[node].level >= self.hidden_level:
                hidden.append(node)
                for index in range(size_of(g, 2 * node)):
                    operand = operands_of(g, 2 * node)[index] >> 1
                    last_uses[operand] = max(last_uses[operand], last_uses[node])
        hidden.reverse()
        inputs = sorted(
            [(last_uses[node], node) for node in hidden if size_of(g, 2 * node) == INPUT]
        )
        places = cython.declare(vector[cython.int])
        places.resize(count)
        self.order.push_back(0)
        for _, node in inputs:
            places[node] = self.order.size()
            self.order.push_back(node)
        self.gates.resize(self.order.size())
        self.ready.resize(self.order.size())
        for node in hidden:
            for index in range(size_of(g, 2 * node)):
                places[node] = max(places[node], places[operands_of(g, 2 * node)[index] >> 1])
            if size_of(g, 2 * node) != INPUT:
                self.gates[places[node]].push_back(node)
        at: cython.size_t
        for _, at in sorted([(self.factors[at].time, at) for at in range(self.factors.size())]):
            self.ready[places[self.factors[at].leaf >> 1]].push_back(self.factors[at])
        return spend(g, NODE_TICKS * (count + 4 * self.factors.size()))
