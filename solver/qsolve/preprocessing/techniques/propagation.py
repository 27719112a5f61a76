# cython: infer_types=True
"""Trial unit propagation on the formula being rewritten, and the hints that replay it.

With an `abstraction` it is QRAT+'s propagation: universals inner to that literal are never
assigned, and are reduced away where no unassigned existential of the clause depends on them.

Hidden literals, implication chains and QRAT all rest on it. It walks occurrence lists, so that no
watches have to be kept up while clauses change.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.preprocessing.store.prefix import depends_on, is_outer, is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    LONG,
    SCAN_SHIFT,
    Store,
    hint,
    literals_of,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.propagation import EXAMINE_TICKS, RESTART_TICKS

OPEN = cython.declare(cython.int, -1)  # of a clause that is neither unit nor false


@cython.cclass
class Propagator:
    pass


def restart(
    s: Store, p: Propagator, ignored: cython.int, longest: cython.int, ticks: int64_t
) -> cython.int:
    undo(p, 0)
    p.holds.resize(s.marks.size())
    p.reasons.resize(s.names.size())
    p.wanted.resize(s.names.size())
    p.ignored, p.longest, p.limit = ignored, longest, s.ticks + ticks
    p.abstraction = 0
    p.reduced = False
    return spend(s, RESTART_TICKS)


def assume(p: Propagator, literal: cython.int, reason: cython.int) -> cython.int:
    p.holds[literal] = True
    p.reasons[literal >> 1] = reason
    p.trail.push_back(literal)
    return 0


def assume_negation(s: Store, p: Propagator, clause: cython.int, spared: cython.int) -> cython.int:
    for index in range(size_of(s, clause)):
        if literals_of(s, clause)[index] != spared:
            assume(p, literals_of(s, clause)[index] ^ 1, 0)
    return spend(s, size_of(s, clause))


def undo(p: Propagator, length: cython.size_t) -> cython.void:
    while p.trail.size() > length:
        p.holds[p.trail.back()] = False
        p.trail.pop_back()
    p.propagated = min(p.propagated, length)


def propagate(s: Store, p: Propagator) -> cython.int:
    """Returns a false clause, or 0 if none turned up within the limit."""
    while p.propagated < p.trail.size():
        falsified = p.trail[p.propagated] ^ 1
        p.propagated += 1
        if s.ticks + s.frequencies[falsified] > p.limit:
            continue
        pulse(s)
        for clause in occurrences(s, falsified)[0]:
            if size_of(s, clause) > p.longest or clause == p.ignored:
                continue
            implied = examine(s, p, clause)
            if not implied:
                return clause
            if implied != OPEN:
                assume(p, implied, clause)
    return 0


def examine(s: Store, p: Propagator, clause: cython.int) -> cython.int:
    """The literal that a clause implies, 0 if it is false, or OPEN."""
    literals = literals_of(s, clause)
    implied: cython.int = 0
    reducible: cython.bint = False
    s.ticks += EXAMINE_TICKS
    for index in range(size_of(s, clause)):
        literal = literals[index]
        s.ticks += index > LONG
        if p.holds[literal ^ 1]:
            continue
        if p.holds[literal]:
            return OPEN
        if (
            p.abstraction
            and is_universal(s.prefix, literal)
            and not is_outer(s.prefix, literal, p.abstraction)
        ):
            reducible = True
        elif implied:
            return OPEN
        else:
            implied = literal
    if reducible and implied:
        for index in range(size_of(s, clause)):
            literal = literals[index]
            if (
                is_universal(s.prefix, literal)
                and not p.holds[literal ^ 1]
                and depends_on(s.prefix, implied, literal)
            ):
                return OPEN
    return implied


def explain(s: Store, p: Propagator, clause: cython.int) -> cython.int:
    """Hint the reasons that a false or unit clause rests on, oldest first, and then the clause."""
    p.cited.clear()
    position = p.trail.size()
    pending: cython.int = 0
    while clause:
        p.cited.push_back(clause)
        for index in range(size_of(s, clause)):
            literal = literals_of(s, clause)[index]
            if not p.holds[literal ^ 1]:
                p.reduced |= not p.holds[literal]
            elif p.reasons[literal >> 1] and not p.wanted[literal >> 1]:
                p.wanted[literal >> 1] = True
                pending += 1
        clause = 0
        while pending and not clause:
            position -= 1
            if p.wanted[p.trail[position] >> 1]:
                p.wanted[p.trail[position] >> 1] = False
                pending -= 1
                clause = p.reasons[p.trail[position] >> 1]
    while not p.cited.empty():
        hint(s, p.cited.back())
        p.cited.pop_back()
    return 0


def true_outer_literal(
    s: Store, p: Propagator, partner: cython.int, pivot: cython.int
) -> cython.int:
    """A true literal of a partner clause that is outer to the pivot, assumed if possible, or 0."""
    found: cython.int = 0
    s.ticks += 1 + (size_of(s, partner) >> SCAN_SHIFT)
    for index in range(size_of(s, partner)):
        literal = literals_of(s, partner)[index]
        if p.holds[literal] and literal != pivot ^ 1 and is_outer(s.prefix, literal, pivot):
            if not p.reasons[literal >> 1]:
                return literal
            found = literal
    return found
