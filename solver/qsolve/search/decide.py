# cython: infer_types=True
"""Decisions: the most active unassigned variable of the outermost open block, in its last phase."""

import cython
from cython.cimports.qsolve.search.decide import Priority, precedes
from cython.cimports.qsolve.search.layout import FORALL
from cython.cimports.qsolve.search.matrix import Matrix, occurrences
from cython.cimports.qsolve.search.resolvent import Resolvent
from cython.cimports.qsolve.search.state import State, assign, variable

DECAY = cython.declare(cython.double, 0.95)
RESCALE_AT = cython.declare(cython.double, 1e100)


@cython.cclass
class Order:
    pass


def order_variables(s: State, m: Matrix, o: Order) -> cython.int:
    """Start with the frequent variables, and with the phase that suits each one's owner.

    A seed other than 0 shuffles that order.
    """
    o.increment = 1
    o.priorities.resize(s.variables.size())
    random: cython.ulonglong = s.settings.seed
    for index in range(1, s.variables.size()):
        positive, negative = occurrences(m, 2 * index), occurrences(m, 2 * index + 1)
        activity: cython.double = (positive + negative) / (m.starts.back() + 1.0)
        if s.settings.tune[1]:
            activity = 0
        if s.settings.seed:
            random = random * cython.cast(cython.ulonglong, 6364136223846793005) + 1
            activity *= (random >> 40) / 16777216.0
        o.priorities[index] = Priority(activity, s.variables[index].level, -1)
        if not s.settings.tune[2]:
            s.variables[index].phase = (negative >= positive) ^ (s.variables[index].owner == FORALL)
        insert(o, index)
    return 0


def decide(s: State, o: Order) -> cython.int:
    """Open a decision level. Some variable must be unassigned."""
    while s.values[2 * o.heap[0]]:
        o.priorities[o.heap[0]].place = -1
        last: cython.int = o.heap.back()
        o.heap.pop_back()
        sift_down(o, last)
    s.statistics.decisions += 1
    s.decisions.push_back(s.trail.size())
    return assign(s, 2 * o.heap[0] + s.variables[o.heap[0]].phase, 0)


def undo_decisions(s: State, o: Order, decision_level: cython.size_t) -> cython.int:
    """Unassign all that is above a decision level, and save the phases."""
    if decision_level >= s.decisions.size():
        return 0
    length: cython.size_t = s.decisions[decision_level]
    for position in range(length, s.trail.size()):
        literal = s.trail[position]
        if not (s.settings.tune[3] and s.values[literal ^ 1] > 2):
            variable(s, literal).phase = literal & 1
        s.values[literal] = s.values[literal ^ 1] = 0
        if o.priorities[literal >> 1].place < 0:
            insert(o, literal >> 1)
    s.trail.resize(length)
    s.decisions.resize(decision_level)
    s.propagated = length
    return 0


def bump(s: State, o: Order, r: Resolvent) -> cython.void:
    """Raise the activity of all variables that took part in a derivation."""
    for literal in r.touched:
        priority = cython.address(o.priorities[literal >> 1])
        priority.activity += o.increment
        if priority.place > 0:
            sift_up(o, literal >> 1, priority.place)
    o.increment /= s.settings.tune[4] if s.settings.tune[4] else DECAY
    if o.increment > RESCALE_AT:
        o.increment /= RESCALE_AT
        for index in range(o.priorities.size()):
            o.priorities[index].activity /= RESCALE_AT


def insert(o: Order, index: cython.int) -> cython.int:
    o.heap.push_back(index)
    sift_up(o, index, o.heap.size() - 1)
    return 0


def sift_up(o: Order, index: cython.int, place: cython.int) -> cython.void:
    while place:
        parent: cython.int = o.heap[(place - 1) >> 1]
        if not precedes(o, index, parent):
            break
        o.heap[place] = parent
        o.priorities[parent].place = place
        place = (place - 1) >> 1
    o.heap[place] = index
    o.priorities[index].place = place


def sift_down(o: Order, index: cython.int) -> cython.void:
    """Put a variable into the vacant root of the heap."""
    size: cython.int = o.heap.size()
    place: cython.int = 0
    while 2 * place + 1 < size:
        child: cython.int = 2 * place + 1
        if child + 1 < size and precedes(o, o.heap[child + 1], o.heap[child]):
            child += 1
        if not precedes(o, o.heap[child], index):
            break
        o.heap[place] = o.heap[child]
        o.priorities[o.heap[place]].place = place
        place = child
    o.heap[place] = index
    o.priorities[index].place = place
