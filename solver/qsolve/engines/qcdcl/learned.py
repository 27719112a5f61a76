# cython: infer_types=True
"""The store of learned constraints: adding one, and deleting the less useful half now and then."""

import cython
from cython.cimports.libc.math import pow
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, TRUE
from cython.cimports.qsolve.engines.qcdcl.resolvent import Resolvent
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    attach,
    constraint,
    footprint,
    level,
    literals_of,
    owner,
    store,
    variable,
)

# A player's constraints are halved at a growing count, with Glucose's numbers. It stops growing
# because propagation slows with every constraint kept.
FIRST_LIMIT = cython.declare(cython.int, 2000)
LIMIT_STEP = cython.declare(cython.int, 300)
LAST_LIMIT = cython.declare(cython.int, 30_000)
# Long constraints are halved sooner: at about 50 MB or at the allowance, once they have grown to
# this share of what the last deletion kept, so that deletions do not follow each other at once.
MOST_WORDS = cython.declare(cython.size_t, 12_000_000)
GROWTH_PERCENT = cython.declare(cython.size_t, 150)
# Glucose keeps constraints of so little glue for ever. Here they only age more slowly.
TIGHT_GLUE = cython.declare(cython.int, 2)
TIGHT_LIFETIMES = cython.declare(cython.uint, 8)
# A watch list gives its memory back only if most of it is idle, since it is likely to grow again.
ROOM_PER_WATCH = cython.declare(cython.size_t, 4)
SPARE_WATCHES = cython.declare(cython.size_t, 64)
# What a constraint is worth for each unit of its glue. With a half, the rare tight ones would
# decide which of two searches seems the faster; this value foretold the winner best.
WORTH = cython.declare(cython.double, 0.75)
DELETED = cython.declare(cython.int, -1)  # in place of a constraint's cursor


@cython.cclass
class Learned:
    def __init__(self) -> None:
        self.limits[0] = self.limits[1] = FIRST_LIMIT
        self.most_words = MOST_WORDS


def arrange(s: State, r: Resolvent, asserting: cython.int) -> cython.int:
    """Put the pair to watch first. Returns the decision level at which the constraint is unit."""
    partner: cython.size_t = 0
    decision_level: cython.int = 0
    for index in range(r.literals.size()):
        if r.literals[index] == asserting:
            r.literals[index], r.literals[0] = r.literals[0], asserting
    for index in range(1, r.literals.size()):
        other = variable(s, r.literals[index])
        pairs: cython.bint = other.owner == r.player or other.level < level(s, asserting)
        if pairs and other.decision_level >= decision_level:
            partner, decision_level = index, other.decision_level
    if partner:
        literal: cython.int = r.literals[partner]
        r.literals[partner] = r.literals[1]
        r.literals[1] = literal
    return decision_level


def keep(s: State, d: Learned, r: Resolvent, step: int64_t) -> cython.int:
    """Store and watch an arranged resolvent, before its literals are unassigned."""
    d.stamps.resize(max(d.stamps.size(), s.decisions.size() + 1))
    glue: cython.int = 0
    for literal in r.literals:
        if owner(s, literal) == r.player and not d.stamps[variable(s, literal).decision_level]:
            d.stamps[variable(s, literal).decision_level] = 1
            glue += 1
    for literal in r.literals:
        if owner(s, literal) == r.player:
            d.stamps[variable(s, literal).decision_level] = 0
    reference = store(s, r.player, r.literals.data(), r.literals.size(), step)
    constraint(s, reference).glue = min(glue, 0xFFFF)
    attach(s, reference)
    d.counts[r.player] += 1
    d.progress += pow(WORTH, glue)
    if r.player == EXISTS:
        s.statistics.learned_clauses += 1
        s.statistics.learned_clause_literals += r.literals.size()
    else:
        s.statistics.learned_cubes += 1
        s.statistics.learned_cube_literals += r.literals.size()
    return reference


def make_room(s: State, d: Learned) -> cython.int:
    """Delete if there are many constraints, or if they are so long as to take much memory."""
    room: cython.size_t = max(d.words_kept * GROWTH_PERCENT // 100, min(d.most_words, MOST_WORDS))
    is_full: cython.bint = s.arena.size() - s.first_learned > room
    for player in range(2):
        if is_full or d.counts[player] >= d.limits[player]:
            delete_stale(s, d, player)
            d.words_kept = s.arena.size() - s.first_learned
    return 0


def delete_stale(s: State, d: Learned, player: cython.int) -> cython.int:
    """Delete the half of a player's constraints that learning has gone longest without."""
    d.ranking.clear()
    reference: cython.size_t = s.first_learned
    while reference < s.arena.size():
        header = constraint(s, reference)
        if header.player == player:
            age: cython.uint = s.statistics.backtracks - header.used
            if header.glue <= TIGHT_GLUE:
                age //= TIGHT_LIFETIMES
            d.ranking.push_back(cython.cast(int64_t, ~age) << 31 | reference)
        reference += footprint(header.size)
    sort(d.ranking.begin(), d.ranking.end())
    for index in range(d.ranking.size() // 2):
        constraint(s, d.ranking[index] & 0x7FFFFFFF).cursor = DELETED
    d.counts[player] = d.ranking.size() // 2
    d.limits[player] = min(d.limits[player] + LIMIT_STEP, LAST_LIMIT)
    return compact(s)


def compact(s: State) -> cython.int:
    """Close the gaps in the arena. A deleted constraint that is some literal's reason survives."""
    for index in range(s.watches.size()):
        pulse(s)
        watches = cython.address(s.watches[index])
        kept: cython.size_t = 0
        for place in range(watches.size()):
            if watches[0][place].constraint < s.first_learned:
                watches[0][kept] = watches[0][place]
                kept += 1
        watches.resize(kept)
        if watches.capacity() > ROOM_PER_WATCH * kept + SPARE_WATCHES:
            watches.shrink_to_fit()

    source: cython.size_t = s.first_learned
    target: cython.size_t = source
    while source < s.arena.size():
        header = constraint(s, source)
        words = footprint(header.size)
        for offset in range(header.size):
            literal = literals_of(header)[offset]
            if s.values[literal] == TRUE and variable(s, literal).reason == source:
                variable(s, literal).reason = target
                header.cursor = 2
        if header.cursor == DELETED:
            s.statistics.deleted_constraints += 1
        else:
            memmove(constraint(s, target), header, words * cython.sizeof(cython.int))
            attach(s, target)
            target += words
        source += words
    s.arena.resize(target)
    return 0
