# cython: infer_types=True
"""One order of all variables, which follows the diagrams as sifting moves the few that they hold.

Each of the others keeps to the placed variable above it. So a variable that comes into use finds
its neighbours, and in the end there is one order that suits the whole elimination fairly well.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.bdd.agenda import Agenda
from cython.cimports.qsolve.engines.bdd.nodes import UNPLACED, Diagrams, place
from cython.cimports.qsolve.engines.bdd.sifting import find_partners, sift

# A round costs far more than building the diagrams did, so it goes on only while it gains.
TRIAL = cython.declare(int64_t, 100)  # ticks for each node that it starts with
REWARD = cython.declare(int64_t, 2000)  # and for each that it saves
SLACK = cython.declare(cython.double, 0.02)  # a variable turns back once the nodes grow so much
# A DQBF's diagrams live through many more steps, so more variables are sifted, and further.
DQBF_EFFORT = cython.declare(int64_t, 5)


@cython.cclass
class Ordering:
    def __init__(self, agenda: Agenda, diagrams: Diagrams) -> None:
        self.diagrams = diagrams
        self.variables.assign(agenda.variables.begin(), agenda.variables.end())
        self.ranks.resize(diagrams.depths.size())
        self.effort = DQBF_EFFORT if agenda.formula.is_dqbf else 1
        rank(self)


def ensure_placed(o: Ordering, variable: cython.int) -> cython.int:
    if o.diagrams.depths[variable] != UNPLACED:
        return 0
    low: cython.int = 0
    high: cython.int = o.diagrams.order.size()
    while low < high:
        middle = (low + high) // 2
        if o.ranks[o.diagrams.order[middle]] < o.ranks[variable]:
            low = middle + 1
        else:
            high = middle
    return place(o.diagrams, variable, low)


def begin_round(o: Ordering) -> cython.int:
    """Only variables with more nodes than the average are sifted, the one with the most first."""
    o.rounds += 1
    o.credit = o.effort * TRIAL * o.diagrams.count
    find_partners(o.diagrams)
    for variable in o.diagrams.order:
        count: int64_t = o.diagrams.layers[variable].count
        if o.effort * count * cython.cast(int64_t, o.diagrams.order.size()) >= o.diagrams.count:
            o.waiting.push_back(count << 32 | variable)
    sort(o.waiting.begin(), o.waiting.end())
    return 0


def sift_next(o: Ordering) -> cython.int:
    ticks, count = o.diagrams.ticks, o.diagrams.count
    sift(o.diagrams, cython.cast(cython.int, o.waiting.back()), 1 + SLACK * o.effort)
    o.waiting.pop_back()
    o.credit += REWARD * (count - o.diagrams.count) - (o.diagrams.ticks - ticks)
    if o.credit < 0:
        o.waiting.clear()
    if o.waiting.empty():
        follow(o)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def follow(o: Ordering) -> cython.int:
    merged = cython.declare(vector[cython.int])
    append_unplaced(o, 0, cython.address(merged))
    for variable in o.diagrams.order:
        merged.push_back(variable)
        append_unplaced(o, o.ranks[variable] + 1, cython.address(merged))
    o.variables.swap(merged)
    rank(o)
    return spend(o.diagrams, o.variables.size())


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def append_unplaced(
    o: Ordering, at: cython.size_t, merged: cython.pointer[vector[cython.int]]
) -> cython.int:
    while at < o.variables.size() and o.diagrams.depths[o.variables[at]] == UNPLACED:
        merged.push_back(o.variables[at])
        at += 1
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def rank(o: Ordering) -> cython.void:
    for at in range(o.variables.size()):
        o.ranks[o.variables[at]] = at
