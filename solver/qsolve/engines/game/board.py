# cython: infer_types=True
"""Lays a circuit out as a game: a row of plies, with a position between each and the next.

A ply is a level of the circuit with at most six inputs. The position holds only the nodes that
later plies read, so different plays lead to the same one. This runs once, before the search.
"""

import cython
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.circuit.graph import INPUT, Graph, level_of, operands_of, size_of
from cython.cimports.qsolve.engines.game.board import (
    Cell,
    Ply,
    kept_by,
    set_bit,
    sources_of,
)

MOST_SLOTS = 2048  # a wider position is hardly a state that recurs, and each lemma is as wide
MOST_SLOTS_IN_ALL = 2**22  # of all plies, each of which has a table of them
NODE_TICKS = cython.declare(cython.int, 100)  # a rough cost of laying one out


@cython.cclass
class Board:
    def lay_out(self, g: Graph, output: int) -> bool:
        """Fails if a position is too wide. It then has no plies, as for a constant output."""
        reads_until = last_reads(g, output)
        levels: dict[int, list[int]] = {}
        for node in range(1, g.nodes.size()):
            if reads_until[node]:
                levels.setdefault(g.nodes[node].level, []).append(node)
        order = sorted(levels)
        bits, slot_count = _assign_slots(order, levels, reads_until)
        if not order or slot_count > MOST_SLOTS or slot_count * len(order) > MOST_SLOTS_IN_ALL:
            return not order
        self.width = (2 * slot_count + 63) // 64
        self.output_bit = bits[output >> 1] + (output & 1)
        self.sources.resize(64 * self.width * len(order), -1)
        self.kept.resize(self.width * len(order))
        places, costs = [-1] * g.nodes.size(), _costs(g)
        live: list[int] = []
        for ply, level in enumerate(order):
            self.add_ply(g, levels[level], places, bits, costs)
            live = [node for node in live if reads_until[node] > level]
            for node in live:
                set_bit(kept_by(self, ply), bits[node])
                set_bit(kept_by(self, ply), bits[node] + 1)
            spend(g, NODE_TICKS * len(levels[level]) + 8 * len(live))
            live += [node for node in levels[level] if bits[node] >= 0]
        return True

    def add_ply(self, g: Graph, nodes: list, places: list, bits: list, costs: list) -> cython.int:
        """`places` has each node's latest cell."""
        level = level_of(g, 2 * nodes[0])
        operands = [
            [operands_of(g, 2 * node)[at] for at in range(size_of(g, 2 * node))] for node in nodes
        ]
        reads = sorted({x >> 1 for terms in operands for x in terms if level_of(g, x) < level})
        ply = cython.declare(Ply)
        ply.player = level % 2
        ply.reads = 2 * self.cells.size()
        ply.inputs = ply.reads + 2 * len(reads)
        ply.gates = ply.inputs + 2 * operands.count([])
        ply.outputs = self.outputs.size()
        ply.cost = len(reads) + len(nodes) + sum(map(len, operands)) // 4
        for node in reads:
            places[node] = 2 * self.cells.size()
            self.cells.push_back(Cell(2 * node, bits[node], 0, 0))
        for node, terms in zip(nodes, operands, strict=True):
            start = self.operands.size()
            for _, term in sorted([(costs[x ^ 1], x) for x in terms]):
                self.operands.push_back(places[term >> 1] + (term & 1))
            cell = places[node] = 2 * self.cells.size()
            self.cells.push_back(Cell(2 * node, bits[node], start, self.operands.size()))
            if bits[node] >= 0:
                self.outputs.push_back(cell)
                sources_of(self, self.plies.size())[bits[node]] = cell
                sources_of(self, self.plies.size())[bits[node] + 1] = cell + 1
        ply.end = 2 * self.cells.size()
        ply.outputs_end = self.outputs.size()
        self.plies.push_back(ply)
        return 0


def last_reads(g: Graph, output: cython.int) -> list[int]:
    """By node: the last level that reads it, or 0 if the output does not rest on it."""
    last = [0] * g.nodes.size()
    last[output >> 1] = level_of(g, output) + 1
    node: cython.int
    for node in range(output >> 1, 0, -1):
        for index in range(size_of(g, 2 * node) if last[node] else 0):
            operand = operands_of(g, 2 * node)[index] >> 1
            last[operand] = max(last[operand], g.nodes[node].level)
    return last


def _assign_slots(
    order: list[int], levels: dict[int, list[int]], reads_until: list[int]
) -> tuple[list[int], int]:
    """Each node's first bit or -1, and the number of slots. A slot that falls free is reused."""
    bits = [-1] * len(reads_until)
    endings: dict[int, list[int]] = {}
    free: list[int] = []
    count = 0
    for level in order:
        free += endings.pop(level, [])
        for node in levels[level]:
            if reads_until[node] > level:
                if not free:
                    free.append(2 * count)
                    count += 1
                bits[node] = free.pop()
                endings.setdefault(reads_until[node], []).append(bits[node])
    return bits, count


def _costs(g: Graph) -> list[float]:
    """By term: how many inputs it takes to make it true, were no gate shared."""
    costs = [1.0] * (2 * g.nodes.size())
    node: cython.int
    for node in range(1, g.nodes.size()):
        if size_of(g, 2 * node) != INPUT:
            terms = [operands_of(g, 2 * node)[index] for index in range(size_of(g, 2 * node))]
            costs[2 * node] = sum([costs[term] for term in terms])
            costs[2 * node + 1] = min([costs[term ^ 1] for term in terms])
    return costs
