# cython: infer_types=True
"""Unit propagation with reduction, for clauses and cubes alike.

A constraint watches a *pair*: two primary literals, or a primary and a secondary that is outer to
it. While both are unassigned, reduction cannot make it unit. A watch stays on a false literal only
if the constraint is satisfied, muted or blocked at that decision level, so backtracking repairs
every pair by itself.
"""

import cython
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.engines.qcdcl.layout import FALSE, MUTED, TRUE, Constraint, Watch
from cython.cimports.qsolve.engines.qcdcl.propagate import LINE_SHIFT, LIST_TICKS
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    attach,
    constraint,
    level,
    literals_of,
    owner,
    variable,
)


def assign(s: State, literal: cython.int, reason: cython.int) -> cython.int:
    return assign_inline(s, literal, reason)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def assign_inline(s: State, literal: cython.int, reason: cython.int) -> cython.int:
    """For `visit`, into which the C compiler does not inline a function that others cimport."""
    assigned = variable(s, literal)
    assigned.decision_level = s.decisions.size()
    assigned.position = s.trail.size()
    assigned.reason = reason
    s.values[literal] = TRUE
    s.values[literal ^ 1] = FALSE
    s.trail.push_back(literal)
    return 0


def propagate(s: State) -> cython.int:
    """Assign all implied literals. Returns a constraint that its player has lost, or 0."""
    while s.propagated < s.trail.size():
        falsified = s.trail[s.propagated] ^ 1
        s.propagated += 1
        s.statistics.propagations += 1
        pulse(s)
        for player in range(2):
            if s.watches[2 * falsified + player].empty() or s.values[falsified] & (MUTED << player):
                continue
            lost = visit(s, falsified, player)
            if lost:
                return lost
    return 0


def visit(s: State, falsified: cython.int, player: cython.int) -> cython.int:
    """Repair the pairs of the player's constraints that watch a literal just made false."""
    watches = cython.address(s.watches[2 * falsified + player])
    settled: cython.int = TRUE | (MUTED << player)
    count = watches.size()
    s.ticks += LIST_TICKS + count
    kept: cython.size_t = 0
    lost: cython.int = 0
    for index in range(count):
        watch: Watch = watches[0][index]
        watches[0][kept] = watch
        kept += 1
        if s.values[watch.blocker] & settled or lost:
            continue
        header = constraint(s, watch.constraint)
        if header.blocked:
            continue
        literals = literals_of(header)
        if literals[0] == falsified:
            literals[0] = literals[1]
            literals[1] = falsified
        elif literals[1] != falsified:  # left behind by watch_afresh
            kept -= 1
            continue
        other = literals[0]
        if s.values[other] & settled:
            watches[0][kept - 1].blocker = other
            continue

        s.ticks += 2 + (header.size >> LINE_SHIFT)
        found = find_watch(s, header, settled)
        if found:
            literal = literals[found]
            if s.values[literal]:
                watches[0][kept - 1].blocker = literal
            else:
                literals[1] = literal
                literals[found] = falsified
                s.watches[2 * literal + player].push_back(Watch(watch.constraint, other))
                kept -= 1
            continue

        implied = 0 if s.values[other] else other
        if owner(s, other) != player:
            found = innermost_open_primary(s, header)
            implied = literals[found] if found else 0
            if found and watch_afresh(s, header, found):
                attach(s, watch.constraint)
                kept -= 1
                continue
        if implied:
            watches[0][kept - 1].blocker = implied
            assign_inline(s, implied, watch.constraint)
        else:
            lost = watch.constraint
    watches.resize(kept)
    return lost


def find_watch(s: State, header: cython.pointer[Constraint], settled: cython.int) -> cython.int:
    """The index of a literal that settles the constraint or can pair with its first, or 0."""
    literals = literals_of(header)
    size = header.size
    index = header.cursor
    for _ in range(size - 2):
        value = s.values[literals[index]]
        if value & settled:
            header.cursor = index
            return index
        if not value:
            first = variable(s, literals[0])
            second = variable(s, literals[index])
            if (
                first.owner == header.player or first.level < second.level
                if second.owner == header.player
                else first.owner == header.player and second.level < first.level
            ):
                header.cursor = index
                return index
        index = index + 1 if index + 1 < size else 2
    return 0


def innermost_open_primary(s: State, header: cython.pointer[Constraint]) -> cython.int:
    """The index of the innermost primary literal that is neither assigned nor watched, or 0."""
    literals = literals_of(header)
    best: cython.int = 0
    for index in range(2, header.size):
        literal = literals[index]
        if s.values[literal] or owner(s, literal) != header.player:
            continue
        if not best or level(s, literal) > level(s, literals[best]):
            best = index
    return best


def watch_afresh(s: State, header: cython.pointer[Constraint], primary: cython.int) -> cython.bint:
    """Move the innermost open primary and a partner to the front; false if it has no partner."""
    literals = literals_of(header)
    for index in range(2, header.size):
        literal = literals[index]
        if index == primary or s.values[literal]:
            continue
        if level(s, literal) <= level(s, literals[primary]):
            literals[0], literals[primary] = literals[primary], literals[0]
            literals[1], literals[index] = literal, literals[1]
            return True
    return False
