# cython: infer_types=True
"""Says for each value since which ply of the present play it has been settled, its *age*.

A lemma that rests on the oldest reasons is about the moves that decided the game, and not about
those that were merely played after them. Ages only steer that choice, so they may be rough. They
are worked out when a lemma is built.
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.qsolve.engines.game.board import sources_of
from cython.cimports.qsolve.engines.game.lanes import Lanes


@cython.cclass
class Ages:
    """Unless they `are_wanted`, all ages are equal, so the board's order of operands decides."""

    def __init__(self, lanes: Lanes, are_wanted: bool) -> None:
        self.are_wanted = are_wanted
        self.lanes = lanes
        board = lanes.board
        self.ages.resize(2 * board.cells.size())
        self.duties.resize(2 * board.cells.size())
        self.required.resize(2 * board.cells.size())
        first: dict[int, int] = {}
        for index in range(board.cells.size()):
            self.origins.push_back(first.setdefault(board.cells[index].term, 2 * index))
        if not board.plies.empty():
            output = sources_of(board, board.plies.size() - 1)[board.output_bit]
            self.required[output], self.required[output ^ 1] = 2, 1
        for half in range(cython.cast(cython.int, board.cells.size()) - 1, -1, -1):
            for sign in range(2):
                self.required[self.origins[half] + sign] |= self.required[2 * half + sign]
            for at in range(board.cells[half].start, board.cells[half].end):
                self.required[board.operands[at]] |= self.required[2 * half]


def ages_up_to(a: Ages, ply: cython.int) -> cython.p_int:
    while a.are_wanted and a.dated <= ply:
        date(a, a.dated)
        a.dated += 1
    return a.ages.data()


def date(a: Ages, ply: cython.int) -> cython.void:
    p, ages = cython.address(a.lanes.board.plies[ply]), a.ages.data()
    for cell in range(p.reads, p.inputs):
        ages[cell] = ages[a.origins[cell >> 1] + (cell & 1)] if a.lanes.values[cell] else INT_MAX
    for cell in range(p.inputs, p.gates):
        ages[cell] = ply
    date_gates(a, ply)
    if date_forced_inputs(a, ply):
        date_gates(a, ply)


def date_gates(a: Ages, ply: cython.int) -> cython.void:
    p, ages = cython.address(a.lanes.board.plies[ply]), a.ages.data()
    cells, operands = a.lanes.board.cells.data(), a.lanes.board.operands.data()
    for cell in range(p.gates, p.end, 2):
        latest: cython.int = 0
        earliest: cython.int = INT_MAX
        for at in range(cells[cell >> 1].start, cells[cell >> 1].end):
            latest = max(latest, ages[operands[at]])
            earliest = min(earliest, ages[operands[at] ^ 1])
        ages[cell], ages[cell + 1] = latest, earliest
    a.lanes.ticks += p.cost


def date_forced_inputs(a: Ages, ply: cython.int) -> cython.bint:
    """An input is as old as the values that leave its player no choice. Is there such a one?"""
    p, ages, duties = cython.address(a.lanes.board.plies[ply]), a.ages.data(), a.duties.data()
    cells, operands = a.lanes.board.cells.data(), a.lanes.board.operands.data()
    for cell in range(p.reads, p.end):
        duties[cell] = 0 if a.required[cell] >> p.player & 1 else ply
    for cell in range(p.end - 2, p.gates - 2, -2):
        start, end = cells[cell >> 1].start, cells[cell >> 1].end
        if duties[cell] < ply:
            for at in range(start, end):
                duties[operands[at]] = min(duties[operands[at]], duties[cell])
        elif duties[cell + 1] < ply:
            age = duties[cell + 1]
            ways: cython.int = 0
            way: cython.int = 0
            for at in range(start, end):
                if ages[operands[at]] < ply:
                    age = max(age, ages[operands[at]])
                else:
                    ways += 1
                    way = operands[at] ^ 1
            if ways == 1:
                duties[way] = min(duties[way], age)
    is_forced: cython.bint = False
    for cell in range(p.inputs, p.gates):
        ages[cell] = duties[cell]
        is_forced |= duties[cell] < ply
    a.lanes.ticks += p.cost // 2
    return is_forced
