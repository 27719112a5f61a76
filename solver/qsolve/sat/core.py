# cython: infer_types=True
"""The SAT solver's clauses, assignment and unit propagation."""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.qsolve.base.meter import Meter, pulse, spend
from cython.cimports.qsolve.base.variable_heap import Order, enlist, requeue
from cython.cimports.qsolve.proof.tracer import Tracer, derive
from cython.cimports.qsolve.sat.core import (
    LONG,
    Clause,
    Origin,
    Watch,
    assign,
    clause_at,
    footprint,
    literals_of,
)


@cython.cclass
class Sat(Meter):
    def __init__(self, tracer: Tracer, heartbeat: Callable[[], object]) -> None:
        self.tracer = tracer
        self.heartbeat = heartbeat
        self.most_conflicts = -1
        self.order = Order()
        self.arena.resize(2)
        add_variable(self)  # indices start from 1


def add_variable(s: Sat) -> cython.int:
    index: cython.int = s.origins.size()
    s.origins.push_back(Origin(0, 0, 0))
    s.values.resize(2 * index + 2)
    s.watches.resize(2 * index + 2)
    s.phases.push_back(1)
    s.targets.push_back(1)
    s.unit_steps.push_back(0)
    s.marks.push_back(0)
    if index:
        enlist(s.order, 0, 0)
    pulse(s)
    return index


def add_clause(s: Sat, literals: cython.p_const_int, size: cython.int, step: int64_t) -> cython.int:
    """Add a clause without repeated variables. This ends the assignment of the last call."""
    backtrack(s, 0)
    spend(s, 4 * size)
    if s.refutation:
        return 0
    for index in range(size):
        if s.values[literals[index]] > 0:
            return 0
    reference = store(s, literals, size, step)
    stored = literals_of(clause_at(s, reference))
    unassigned: cython.int = 0
    for index in range(size):
        if not s.values[stored[index]]:
            stored[index], stored[unassigned] = stored[unassigned], stored[index]
            unassigned += 1
    if unassigned > 1:
        attach(s, reference)
    elif unassigned:
        assign(s, stored[0], reference)
    else:
        s.refutation = strip_units(s, reference, 0)
    return 0


def add_premise(s: Sat, literals: cython.p_const_int, size: cython.int) -> int64_t:
    """Add a clause as a step of its own, without antecedents. Returns the step."""
    step = derive(s.tracer, literals, size, cython.NULL, 0)
    add_clause(s, literals, size, step)
    return step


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
        spend(s, 2 + watches.size())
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
                    assign(s, watch.blocker, -watch.clause)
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
                    assign(s, other, watch.clause)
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
