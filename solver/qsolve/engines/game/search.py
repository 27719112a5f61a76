# cython: infer_types=True
"""The steps of a depth-first search that treats both players alike.

In each position it looks up all moves of the ply among the lemmas. Once one move wins, or all
lose, that becomes a lemma for the ply before. Which move to play is for the caller to say.
"""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.string import memcpy, memmove
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.engines.game.advice import Advice, note_win
from cython.cimports.qsolve.engines.game.ages import Ages, ages_up_to, forget_ages
from cython.cimports.qsolve.engines.game.board import (
    Board,
    all_moves,
    bit_count,
    kept_by,
    lane_bit,
    lowest_bit,
    set_bit,
)
from cython.cimports.qsolve.engines.game.lanes import (
    Lanes,
    begin,
    demand,
    justify,
    lanes_into,
    reach,
    simulate,
)
from cython.cimports.qsolve.engines.game.library import CUBE, LANES, STEP, Library, consult, shelve
from cython.cimports.qsolve.engines.game.search import UNKNOWN, mover_of, position_of
from cython.cimports.qsolve.proof.tracer import Tracer, derive

SHORT_LEMMA = 12  # bits; such a one mostly states a rule of the game, and is kept at any ply
STEP_TICKS = cython.declare(cython.int, 20)


@cython.cclass
class Search(Meter):
    def __init__(
        self, board: Board, tracer: Tracer, heartbeat: Callable[[], object], dates: bool
    ) -> None:
        self.heartbeat = heartbeat
        self.board = board
        self.tracer = tracer
        self.lanes = Lanes(board)
        self.ages = Ages(self.lanes, dates)
        self.library = Library(self.lanes)
        self.advice = Advice(self.lanes)
        self.short_lemma = SHORT_LEMMA
        self.frames.resize(board.plies.size())
        self.found.resize(board.plies.size())
        self.positions.resize(board.plies.size() * board.width)
        self.lemma.resize(self.library.size + 1)  # with room for the ply
        self.winner = UNKNOWN
        if not board.plies.empty():
            state_rules(self)
            enter(self)


def state_rules(s: Search) -> cython.int:
    """After the last ply, the output says who has won."""
    rule = cython.declare(vector[uint64_t])
    for winner in range(2):
        rule.clear()
        rule.resize(s.library.size)
        set_bit(rule.data() + CUBE, s.board.output_bit ^ 1 ^ winner)
        shelve(s.library, s.board.plies.size() - 1, winner, rule.data())
    return 0


def enter(s: Search) -> cython.int:
    spend(s, s.lanes.ticks + STEP_TICKS)
    s.lanes.ticks = 0
    ply, position, mover = s.ply, position_of(s), mover_of(s, s.ply)
    frame, found = cython.address(s.frames[ply]), cython.address(s.found[ply])
    simulate(s.lanes, ply, position)
    forget_ages(s.ages, ply)
    found.clear()
    frame.open = consult(s.library, ply, 1 - mover, position, all_moves(s.board, ply), found)
    frame.is_choice = frame.open & (frame.open - 1) != 0
    if not frame.open:
        return lose(s)
    wins: uint64_t = frame.open ^ consult(s.library, ply, mover, position, frame.open, found)
    if not wins:
        return 0
    frame.lane = lowest_bit(wins)
    return win(s, found.data() + found.size() - s.library.size)


def play(s: Search, lane: cython.int) -> cython.int:
    s.frames[s.ply].lane = lane
    reach(s.lanes, s.ply, position_of(s), lane_bit(lane), position_of(s) + s.board.width)
    s.ply += 1
    return enter(s)


def step_back(s: Search) -> cython.int:
    spend(s, s.lanes.ticks + STEP_TICKS)
    s.lanes.ticks = 0
    s.ply -= 1
    lemma, frame = s.lemma.data(), cython.address(s.frames[s.ply])
    lemma[LANES] = 0
    if is_worth_keeping(s):
        shelve(s.library, s.ply, s.winner, lemma)
    if s.winner == mover_of(s, s.ply):
        return win(s, lemma)
    s.winner = UNKNOWN
    lemma[LANES] = lanes_into(s.lanes, s.ply, lemma + CUBE, all_moves(s.board, s.ply))
    s.found[s.ply].insert(s.found[s.ply].end(), lemma, lemma + s.library.size)
    frame.open &= ~lemma[LANES]
    return 0 if frame.open else lose(s)


def is_worth_keeping(s: Search) -> cython.bint:
    """A long lemma from the middle of a turn would slow each look-up, and save only a few plies."""
    if mover_of(s, s.ply) != mover_of(s, s.ply + 1):
        return True
    if s.frames[s.ply + 1].is_choice and not s.frames[s.ply].is_choice:
        return True
    size: cython.int = 0
    for word in range(s.board.width):
        size += bit_count(s.lemma[CUBE + word])
    return size <= s.short_lemma


def win(s: Search, lemma: cython.pointer[cython.const[uint64_t]]) -> cython.int:
    mover, lane = mover_of(s, s.ply), s.frames[s.ply].lane
    if not hand_on(s, lemma, mover):
        begin(s.lanes, s.ply)
        demand(s.lanes, s.ply, lemma + CUBE, lane_bit(lane))
        s.steps.push_back(lemma[STEP])
        conclude(s, mover)
    return note_win(s.advice, s.ply, lane, s.lemma.data() + CUBE)


def lose(s: Search) -> cython.int:
    """A lemma is left out if later ones cover its lanes."""
    size, found = s.library.size, s.found[s.ply].data()
    count: cython.int = s.found[s.ply].size() // size
    if hand_on(s, found + (count - 1) * size, 1 - mover_of(s, s.ply)):
        return 0
    s.covers.resize(count + 1)
    s.covers[count] = 0
    for index in range(count - 1, -1, -1):
        s.covers[index] = s.covers[index + 1] | found[index * size + LANES]
    begin(s.lanes, s.ply)
    left: uint64_t = all_moves(s.board, s.ply)
    for index in range(count):
        lemma = found + index * size
        if left & ~s.covers[index + 1]:
            demand(s.lanes, s.ply, lemma + CUBE, left & lemma[LANES])
            s.steps.push_back(lemma[STEP])
            left &= ~lemma[LANES]
    return conclude(s, 1 - mover_of(s, s.ply))


def hand_on(
    s: Search, lemma: cython.pointer[cython.const[uint64_t]], winner: cython.int
) -> cython.bint:
    """A lemma that says nothing of this ply holds before it as well."""
    for word in range(s.board.width):
        if lemma[CUBE + word] & ~kept_by(s.board, s.ply)[word]:
            return False
    memmove(s.lemma.data(), lemma, 8 * s.library.size)
    s.winner = winner
    return True


def conclude(s: Search, winner: cython.int) -> cython.int:
    justify(s.lanes, s.ply, ages_up_to(s.ages, s.ply))
    width, cube = s.board.width, s.lemma.data() + CUBE
    memcpy(cube, s.lanes.cube.data(), 8 * width)
    cube[width] = s.ply
    note = cython.cast(cython.p_int, cube)
    s.lemma[STEP] = derive(s.tracer, note, 2 * width + 2, s.steps.data(), s.steps.size())
    s.history += 8 * (4 + width + s.steps.size())
    s.steps.clear()
    s.lemmas += 1
    s.winner = winner
    return 0
