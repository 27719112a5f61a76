# cython: infer_types=True
"""What holds whenever the search is about to decide. Only the bounds-checked build loads this."""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.checks import require
from cython.cimports.qsolve.base.variable_heap import Order
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, FALSE, FORALL, MUTED, TRUE
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    footprint,
    literals_of,
    owner,
    variable,
)


def check_search(s: State, o: Order) -> None:
    starts = check_arena(s)
    check_trail(s, starts)
    check_watches(s, starts)
    check_propagated(s, starts)
    check_order(s, o)


def check_arena(s: State) -> set[int]:
    """Constraints lie end to end, the input's first. Returns their references."""
    starts = set()
    end: cython.int = s.arena.size()
    codes: cython.int = s.values.size()
    reference: cython.int = 2
    while reference < end:
        starts.add(reference)
        header = constraint(s, reference)
        require(0 < header.size <= end - reference, b"a constraint has a size")
        require(reference + footprint(header.size) <= end, b"a constraint ends within the arena")
        if reference < s.first_learned:
            require(header.player == EXISTS, b"the input consists of clauses")
        else:
            require(header.player in (EXISTS, FORALL), b"a constraint has a player")
            require(not header.blocked, b"only input clauses are blocked")
        require(2 <= header.cursor <= max(2, header.size - 1), b"a cursor is behind the watches")
        for index in range(header.size):
            require(2 <= literals_of(header)[index] < codes, b"a constraint holds literals")
        reference += footprint(header.size)
    require(s.first_learned == end or s.first_learned in starts, b"no constraint is half learned")
    return starts


def check_trail(s: State, starts: set[int]) -> None:
    """The trail, the values and the variables' records tell the same story."""
    length: cython.int = s.trail.size()
    levels: cython.int = s.decisions.size()
    decision_level: cython.int = 0
    for position in range(length):
        literal: cython.int = s.trail[position]
        assigned = variable(s, literal)
        if decision_level < levels and s.decisions[decision_level] == position:
            decision_level += 1
            require(not assigned.reason, b"a decision has no reason")
        require(s.values[literal] == TRUE, b"a literal of the trail is true")
        require(s.values[literal ^ 1] & FALSE, b"the negation of a true literal is false")
        require(assigned.position == position, b"a variable knows its place on the trail")
        require(assigned.decision_level == decision_level, b"a variable knows its decision level")
        if assigned.reason:
            require(assigned.reason in starts, b"a reason is a constraint")
            check_reason(s, literal)
    require(decision_level == levels, b"each decision level starts on the trail")
    valued: cython.int = 0
    for value in s.values:
        valued += value != 0
    require(valued == 2 * length, b"only the variables of the trail have values")


def check_reason(s: State, implied: cython.int) -> None:
    header = constraint(s, variable(s, implied).reason)
    found: cython.bint = False
    for index in range(header.size):
        literal = literals_of(header)[index]
        if literal == implied:
            found = True
        elif owner(s, literal) == header.player:
            is_older: cython.bint = variable(s, literal).position < variable(s, implied).position
            require(
                s.values[literal] & FALSE and is_older, b"a reason's other primaries were false"
            )
    require(found, b"a reason holds the literal that it implies")


def check_watches(s: State, starts: set[int]) -> None:
    """The lists of a constraint's first two literals hold it. Others may, until a visit."""
    watched = cython.declare(vector[cython.char])  # by reference: a bit for each of the two
    watched.resize(s.arena.size())
    lists: cython.int = s.watches.size()
    for index in range(lists):
        for watch in s.watches[index]:
            require(watch.constraint in starts, b"a watch names a constraint")
            header = constraint(s, watch.constraint)
            require(header.player == index & 1, b"a watch is in its player's list")
            require(header.size > 1, b"a unit is not watched")
            for place in range(2):
                if literals_of(header)[place] == index >> 1:
                    watched[watch.constraint] |= 1 << place
            offset: cython.int = 0
            while offset < header.size and literals_of(header)[offset] != watch.blocker:
                offset += 1
            require(offset < header.size, b"a blocker is a literal of its constraint")
    reference: cython.int
    for reference in starts:
        if constraint(s, reference).size > 1:
            require(watched[reference] == 0b11, b"a constraint's first two literals are watched")


def check_propagated(s: State, starts: set[int]) -> None:
    """A watch is false only in a constraint that is satisfied, muted or blocked."""
    require(s.propagated == s.trail.size(), b"propagation has seen the whole trail")
    reference: cython.int
    for reference in starts:
        header = constraint(s, reference)
        literals = literals_of(header)
        if header.size < 2 or not (s.values[literals[0]] | s.values[literals[1]]) & FALSE:
            continue
        values: cython.int = 0
        for index in range(header.size):
            values |= s.values[literals[index]]
        is_settled: cython.bint = values & (TRUE | MUTED << header.player) != 0
        require(is_settled or header.blocked, b"an open constraint has no false watch")


def check_order(s: State, o: Order) -> None:
    for index in range(1, s.variables.size()):
        place: cython.int = o.priorities[index].place
        if place < 0:
            require(s.values[2 * index], b"an unassigned variable is in the heap")
        else:
            require(o.heap[place] == index, b"a variable knows its place in the heap")
