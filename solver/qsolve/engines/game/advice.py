# cython: infer_types=True
"""Picks a move at little cost: the one that lately won in the most similar position.

Play then runs into positions that the lemmas already cover. It is asked wherever no playouts have
tried the position.
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.qsolve.engines.game.board import lowest_bit
from cython.cimports.qsolve.engines.game.lanes import Lanes

EXAMPLES = cython.declare(
    cython.int, 128
)  # for each ply; reading them costs about as much as a ply


@cython.cclass
class Advice:
    def __init__(self, lanes: Lanes) -> None:
        self.lanes = lanes
        self.examples.resize(lanes.board.plies.size())
        self.wins.resize(lanes.board.plies.size())


def advise(
    a: Advice, ply: cython.int, position: cython.pointer[cython.const[uint64_t]], open: uint64_t
) -> cython.int:
    best: cython.int = lowest_bit(open)
    if not open & (open - 1):
        return best
    width = a.lanes.board.width
    count: cython.int = min(a.wins[ply], EXAMPLES)
    place: cython.int = a.wins[ply] % EXAMPLES
    least: cython.int = INT_MAX
    for _ in range(count):  # the latest first
        place = (place or count) - 1
        example = a.examples[ply].data() + place * (1 + width)
        if open >> example[0] & 1:
            distance: cython.int = 0
            for word in range(width):
                missing: uint64_t = example[1 + word] & ~position[word]
                while missing and distance < least:
                    distance += 1
                    missing &= missing - 1
            if distance < least:
                least, best = distance, example[0]
    a.lanes.ticks += 2 * count
    return best


def note_win(
    a: Advice, ply: cython.int, lane: cython.int, cube: cython.pointer[cython.const[uint64_t]]
) -> cython.int:
    width = a.lanes.board.width
    if a.wins[ply] < EXAMPLES:
        a.examples[ply].resize((a.wins[ply] + 1) * (1 + width))
    example = a.examples[ply].data() + a.wins[ply] % EXAMPLES * (1 + width)
    a.wins[ply] += 1
    example[0] = lane
    memcpy(example + 1, cube, 8 * width)
    return 0
