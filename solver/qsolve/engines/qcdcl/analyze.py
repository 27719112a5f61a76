# cython: infer_types=True
"""Learning: resolve a lost constraint with reasons, newest literal first, until it is asserting.

Two reasons may clash on a secondary variable that was unassigned when they became unit. That
variable is inner to the pivot, so long-distance resolution can merge it. Without that rule, QPUP
swaps the reason for one that cannot clash, and traditional learning takes a detour through the
innermost literals, which can take exponentially many steps.
"""

import cython
from cython.cimports.libcpp.algorithm import make_heap, pop_heap, push_heap
from cython.cimports.qsolve.engines.qcdcl.layout import FALSE
from cython.cimports.qsolve.engines.qcdcl.qpup import (
    PseudoUnits,
    forget_pseudo_units,
    pseudo_unit,
)
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent, begin, resolve, would_merge
from cython.cimports.qsolve.engines.qcdcl.state import State, level, variable


@cython.cclass
class Analysis:
    def __init__(self, s: State) -> None:
        self.resolvent = Resolvent(s)
        self.pseudo_units = PseudoUnits(s)


def analyze(s: State, a: Analysis, lost: cython.int) -> cython.int:
    """Returns the literal that the resolvent asserts, or 0 if it is empty but for assumptions."""
    forget_pseudo_units(a.pseudo_units)
    a.queue.clear()
    begin(s, a.resolvent, lost)
    while a.resolvent.primaries:
        enqueue_fresh(s, a)
        latest: cython.int = s.trail[a.queue[0]]
        if is_asserting(s, a, latest):
            return latest ^ 1
        reason = variable(s, latest).reason
        if not reason:  # an assumption, as are all the older ones
            break
        while not s.settings.long_distance and would_merge(s, a.resolvent, reason):
            if s.settings.traditional:
                take_detour(s, a)
            else:
                reason = pseudo_unit(s, a.pseudo_units, latest)
        pop_heap(a.queue.begin(), a.queue.end())
        a.queue.pop_back()
        resolve(s, a.resolvent, latest ^ 1, reason)
    return 0


def enqueue_fresh(s: State, a: Analysis) -> cython.int:
    for literal in a.resolvent.fresh:
        a.queue.push_back(variable(s, literal).position)
        push_heap(a.queue.begin(), a.queue.end())
    return 0


def is_asserting(s: State, a: Analysis, latest: cython.int) -> cython.bint:
    """Whether undoing the newest primary's decision level makes the resolvent unit."""
    decision_level = variable(s, latest).decision_level
    if not decision_level:
        return False
    start = s.decisions[decision_level - 1]
    for index in range(1, min(a.queue.size(), 3)):  # a heap's runner-up is a child of its root
        if a.queue[index] >= start:
            return False
    for literal in a.resolvent.secondaries:
        if level(s, literal) < level(s, latest) and (
            not s.values[literal] & FALSE or variable(s, literal).position >= start
        ):
            return False
    return True


def take_detour(s: State, a: Analysis) -> cython.int:
    """Resolve on the newest innermost primary, on the way to reducing a clashing literal."""
    best: cython.size_t = 0
    for index in range(1, a.queue.size()):
        if level(s, s.trail[a.queue[index]]) == a.resolvent.innermost and (
            not best or a.queue[index] > a.queue[best]
        ):
            best = index
    implied: cython.int = s.trail[a.queue[best]]
    a.queue.erase(a.queue.begin() + best)
    make_heap(a.queue.begin(), a.queue.end())
    s.statistics.detours += 1
    resolve(s, a.resolvent, implied ^ 1, variable(s, implied).reason)
    return enqueue_fresh(s, a)
