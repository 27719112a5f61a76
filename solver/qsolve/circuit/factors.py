# cython: infer_types=True
"""Splits the output into *factors*, small conditions on the last block that must all hold.

An encoder nests a game's rules: "the first move is legal, and the game is over or the second is
legal, and ...". Such a gate is known only after the last move. Each factor instead has the
conditions on the way down to it as its guard, and those are known as soon as they are played.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.factors import Factor
from cython.cimports.qsolve.circuit.graph import (
    INPUT,
    TRUE,
    Graph,
    conjoin,
    level_of,
    operands_of,
    size_of,
)

# The ways to a gate are joined if they are of one time. Joining the others would make an early
# factor wait for a late guard. So that is done only where splitting for each would be costly.
HEAVY = cython.declare(cython.int, 24)  # nodes
MOST_TIMES = 8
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
        self.split(output)
        self.arrange()

    def split(self, output: cython.int) -> cython.int:
        """From the top down, so that all ways to a term are known when its turn comes."""
        g = self.graph
        weights = cython.declare(vector[cython.int])  # by node: its hidden ones, were none shared
        for node in range(self.times.size()):
            weights.push_back(g.nodes[node].level >= self.hidden_level)
            for index in range(size_of(g, 2 * node)):
                weight = weights[node] + weights[operands_of(g, 2 * node)[index] >> 1]
                weights[node] = min(weight, HEAVY)
        ways: dict[int, dict[int, list[int]]] = {output: {0: [TRUE]}}  # guards by term and time
        term: cython.int
        for term in range(output, -1, -1):
            by_time = ways.pop(term, {})
            is_gate = size_of(g, term) != INPUT
            if by_time and is_gate and (weights[term >> 1] == HEAVY or len(by_time) > MOST_TIMES):
                by_time = {max(by_time): [guard for each in by_time.values() for guard in each]}
            for time, guards in by_time.items():
                denials: vector[cython.int] = [guard ^ 1 for guard in guards]
                guard = conjoin(g, denials.data(), denials.size()) ^ 1
                for part in self.parts_of(Factor(guard, term, time)):
                    ways.setdefault(part.leaf, {}).setdefault(part.time, []).append(part.guard)
        return 0

    def parts_of(self, factor: Factor) -> vector[Factor]:
        """A disjunction is split only if just one side is hidden. Otherwise the factor is kept."""
        g = self.graph
        parts = cython.declare(vector[Factor])
        premises = cython.declare(vector[cython.int])
        time: cython.int = factor.time
        is_hidden = level_of(g, factor.leaf) >= self.hidden_level
        for index in range(size_of(g, factor.leaf) if is_hidden else 0):
            operand = operands_of(g, factor.leaf)[index]
            if factor.leaf & 1 and level_of(g, operand) < self.hidden_level:
                premises.push_back(operand)
                time = max(time, self.times[operand >> 1])
            else:
                parts.push_back(Factor(factor.guard, operand ^ factor.leaf & 1, time))
        if parts.empty() or (factor.leaf & 1 and parts.size() > 1):
            factor.time = max(factor.time, self.times[factor.leaf >> 1])
            self.factors.push_back(factor)
            parts.clear()
        elif factor.leaf & 1:
            premises.push_back(factor.guard)
            parts[0].guard, parts[0].time = conjoin(g, premises.data(), premises.size()), time
        return parts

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
