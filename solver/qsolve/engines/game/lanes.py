# cython: infer_types=True
"""Works on all moves of a ply at once, with one bit of a word for each.

A forward pass gives the gates their values. A backward pass finds the part of the position that
some of those values rest on, which makes a result into a lemma about many positions.
"""

import cython
from cython.cimports.libc.stdint import UINT64_MAX, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.qsolve.engines.game.board import (
    Board,
    has_bit,
    kept_by,
    lane_bit,
    lowest_bit,
    set_bit,
    sources_of,
)


@cython.cclass
class Lanes:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.values.resize(2 * board.cells.size())
        self.needs.resize(2 * board.cells.size())
        self.cube.resize(board.width)
        for ply in board.plies:
            for cell in range(ply.inputs, ply.gates, 2):
                self.values[cell] = pattern((cell - ply.inputs) >> 1)
                self.values[cell + 1] = ~self.values[cell]


def pattern(index: cython.int) -> uint64_t:
    return ~(UINT64_MAX // (lane_bit(1 << index) + 1))


def simulate(
    v: Lanes, ply: cython.int, position: cython.pointer[cython.const[uint64_t]]
) -> cython.void:
    p = cython.address(v.board.plies[ply])
    values, cells, operands = v.values.data(), v.board.cells.data(), v.board.operands.data()
    lanes: uint64_t
    for cell in range(p.reads, p.inputs, 2):
        lanes = -cython.cast(uint64_t, has_bit(position, cells[cell >> 1].bit))
        values[cell], values[cell + 1] = lanes, ~lanes
    for cell in range(p.gates, p.end, 2):
        start = cells[cell >> 1].start
        lanes = values[operands[start]] & values[operands[start + 1]]
        for at in range(start + 2, cells[cell >> 1].end):
            lanes &= values[operands[at]]
        values[cell], values[cell + 1] = lanes, ~lanes
    v.ticks += p.cost // 2


def reach(
    v: Lanes,
    ply: cython.int,
    position: cython.pointer[cython.const[uint64_t]],
    lanes: uint64_t,
    after: cython.pointer[uint64_t],
) -> cython.void:
    p, kept = cython.address(v.board.plies[ply]), kept_by(v.board, ply)
    values, cells, outputs = v.values.data(), v.board.cells.data(), v.board.outputs.data()
    for word in range(v.board.width):
        after[word] = position[word] & kept[word]
    for at in range(p.outputs, p.outputs_end):
        cell = outputs[at]
        bit = cells[cell >> 1].bit
        pair: uint64_t = (values[cell] & lanes != 0) + 2 * (values[cell + 1] & lanes != 0)
        after[bit >> 6] |= pair << (bit & 63)
    v.ticks += (v.board.width + p.outputs_end - p.outputs) // 2


def lanes_into(
    v: Lanes, ply: cython.int, cube: cython.pointer[cython.const[uint64_t]], lanes: uint64_t
) -> uint64_t:
    kept, sources = kept_by(v.board, ply), sources_of(v.board, ply)
    for word in range(v.board.width):
        bits: uint64_t = cube[word] & ~kept[word]
        while bits and lanes:
            lanes &= v.values[sources[64 * word + lowest_bit(bits)]]
            bits &= bits - 1
            v.ticks += bits & 1
    v.ticks += v.board.width
    return lanes


def begin(v: Lanes, ply: cython.int) -> cython.void:
    p = cython.address(v.board.plies[ply])
    memset(v.needs.data() + p.reads, 0, 8 * (p.end - p.reads))
    memset(v.cube.data(), 0, 8 * v.board.width)


def demand(
    v: Lanes, ply: cython.int, cube: cython.pointer[cython.const[uint64_t]], lanes: uint64_t
) -> cython.void:
    kept, sources = kept_by(v.board, ply), sources_of(v.board, ply)
    for word in range(v.board.width):
        v.cube[word] |= cube[word] & kept[word]
        bits: uint64_t = cube[word] & ~kept[word]
        while bits:
            v.needs[sources[64 * word + lowest_bit(bits)]] |= lanes
            bits &= bits - 1
    v.ticks += 2 * v.board.width


def justify(v: Lanes, ply: cython.int, ages: cython.p_const_int) -> cython.void:
    """A false gate rests on one false operand: one that is needed anyway, or else the oldest."""
    p = cython.address(v.board.plies[ply])
    values, cells, operands = v.values.data(), v.board.cells.data(), v.board.operands.data()
    needs, cube = v.needs.data(), v.cube.data()
    for cell in range(p.reads, p.inputs):
        if has_bit(cube, cells[cell >> 1].bit + (cell & 1)):
            needs[cell] = UINT64_MAX
    for cell in range(p.end - 2, p.gates - 2, -2):
        start, end = cells[cell >> 1].start, cells[cell >> 1].end
        lanes: uint64_t = needs[cell]
        if lanes:
            for at in range(start, end):
                needs[operands[at]] |= lanes if operands[at] >= p.inputs else UINT64_MAX
        lanes = needs[cell + 1]
        if lanes:
            for at in range(start, end):
                lanes &= ~needs[operands[at] ^ 1]
            while lanes:
                operand: cython.int = -1
                for at in range(start, end):
                    other = operands[at] ^ 1
                    if values[other] & lanes and (operand < 0 or ages[other] < ages[operand]):
                        operand = other
                share: uint64_t = lanes & values[operand]
                if share:
                    needs[operand] |= share if operand >= p.inputs else UINT64_MAX
                lanes ^= share
    for cell in range(p.reads, p.inputs):
        if needs[cell]:
            set_bit(cube, cells[cell >> 1].bit + (cell & 1))
    v.ticks += p.cost
