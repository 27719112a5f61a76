# cython: infer_types=True
"""QBF pseudo-unit propagation (Van Gelder, CP 2012): learning in polynomial time without merges.

A reason may hold *open* literals: secondary ones that were unassigned, and were reduced away, when
it became unit. Only open literals can clash. The pseudo-unit constraint of an implied literal is
its reason with all primaries inner to an open literal resolved away, so that reduction really does
drop the open ones. It is derived when first needed, from the pseudo-unit constraints of older
literals, and at most once for each conflict.
"""

import cython
from cython.cimports.libcpp.algorithm import pop_heap, push_heap
from cython.cimports.qsolve.base.vectors import start_with
from cython.cimports.qsolve.engines.qcdcl.layout import FALSE, UNBOUNDED
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent, begin, conclude, resolve
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    level,
    literals_of,
    owner,
    store,
    variable,
)


@cython.cclass
class PseudoUnits:
    def __init__(self, s: State) -> None:
        self.resolvent = Resolvent(s)
        self.references.resize(s.variables.size())


def pseudo_unit(s: State, p: PseudoUnits, implied: cython.int) -> cython.int:
    """A constraint without open literals that implies the literal; it lasts for this conflict."""
    start_with(p.wanted, implied)
    while not p.wanted.empty():
        literal: cython.int = p.wanted.back()
        if p.references[literal >> 1]:
            p.wanted.pop_back()
        else:
            attempt(s, p, literal)
    return p.references[implied >> 1]


def forget_pseudo_units(p: PseudoUnits) -> cython.void:
    for index in p.derived:
        p.references[index] = 0
    p.derived.clear()


def outermost_open(s: State, implied: cython.int) -> cython.int:
    """The level of the outermost open literal in the literal's reason, or UNBOUNDED."""
    header = constraint(s, variable(s, implied).reason)
    outermost: cython.int = UNBOUNDED
    for index in range(header.size):
        literal = literals_of(header)[index]
        if owner(s, literal) != header.player and (
            not s.values[literal] & FALSE
            or variable(s, literal).position > variable(s, implied).position
        ):
            outermost = min(outermost, level(s, literal))
    return outermost


def attempt(s: State, p: PseudoUnits, implied: cython.int) -> cython.int:
    """Derive one pseudo-unit constraint, or add those that it needs first to `wanted`."""
    threshold = outermost_open(s, implied)
    waiting = p.wanted.size()
    p.queue.clear()
    begin(s, p.resolvent, variable(s, implied).reason)
    while True:
        for literal in p.resolvent.fresh:
            if level(s, literal) > threshold:  # assigned before an outer variable, so implied
                p.queue.push_back(variable(s, literal).position)
                push_heap(p.queue.begin(), p.queue.end())
        p.resolvent.fresh.clear()
        if p.queue.empty():
            break
        pop_heap(p.queue.begin(), p.queue.end())
        older: cython.int = s.trail[p.queue.back()]
        p.queue.pop_back()
        if p.references[older >> 1]:
            resolve(s, p.resolvent, older ^ 1, p.references[older >> 1])
        elif outermost_open(s, older) == UNBOUNDED:
            resolve(s, p.resolvent, older ^ 1, variable(s, older).reason)
        else:
            p.wanted.push_back(older)

    if p.wanted.size() == waiting:
        step = conclude(s, p.resolvent)
        p.references[implied >> 1] = store(
            s, p.resolvent.player, p.resolvent.literals.data(), p.resolvent.literals.size(), step
        )
        p.derived.push_back(implied >> 1)
        s.statistics.pseudo_units += 1
    return 0
