# cython: infer_types=True
"""The SAT solver's clauses, assignment and unit propagation.

Propagation follows every assignment and is the hottest loop. So the clauses lie in one arena, and
each watch has a blocker, which often spares the look at its clause.
"""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.base.variable_heap import Order, requeue
from cython.cimports.qsolve.proof.tracer import Tracer, derive
from cython.cimports.qsolve.sat.core import (
    FIRST_CLAUSE,
    HEADER,
    LONG,
    Clause,
    Origin,
    Watch,
    clause_at,
    literals_of,
)

VISIT_TICKS = cython.declare(cython.int, 2)  # a rough cost of reaching a list of watches


@cython.cclass
class Sat(Meter):
    def __init__(self, tracer: Tracer, heartbeat: Callable[[], object]) -> None:
        self.tracer = tracer
        self.heartbeat = heartbeat
        self.order = Order()
        self.arena.resize(FIRST_CLAUSE)


def footprint(size: cython.int) -> cython.int:
    """The arena words of a clause. They are even, which keeps each header's step aligned."""
    return HEADER + size + (size & 1) + (2 if size > LONG else 0)


def store(s: Sat, literals: cython.p_const_int, size: cython.int, step: int64_t) -> cython.int:
    reference = s.arena.size()
    if reference + footprint(size) > 0x7FFFFFFF:
        with cython.gil:
            raise MemoryError
    s.arena.resize(reference + footprint(size))
    clause_at(s, reference)[0] = Clause(step, size, 0, 0, False)
    if size:
        memcpy(literals_of(clause_at(s, reference)), literals, 4 * size)
    return reference


def attach(s: Sat, reference: cython.int) -> cython.int:
    literals = literals_of(clause_at(s, reference))
    tag = -reference if clause_at(s, reference).size == 2 else reference
    s.watches[literals[0]].push_back(Watch(tag, literals[1]))
    s.watches[literals[1]].push_back(Watch(tag, literals[0]))
    return 0


def assign(s: Sat, literal: cython.int, reason: cython.int) -> cython.int:
    """For other modules. What a .pxd file declares cannot be inline, as `propagate` needs it."""
    return set_true(s, literal, reason)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def set_true(s: Sat, literal: cython.int, reason: cython.int) -> cython.int:
    s.origins[literal >> 1] = Origin(s.decisions.size(), s.trail.size(), reason)
    s.values[literal] = 1
    s.values[literal ^ 1] = -1
    s.trail.push_back(literal)
    if s.decisions.empty():
        s.unit_steps[literal >> 1] = strip_units(s, reason, literal)
    return 0


def strip_units(s: Sat, reference: cython.int, kept: cython.int) -> int64_t:
    """Derive what is left of a clause, at most one literal, once units remove all the others."""
    header = clause_at(s, reference)
    if kept and header.size == 1:
        return header.step
    s.chain.clear()
    s.chain.push_back(header.step)
    for index in range(header.size):
        if literals_of(header)[index] != kept:
            s.chain.push_back(s.unit_steps[literals_of(header)[index] >> 1])
    return derive(s.tracer, cython.address(kept), kept != 0, s.chain.data(), s.chain.size())


def propagate(s: Sat) -> cython.int:
    """Returns a falsified clause, or 0."""
    conflict: cython.int = 0
    values = s.values.data()
    while s.propagated < s.trail.size() and not conflict:
        falsified = s.trail[s.propagated] ^ 1
        s.propagated += 1
        watches = cython.address(s.watches[falsified])
        read = watches.data()
        write = read
        end = read + watches.size()
        spend(s, VISIT_TICKS + watches.size())
        while read != end:
            watch: Watch = read[0]
            read += 1
            write[0] = watch
            write += 1
            if values[watch.blocker] > 0 or conflict:
                continue
            if watch.clause < 0:
                if values[watch.blocker]:
                    conflict = -watch.clause
                else:
                    set_true(s, watch.blocker, -watch.clause)
                continue
            header = clause_at(s, watch.clause)
            literals = literals_of(header)
            other = literals[0] ^ literals[1] ^ falsified
            if values[other] > 0:
                write[-1].blocker = other
                continue
            index: cython.int = 2
            if header.size > LONG:
                index = find_in_long(s, header)
            while index < header.size and values[literals[index]] < 0:
                index += 1
            if index == header.size:
                if values[other]:
                    conflict = watch.clause
                else:
                    set_true(s, other, watch.clause)
            elif values[literals[index]]:
                write[-1].blocker = literals[index]
            else:
                literals[0] = other
                literals[1] = literals[index]
                literals[index] = falsified
                s.watches[literals[1]].push_back(Watch(watch.clause, other))
                write -= 1
        watches.resize(write - watches.data())
    return conflict


def find_in_long(s: Sat, header: cython.pointer[Clause]) -> cython.int:
    """The index of an unwatched literal that is not false, or the size. It searches in a circle."""
    literals = literals_of(header)
    index: cython.int = max(literals[header.size], 2)
    for _ in range(header.size - 2):
        if s.values[literals[index]] >= 0:
            literals[header.size] = index
            return index
        index = index + 1 if index + 1 < header.size else 2
    return header.size


def backtrack(s: Sat, decision_level: cython.size_t) -> cython.int:
    if decision_level >= s.decisions.size():
        return 0
    length: cython.size_t = s.decisions[decision_level]
    for position in range(length, s.trail.size()):
        literal = s.trail[position]
        s.phases[literal >> 1] = literal & 1
        s.values[literal] = s.values[literal ^ 1] = 0
        requeue(s.order, literal >> 1)
    s.trail.resize(length)
    s.decisions.resize(decision_level)
    s.propagated = length
    return 0
