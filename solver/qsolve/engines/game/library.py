# cython: infer_types=True
"""Keeps the lemmas, and finds those that the moves of a ply lead into.

There are very many long lemmas over few bits, which would crowd any watch list. So those of each
ply and player are sorted into a tree, which is searched for all moves at once.
"""

import cython
from cython.cimports.libc.stdint import UINT64_MAX, uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.game.board import (
    all_moves,
    has_bit,
    lowest_bit,
    prefetch,
    sources_of,
)
from cython.cimports.qsolve.engines.game.lanes import Lanes, lanes_into, reach
from cython.cimports.qsolve.engines.game.library import CUBE, LANES, Fork, Visit

LEAF_LEMMAS = cython.declare(cython.int, 16)  # to read so many costs about as much as a few forks
FORK_TICKS = cython.declare(cython.int, 3)
FORK_WORDS = cython.declare(cython.int, 8)


@cython.cclass
class Library:
    def __init__(self, lanes: Lanes) -> None:
        self.lanes = lanes
        self.size = CUBE + lanes.board.width
        add_forks(self, 2 * lanes.board.plies.size())
        self.within_reach.resize(lanes.board.width)


def shelve(
    y: Library, ply: cython.int, winner: cython.int, lemma: cython.pointer[cython.const[uint64_t]]
) -> cython.int:
    fork: cython.int = 2 * ply + winner
    note_cube(y, fork, lemma)
    while y.forks[fork].bit >= 0:
        fork = branch_for(y, fork, lemma)
        note_cube(y, fork, lemma)
        y.lanes.ticks += FORK_TICKS
    y.leaves[fork].insert(y.leaves[fork].end(), lemma, lemma + y.size)
    y.words += y.size
    return split(y, fork) if y.leaves[fork].size() > y.forks[fork].room else 0


def add_forks(y: Library, count: cython.int) -> cython.int:
    y.forks.resize(y.forks.size() + count, Fork(-1, 0, LEAF_LEMMAS * y.size))
    y.leaves.resize(y.forks.size())
    y.commons.resize(y.forks.size() * (y.size - CUBE), UINT64_MAX)
    return 0


def note_cube(
    y: Library, fork: cython.int, lemma: cython.pointer[cython.const[uint64_t]]
) -> cython.void:
    width: cython.size_t = y.size - CUBE
    for word in range(width):
        y.commons[fork * width + word] &= lemma[CUBE + word]


def branch_for(
    y: Library, fork: cython.int, lemma: cython.pointer[cython.const[uint64_t]]
) -> cython.int:
    bit = y.forks[fork].bit
    branch: cython.int = 2 - 2 * has_bit(lemma + CUBE, bit) - has_bit(lemma + CUBE, bit + 1)
    return y.forks[fork].first + branch


def split(y: Library, fork: cython.int) -> cython.int:
    """By the slot that parts the most pairs of lemmas; those with opposite bits count most."""
    total: cython.int = y.leaves[fork].size() // y.size
    y.counts.clear()
    y.counts.resize(64 * (y.size - CUBE))
    for index in range(total):
        for word in range(y.size - CUBE):
            bits: uint64_t = y.leaves[fork][index * y.size + CUBE + word]
            while bits:
                y.counts[64 * word + lowest_bit(bits)] += 1
                bits &= bits - 1
    y.lanes.ticks += 4 * y.leaves[fork].size() + y.counts.size() // 4
    best: cython.longlong = 0
    for bit in range(0, cython.cast(cython.int, y.counts.size()), 2):
        ones: cython.longlong = y.counts[bit]
        zeros: cython.longlong = y.counts[bit + 1]
        score = 3 * ones * zeros + (ones + zeros) * (total - ones - zeros)
        if score > best:
            best, y.forks[fork].bit = score, bit
    if not best:
        y.forks[fork].room *= 2
        return 0
    y.forks[fork].first = y.forks.size()
    add_forks(y, 3)
    y.words += 3 * (FORK_WORDS + y.size)
    lemmas = cython.declare(vector[uint64_t])
    lemmas.swap(y.leaves[fork])
    for index in range(total):
        lemma = lemmas.data() + index * y.size
        branch = branch_for(y, fork, lemma)
        note_cube(y, branch, lemma)
        y.leaves[branch].insert(y.leaves[branch].end(), lemma, lemma + y.size)
    return 0


def is_within(
    cube: cython.pointer[cython.const[uint64_t]],
    bits: cython.pointer[cython.const[uint64_t]],
    width: cython.int,
) -> cython.bint:
    missing: uint64_t = 0
    for word in range(width):
        missing |= cube[word] & ~bits[word]
    return not missing


def consult(
    y: Library,
    ply: cython.int,
    winner: cython.int,
    position: cython.pointer[cython.const[uint64_t]],
    open: uint64_t,
    found: cython.pointer[vector[uint64_t]],
) -> uint64_t:
    """The branch without the bit is taken first, since its lemmas are the more general."""
    within, sources = y.within_reach.data(), sources_of(y.lanes.board, ply)
    size, width = y.size, y.size - CUBE
    reach(y.lanes, ply, position, open, within)
    y.stack.clear()
    y.stack.push_back(Visit(2 * ply + winner, open))
    while open and not y.stack.empty():
        fork = y.stack.back().fork
        lanes: uint64_t = y.stack.back().lanes & open
        y.stack.pop_back()
        y.lanes.ticks += FORK_TICKS + width // 4
        common = y.commons.data() + cython.cast(cython.size_t, fork) * width
        if not lanes or not is_within(common, within, width):
            continue
        if (bit := y.forks[fork].bit) >= 0:
            ones: uint64_t = -cython.cast(uint64_t, has_bit(position, bit))
            if sources[bit] >= 0:
                ones = y.lanes.values[sources[bit]]
            fork = y.forks[fork].first
            for branch in range(fork, fork + 3):
                prefetch(y.commons.data() + cython.cast(cython.size_t, branch) * width)
                prefetch(y.forks.data() + branch)
                prefetch(y.leaves.data() + branch)
            if lanes & ones:
                y.stack.push_back(Visit(fork, lanes & ones))
            if lanes & ~ones:
                y.stack.push_back(Visit(fork + 1, lanes & ~ones))
            y.stack.push_back(Visit(fork + 2, lanes))
            continue
        lemma = y.leaves[fork].data()
        prefetch(lemma)
        if not (lanes := lanes_into(y.lanes, ply, common, lanes)):
            continue
        end = lemma + y.leaves[fork].size()
        y.lanes.ticks += FORK_TICKS + y.leaves[fork].size() // 8
        while lemma != end:
            cube = lemma + CUBE
            if is_within(cube, within, width) and lanes_into(y.lanes, ply, cube, lanes & open):
                lemma[LANES] = lanes_into(y.lanes, ply, cube, all_moves(y.lanes.board, ply))
                found.insert(found.end(), lemma, lemma + size)
                open &= ~lemma[LANES]
                if not open or winner == y.lanes.board.plies[ply].player:
                    return open
            lemma += size
    return open


def thin_out(y: Library) -> cython.int:
    """Keep only the lemmas that were found since the last time, and at most half of all."""
    kept = cython.declare(vector[uint64_t])
    roots: cython.int = 2 * y.lanes.board.plies.size()
    ends = cython.declare(vector[cython.size_t])
    for root in range(roots):
        start, total = kept.size(), cython.cast(cython.size_t, 0)
        y.stack.clear()
        y.stack.push_back(Visit(root, 0))
        while not y.stack.empty():
            fork = y.stack.back().fork
            y.stack.pop_back()
            for branch in range(3 if y.forks[fork].bit >= 0 else 0):
                y.stack.push_back(Visit(y.forks[fork].first + branch, 0))
            total += y.leaves[fork].size() // y.size
            for index in range(y.leaves[fork].size() // y.size):
                lemma = y.leaves[fork].data() + index * y.size
                if lemma[LANES]:
                    lemma[LANES] = 0
                    kept.insert(kept.end(), lemma, lemma + y.size)
        kept.resize(min(kept.size(), start + total // 2 * y.size))
        ends.push_back(kept.size())
    y.lanes.ticks += y.words // 4
    y.words = 0
    y.forks.clear()
    y.leaves.clear()
    y.commons.clear()
    add_forks(y, roots)
    at: cython.size_t = 0
    for root in range(roots):
        while at < ends[root]:
            shelve(y, root >> 1, root & 1, kept.data() + at)
            at += y.size
    return 0
