# cython: infer_types=True
"""A heap of variables for decisions: outermost first, and the most active first within a level."""

import cython
from cython.cimports.qsolve.base.variable_heap import Priority

RESCALE_AT = cython.declare(cython.double, 1e100)  # MiniSat's; far below where a double overflows


@cython.cclass
class Order:
    def __init__(self) -> None:
        self.increment = 1
        self.priorities.push_back(Priority(0, 0, -1))


def enlist(o: Order, level: cython.int, activity: cython.double) -> cython.int:
    """Add the next variable."""
    o.priorities.push_back(Priority(activity, level, -1))
    return insert(o, o.priorities.size() - 1)


def drop_first(o: Order) -> cython.void:
    o.priorities[o.heap[0]].place = -1
    last: cython.int = o.heap.back()
    o.heap.pop_back()
    if not o.heap.empty():
        sift_down(o, last)


def bump(o: Order, index: cython.int) -> cython.void:
    o.priorities[index].activity += o.increment
    if o.priorities[index].place > 0:
        sift_up(o, index, o.priorities[index].place)


def decay(o: Order, factor: cython.double) -> cython.void:
    """Let all bumps so far count for less than those to come."""
    o.increment /= factor
    if o.increment > RESCALE_AT:
        o.increment /= RESCALE_AT
        for index in range(o.priorities.size()):
            o.priorities[index].activity /= RESCALE_AT


def insert(o: Order, index: cython.int) -> cython.int:
    o.heap.push_back(index)
    sift_up(o, index, o.heap.size() - 1)
    return 0


def precedes(o: Order, first: cython.int, second: cython.int) -> cython.bint:
    if o.priorities[first].level != o.priorities[second].level:
        return o.priorities[first].level < o.priorities[second].level
    return o.priorities[first].activity > o.priorities[second].activity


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
