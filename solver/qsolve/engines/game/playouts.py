# cython: infer_types=True
"""Monte Carlo tree search, to pick the move in a position that will cost much to decide.

A playout ends as soon as a lemma decides it, and an early end counts for more. So this favours
short wins, and moves that lead to what is known.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.qsolve.engines.game.board import lowest_bit
from cython.cimports.qsolve.engines.game.playouts import Tally
from cython.cimports.qsolve.engines.game.search import (
    UNKNOWN,
    Search,
    mover_of,
    play,
    position_of,
    step_back,
)

EXPLORATION = 3.0  # the weight of a move's novelty against its mean reward, which is within 1 of 0
TALLIES = cython.declare(cython.size_t, 2**18)  # a power of two; enough for seconds of playouts
DISCOUNT = cython.declare(cython.float, 0.5)  # of the reward, for a game that runs to the last ply
FEW_PLAYS = cython.declare(cython.float, 3)  # so few say less than the cheap advice
SPREAD_RATE = cython.declare(cython.float, 0.2)  # of a moving average
MOST_SPREAD = cython.declare(cython.float, 1000)  # so that no lane is starved
MULTIPLIER = cython.declare(uint64_t, 0x5851F42D4C957F2D)


@cython.cclass
class Playouts:
    def __init__(self, search: Search, seed: int) -> None:
        self.search = search
        self.random = seed
        self.exploration = EXPLORATION
        self.spreads.resize(64 * search.frames.size(), 1)
        self.keys.resize(search.frames.size())
        self.masses.resize(search.frames.size())


def play_out(p: Playouts) -> cython.int:
    """It follows the tallies up to the first position without any, and then plays at random."""
    root = p.search.ply
    is_in_tree: cython.bint = True
    p.tallies.resize(TALLIES)
    p.count += 1
    while p.search.winner == UNKNOWN:
        ply = p.search.ply
        open: uint64_t = p.search.frames[ply].open
        lane: cython.int = lowest_bit(open)
        is_choice: cython.bint = open & (open - 1) != 0
        p.keys[ply] = key_of(p.search) if is_choice and is_in_tree else 0
        p.masses[ply] = 0
        while open:
            p.masses[ply] += p.spreads[64 * ply + lowest_bit(open)]
            open &= open - 1
        if is_choice:
            lane = most_promising(p, p.keys[ply]) if is_in_tree else -1
            if lane < 0:
                is_in_tree = False
                lane = any_lane(p)
        play(p.search, lane)
    tally_up(p, root)
    while p.search.winner != UNKNOWN and p.search.ply > root:
        step_back(p.search)
    p.search.ply = root
    return 0


def most_promising(p: Playouts, key: uint64_t) -> cython.int:
    """Or -1, if no lane has been played here. One that has not starts with the others' mean."""
    ply = p.search.ply
    plays: cython.float = 0
    reward: cython.float = 0
    open: uint64_t = p.search.frames[ply].open
    while open:
        tally = tally_of(p, key, lowest_bit(open))
        plays += tally.plays
        reward += tally.reward
        open &= open - 1
    best: cython.int = -1
    highest: cython.float = 0
    novelty: cython.float = p.exploration * sqrt(plays) / p.masses[ply]
    open = p.search.frames[ply].open
    while open and plays:
        lane = lowest_bit(open)
        tally = tally_of(p, key, lane)
        score: cython.float = tally.reward + reward / plays + novelty * p.spreads[64 * ply + lane]
        score /= tally.plays + 1
        if best < 0 or score > highest:
            best, highest = lane, score
        open &= open - 1
    return best


def any_lane(p: Playouts) -> cython.int:
    """By their spreads, so that all moves of a turn with several plies are about as likely."""
    ply = p.search.ply
    p.random = p.random * MULTIPLIER + 1
    left: cython.float = p.masses[ply] * (p.random >> 40) / (1 << 24)
    open: uint64_t = p.search.frames[ply].open
    while open & (open - 1):
        left -= p.spreads[64 * ply + lowest_bit(open)]
        if left < 0:
            break
        open &= open - 1
    return lowest_bit(open)


def tally_up(p: Playouts, root: cython.int) -> cython.void:
    end = p.search.ply
    reward: cython.float = 1 - DISCOUNT * (end - root) / (p.search.frames.size() - root)
    for ply in range(root, end):
        mover, lane = mover_of(p.search, ply), p.search.frames[ply].lane
        if ply + 1 < end and mover_of(p.search, ply + 1) == mover:
            spread = p.spreads.data() + 64 * ply + lane
            spread[0] += SPREAD_RATE * (min(p.masses[ply + 1], MOST_SPREAD) - spread[0])
        if p.keys[ply]:
            tally = tally_of(p, p.keys[ply], lane)
            tally.plays += 1
            tally.reward += reward if mover == p.search.winner else -reward


def favourite(p: Playouts) -> cython.int:
    best: cython.int = -1
    most: cython.float = FEW_PLAYS
    open: uint64_t = p.search.frames[p.search.ply].open
    if p.tallies.empty() or not open & (open - 1):
        return best
    key = key_of(p.search)
    while open:
        lane = lowest_bit(open)
        tally = p.tallies.data() + (((key >> 40) + lane) & (TALLIES - 1))
        if tally.key == key + lane and tally.plays > most:
            best, most = lane, tally.plays
        open &= open - 1
    return best


def key_of(s: Search) -> uint64_t:
    """It is not 0, and leaves room for a lane."""
    key: uint64_t = s.ply + 1
    for word in range(s.board.width):
        key = (key ^ key >> 29 ^ position_of(s)[word]) * MULTIPLIER
    s.lanes.ticks += 20 + s.board.width
    return (key ^ key >> 31) << 6 | 64


def tally_of(p: Playouts, key: uint64_t, lane: cython.int) -> cython.pointer[Tally]:
    tally = p.tallies.data() + (((key >> 40) + lane) & (TALLIES - 1))
    if tally.key != key + lane:
        tally[0] = Tally(key + lane, 0, 0)
    return tally
