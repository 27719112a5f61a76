# cython: infer_types=True
"""What one search of an incremental run hands to the next, and the assumptions of that one.

An assumption is an outermost existential literal that stands on the trail without a reason, before
all others. Learning keeps its negation in the clauses that depend on it, so those stay valid under
other assumptions. Assumed universals are moved to an existential level of their own, the
`assumed_level`. Nothing is reduced behind it, so that a final clause keeps the opening move.
"""

import cython
from cython.cimports.libc.string import memmove
from cython.cimports.qsolve.base.variable_heap import Order, sift_up
from cython.cimports.qsolve.engines.qcdcl.cube_audit import (
    BORROWED,
    HOLDS,
    WAITS,
    Audit,
    audit,
    survey,
)
from cython.cimports.qsolve.engines.qcdcl.engine import Search
from cython.cimports.qsolve.engines.qcdcl.layout import FORALL, Constraint
from cython.cimports.qsolve.engines.qcdcl.learned import Learned
from cython.cimports.qsolve.engines.qcdcl.matrix import Matrix
from cython.cimports.qsolve.engines.qcdcl.propagate import assign
from cython.cimports.qsolve.engines.qcdcl.root import contradicts
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    attach,
    constraint,
    footprint,
    id_of,
    level,
    literals_of,
    store,
)
from cython.cimports.qsolve.proof.tracer import Tracer

# A megabyte. Every call audits and copies the waiting cubes, though their pop may never come.
MOST_WAITING_WORDS = cython.declare(cython.size_t, 1 << 18)


@cython.cclass
class Carry:
    def __init__(self) -> None:
        self.audit = Audit()


@cython.cclass
class ResumedSearch(Search):
    def inherit(self) -> cython.int:
        return unpack(self.state, self.matrix, self.order, self.learned, self.carry)


def unpack(s: State, m: Matrix, o: Order, d: Learned, c: Carry) -> cython.int:
    """Start a search from where the last one ended. Returns a lost unit constraint, or 0."""
    for index in range(1, c.phases.size()):
        s.variables[index].phase = c.phases[index]
        o.priorities[index].activity += c.activities[index]
        sift_up(o, index, o.priorities[index].place)
    survey(s, m, c.audit)
    for literal in c.assumptions:
        assign(s, literal, 0)

    c.waiting.clear()
    lost: cython.int = 0
    offset: cython.size_t = 0
    while offset < c.arena.size():
        carried = cython.cast(cython.pointer[Constraint], cython.address(c.arena[offset]))
        start = offset
        offset += footprint(carried.size)
        if carried.player != FORALL:
            reference = admit(s, d, carried, literals_of(carried), carried.size)
        else:
            verdict = audit(s, m, c.audit, carried)
            waits: cython.bint = verdict in (BORROWED, WAITS)
            waits &= c.waiting.size() < MOST_WAITING_WORDS
            if waits:
                c.waiting.insert(c.waiting.end(), c.arena.begin() + start, c.arena.begin() + offset)
            if verdict not in (HOLDS, BORROWED):
                continue
            reference = admit(s, d, carried, c.audit.draft.data(), c.audit.draft.size())
            if waits:
                constraint(s, reference).glue = 0  # so that it is not packed
            s.statistics.carried_cubes += 1
        if not lost and contradicts(s, reference):
            lost = reference
    return lost


def admit(
    s: State,
    d: Learned,
    carried: cython.pointer[Constraint],
    literals: cython.p_int,
    size: cython.int,
) -> cython.int:
    for index in range(size):  # the innermost literal pairs with any other
        if level(s, literals[index]) > level(s, literals[0]):
            literals[index], literals[0] = literals[0], literals[index]
    reference = store(s, carried.player, literals, size, carried.step)
    constraint(s, reference).glue = carried.glue
    attach(s, reference)
    d.counts[carried.player] += 1
    s.statistics.carried_constraints += 1
    return reference


def pack(s: State, o: Order, c: Carry) -> cython.int:
    """Take over from a search that got past its preparation, however it ended."""
    c.phases.resize(s.variables.size())
    c.activities.resize(s.variables.size())
    for index in range(1, s.variables.size()):
        c.phases[index] = (
            s.values[2 * index + 1] & 1 if s.values[2 * index] else s.variables[index].phase
        )
        c.activities[index] = o.priorities[index].activity / o.increment
    c.arena.swap(c.waiting)
    c.waiting.clear()
    reference: cython.size_t = s.first_learned
    while reference < s.arena.size():
        end = reference + footprint(constraint(s, reference).size)
        if constraint(s, reference).glue:
            constraint(s, reference).used = s.tracer.call
            c.arena.insert(c.arena.end(), s.arena.begin() + reference, s.arena.begin() + end)
        reference = end
    return 0


def discard(c: Carry, t: Tracer, clauses: cython.int, cubes: cython.bint) -> cython.int:
    """Drop the clauses that rest on more than the first so many inputs, and the cubes if asked."""
    source: cython.size_t = 0
    target: cython.size_t = 0
    while source < c.arena.size():
        header = cython.cast(cython.pointer[Constraint], cython.address(c.arena[source]))
        words = footprint(header.size)
        if not cubes if header.player == FORALL else t.bases[id_of(header.step)] <= clauses:
            memmove(cython.address(c.arena[target]), header, 4 * words)
            target += words
        source += words
    c.arena.resize(target)
    return 0
