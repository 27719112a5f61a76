# cython: infer_types=True
"""Chooses the circuit that the game is played on, and its plies."""

from itertools import accumulate

import cython
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.definitions import IN_ORDER
from cython.cimports.qsolve.circuit.graph import level_of
from cython.cimports.qsolve.circuit.grounding import Grounding
from cython.cimports.qsolve.engines.game.board import PLY_INPUTS, Board
from cython.cimports.qsolve.proof.tracer import Tracer

from qsolve.engines.game.board import last_reads
from qsolve.engines.protocol import Task

WIDEST_BLOCK = 256  # inputs; more are a puzzle for a SAT solver, and no move in a game
CUT_COST = 8  # in slots: it keeps the plies few where no cut is better than another
# Grounding is for a circuit of which at least this share waits for the last universal block.
WAITING_SHARE = 0.4
MOST_CASES = 2**8  # the moves of that block
MOST_GROUNDED = 2**21  # gates that wait, times those moves


@cython.cclass
class Layout:
    """Its board has no plies if the circuit is no game. `grounding` is None unless that is used."""

    def __init__(self, task: Task, circuit: Circuit) -> None:
        self.circuit, self.output, self.board = circuit, circuit.output, Board()
        if not task.options.engines and max(circuit.block_sizes()) > WIDEST_BLOCK:
            return
        if task.options.grounding and _waits(circuit) and self.ground(task):
            return
        _cut_blocks(circuit, circuit.depth)
        self.output = circuit.output
        self.board.lay_out(circuit.graph, circuit.output)

    def ground(self, task: Task) -> bool:
        """A variable of the last block must stay an input, even if it could be made a gate."""
        circuit: Circuit = Circuit(self.circuit.formula, task.heartbeat, [IN_ORDER])
        if not _waits(circuit):
            return False
        _cut_blocks(circuit, (circuit.depth & ~1) - 1)
        tracer = Tracer(0, task.new_spool())
        grounding: Grounding = Grounding(circuit, circuit.depth & ~1, tracer, task.heartbeat)
        self.ticks = circuit.graph.ticks + grounding.ticks
        if not (grounding.is_found and self.board.lay_out(circuit.graph, grounding.output)):
            return False
        self.circuit, self.output, self.grounding = circuit, grounding.output, grounding
        return True


def _waits(circuit: Circuit) -> bool:
    last_move = circuit.depth & ~1
    if last_move < 4 or level_of(circuit.graph, circuit.output) < last_move:
        return False
    cases = 1 << circuit.block_sizes()[last_move - 1]
    g = circuit.graph
    levels = [
        g.nodes[node].level for node, last in enumerate(last_reads(g, circuit.output)) if last
    ]
    waiting = sum(level >= last_move for level in levels)
    is_small = cases <= MOST_CASES and cases * waiting <= MOST_GROUNDED
    return is_small and waiting >= WAITING_SHARE * len(levels)


def _cut_blocks(circuit: Circuit, count: int) -> None:
    """Cut so many blocks where the position is narrow, as it is between two moves in one block."""
    sizes = circuit.block_sizes()
    inputs: list[int] = list(circuit.definitions.inputs)
    circuit.cut(inputs)
    g = circuit.graph
    changes = [0] * (circuit.depth + 2)
    for node, last in enumerate(last_reads(g, circuit.output)):
        if last:
            changes[g.nodes[node].level + 1] += 1
            changes[min(last, circuit.depth) + 1] -= 1
    before = list(accumulate(changes))  # by level: the slots of the position before it
    cuts, start = [], 0
    for size in sizes[:count]:
        widths = [before[level_of(g, 2 * node)] for node in inputs[start : start + size]]
        least = min(widths, default=0)
        best = [(0, 0)]  # by place: the cost of the plies up to there, and where the last starts
        for end in range(1, size + 1):
            places = range(max(end - PLY_INPUTS, 0), end)
            best.append(min([(best[at][0] + widths[at] - least + CUT_COST, at) for at in places]))
        place = size
        while place := best[place][1]:
            cuts.append(inputs[start + place])
        start += size
    circuit.cut(cuts)
