# cython: infer_types=True
"""What holds of the SAT solver whenever propagation has ended without a conflict.

A broken invariant mostly shows much later, or only as lost speed. So the bounds-checked build
checks them now and then; no other build loads this module. Nothing here counts ticks or changes
the solver.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.checks import require
from cython.cimports.qsolve.sat.core import (
    FIRST_CLAUSE,
    HEADER,
    Sat,
    clause_at,
    footprint,
    literals_of,
)


def check_invariants(s: Sat) -> None:
    is_clause = cython.declare(vector[cython.char])  # by place in the arena
    is_clause.resize(s.arena.size())
    check_arena(s, cython.address(is_clause))
    check_trail(s, cython.address(is_clause))
    check_watches(s, cython.address(is_clause))


@cython.cfunc
def check_arena(s: Sat, is_clause: cython.pointer[vector[cython.char]]) -> cython.int:
    """Clauses fill it without gaps, and `learned` lists the lemmas. Fills `is_clause`."""
    reference: cython.int = FIRST_CLAUSE
    end: cython.int = s.arena.size()
    literal_count: cython.int = s.values.size()
    lemmas: cython.size_t = 0
    while reference < end:
        require(reference + HEADER <= end, b"a header lies within the arena")
        header = clause_at(s, reference)
        require(0 < header.size <= end, b"a clause has a possible size")
        require(reference + footprint(header.size) <= end, b"a clause lies within the arena")
        require(not header.deleted, b"no deleted clause stays")
        for offset in range(header.size):
            require(2 <= literals_of(header)[offset] < literal_count, b"a literal is known")
        if header.glue:
            listed: cython.bint = lemmas < s.learned.size() and s.learned[lemmas] == reference
            require(listed, b"each lemma is listed, in order")
            lemmas += 1
        is_clause[0][reference] = True
        reference += footprint(header.size)
    return require(lemmas == s.learned.size(), b"only lemmas are listed")


@cython.cfunc
def check_trail(s: Sat, is_clause: cython.pointer[vector[cython.char]]) -> cython.int:
    """It holds just the true literals. Each is a decision, or follows from earlier ones."""
    require(s.propagated == s.trail.size(), b"the whole trail is propagated")
    assigned: cython.size_t = 0
    for index in range(s.origins.size()):
        require(s.values[2 * index] == -s.values[2 * index + 1], b"a negation has the other value")
        assigned += s.values[2 * index] != 0
    require(assigned == s.trail.size(), b"each variable with a value is on the trail")

    length: cython.int = s.trail.size()
    levels: cython.int = s.decisions.size()
    level: cython.int = 0
    position: cython.int
    for position in range(length):
        while level < levels and s.decisions[level] <= position:
            level += 1
        literal: cython.int = s.trail[position]
        origin = s.origins[literal >> 1]
        require(s.values[literal] > 0, b"a literal on the trail is true")
        require(origin.position == position, b"a variable knows its position")
        require(origin.decision_level == level, b"a variable knows its decision level")
        if not level:  # its reason may have been deleted
            require(s.unit_steps[literal >> 1] != 0, b"a unit has a step")
        elif origin.reason:
            require(is_clause[0][origin.reason], b"a reason is a clause")
            require(implies(s, origin.reason, literal), b"a reason implies its literal")
        else:
            require(s.decisions[level - 1] == position, b"a decision opens its level")
    return 0


@cython.cfunc
def check_watches(s: Sat, is_clause: cython.pointer[vector[cython.char]]) -> cython.int:
    """A clause is watched by its first two literals, and none that is unit or false is missed."""
    watched = cython.declare(vector[cython.char])  # by clause: a bit for each of the two
    watched.resize(s.arena.size())
    literal_count: cython.int = s.watches.size()
    end: cython.int = s.arena.size()
    literal: cython.int
    reference: cython.int
    for literal in range(literal_count):
        for watch in s.watches[literal]:
            reference = abs(watch.clause)
            require(is_clause[0][reference], b"a watch is on a clause")
            header = clause_at(s, reference)
            require((watch.clause < 0) == (header.size == 2), b"a watch tells a binary clause")
            place: cython.int = place_in(s, reference, literal)
            require(0 <= place < 2, b"a watched literal is one of the first two")
            require(not watched[reference] & 1 << place, b"no watch is repeated")
            watched[reference] |= 1 << place
            require(place_in(s, reference, watch.blocker) >= 0, b"a blocker is in its clause")
            if s.values[literal] < 0:
                satisfied = is_satisfied(s, reference, s.origins[literal >> 1].decision_level)
                require(satisfied, b"a clause with a false watch is satisfied no later")
    for reference in range(end):
        if is_clause[0][reference] and watched[reference] != 0b11:
            idle: cython.bint = not watched[reference] and is_satisfied(s, reference, 0)
            require(idle, b"a clause has two watches, or none if a unit satisfies it")
    return 0


@cython.cfunc
def place_in(s: Sat, reference: cython.int, literal: cython.int) -> cython.int:
    """Or -1."""
    header = clause_at(s, reference)
    for offset in range(header.size):
        if literals_of(header)[offset] == literal:
            return offset
    return -1


@cython.cfunc
def implies(s: Sat, reference: cython.int, literal: cython.int) -> cython.bint:
    """Whether the clause holds the literal, and all its others were false before that was set."""
    header = clause_at(s, reference)
    for offset in range(header.size):
        other = literals_of(header)[offset]
        earlier: cython.bint = s.origins[other >> 1].position < s.origins[literal >> 1].position
        if other != literal and not (s.values[other] < 0 and earlier):
            return False
    return place_in(s, reference, literal) >= 0


@cython.cfunc
def is_satisfied(s: Sat, reference: cython.int, decision_level: cython.int) -> cython.bint:
    """By a literal of at most this level."""
    header = clause_at(s, reference)
    for offset in range(header.size):
        literal = literals_of(header)[offset]
        if s.values[literal] > 0 and s.origins[literal >> 1].decision_level <= decision_level:
            return True
    return False
