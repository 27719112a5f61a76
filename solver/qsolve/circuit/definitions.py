# cython: infer_types=True
"""Finds existentials that the player may as well compute from other variables.

Variables are placed one by one, from the outside in. A clause is *ready* for its last unplaced
variable. That variable is *forced* if its ready clauses never leave it a choice, whatever kind of
gate they stem from. A literal is *one-sided* if all clauses with its negation are ready: it can
then be true whenever they allow it. If there is neither, a variable is guessed to be an input.
"""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.circuit.definitions import (
    BY_NAME,
    BY_USES,
    DEFINING,
    GIVEN,
    IGNORED,
    IMPLIED,
    IN_ORDER,
    Definition,
    clause_size,
    clause_start,
)
from cython.cimports.qsolve.circuit.splitter import (
    LEMMA,
    REFUTED,
    Splitter,
    accept,
    add_local,
    assume,
    next_conflict,
    reset,
)
from cython.cimports.qsolve.circuit.views import Views, sees_clause

SMALL_GATE = cython.declare(cython.int, 16)  # clauses; up to about so many, a look is cheap
MOST_SPLITS = cython.declare(int64_t, 24)  # enough for a parity of five inputs
SPLIT_CLAUSES = cython.declare(cython.size_t, 64)  # among more, only propagation is tried
MOST_PAIRS = cython.declare(int64_t, 32)  # clashes tested for each clause of a definition
LOOKING_TICKS = cython.declare(int64_t, 500)  # for each literal, before it looks less often
LISTING_TICKS = cython.declare(cython.int, 6)  # for a literal: listing it, and counting it down


@cython.cclass
class Definitions(Meter):
    """`order` is that of the guesses within a block. With GIVEN it is left to given.py."""

    def __init__(self, formula: Formula, order: int, heartbeat: Callable[[], object]) -> None:
        self.formula = formula
        self.heartbeat = heartbeat
        count = formula.names.size()
        self.placed.resize(count)
        self.roles.resize(formula.tautology.size())
        self.owners.resize(formula.tautology.size())
        if order == GIVEN:
            return
        self.views = Views(formula)
        self.splitter = Splitter()
        self.occurrences.resize(2 * count)
        self.ready.resize(2 * count)
        self.marks.resize(2 * count)
        for clause in range(formula.tautology.size()):
            size = 0 if formula.tautology[clause] else clause_size(formula, clause)
            self.roles[clause] = IGNORED if formula.tautology[clause] else 0
            self.waiting.push_back(size)
            for index in range(size):
                self.occurrences[clause_start(formula, clause)[index]].push_back(clause)
            spend(self, LISTING_TICKS * size)
        guesses = cython.declare(vector[cython.int])
        self.is_in_order = order == IN_ORDER
        way: cython.int = BY_NAME if self.is_in_order else order
        with cython.nogil:
            list_guesses(self, way, cython.address(guesses))
            find(self, cython.address(guesses))
        self.occurrences.clear()
        self.ready.clear()


def list_guesses(
    d: Definitions, order: cython.int, guesses: cython.pointer[vector[cython.int]]
) -> cython.int:
    """The variables that occur, by level. Those that look like the output of a gate come last."""
    keys = cython.declare(vector[vector[int64_t]])
    keys.resize(d.views.depth + 1)
    for index in range(1, d.placed.size()):
        uses: int64_t = d.occurrences[2 * index].size() + d.occurrences[2 * index + 1].size()
        rank: int64_t = uses if order == BY_USES else d.formula.names[index]
        if order != BY_NAME:
            rank = 0x7FFFFFFF - rank
        if has_and_gate(d, 2 * index) or has_and_gate(d, 2 * index + 1):
            rank |= cython.cast(int64_t, 1) << 31
        if uses:
            keys[d.views.levels[index]].push_back(rank << 31 | index)
        spend(d, LISTING_TICKS * uses)
    for level in range(keys.size()):
        sort(keys[level].begin(), keys[level].end())
        for key in keys[level]:
            guesses.push_back(key & 0x7FFFFFFF)
    return 0


def find(d: Definitions, guesses: cython.pointer[vector[cython.int]]) -> cython.int:
    for variable in guesses[0]:
        for literal in range(2 * variable, 2 * variable + 2):
            if d.occurrences[literal ^ 1].empty():
                d.loose.push_back(literal)
    for clause in range(d.waiting.size()):
        if d.waiting[clause] == 1:
            hand_over(d, clause)
    tried: cython.size_t = 0
    for variable in guesses[0]:
        follow(d)
        while tried < d.loose.size():
            try_one_sided(d, d.loose[tried])
            tried += 1
            follow(d)
        if not d.placed[variable]:
            try_forced(d, d.splitter, variable)
        if not d.placed[variable]:
            d.inputs.push_back(variable)
            place(d, variable)
    return 0


def place(d: Definitions, variable: cython.int) -> cython.int:
    d.placed[variable] = True
    d.order.push_back(variable)
    return 0


def follow(d: Definitions) -> cython.int:
    """Count the placed variables out of their clauses, and place all that this forces."""
    while d.announced < d.order.size():
        variable = d.order[d.announced]
        d.announced += 1
        for literal in range(2 * variable, 2 * variable + 2):
            for clause in d.occurrences[literal]:
                d.waiting[clause] -= 1
                if d.waiting[clause] == 1:
                    hand_over(d, clause)
    return 0


def hand_over(d: Definitions, clause: cython.int) -> cython.int:
    size = clause_size(d.formula, clause)
    for index in range(size):
        literal = clause_start(d.formula, clause)[index]
        if d.placed[literal >> 1]:
            continue
        if not sees_clause(d.views, literal >> 1, clause):
            break
        d.ready[literal].push_back(clause)
        if d.ready[literal].size() == d.occurrences[literal].size():
            d.loose.push_back(literal ^ 1)
        # Looking again after each of a wide gate's binary clauses would take quadratic time.
        count: cython.int = d.ready[literal].size() + d.ready[literal ^ 1].size()
        is_rich: cython.bint = d.ticks < LOOKING_TICKS * cython.cast(
            int64_t, d.formula.literals.size()
        )
        if count <= (2 * size if is_rich else 0) + SMALL_GATE or not count & (count - 1):
            try_forced(d, d.splitter, literal >> 1)
        break
    return spend(d, size)


def try_forced(d: Definitions, s: Splitter, variable: cython.int) -> cython.int:
    """It is forced if the rests of its ready clauses, of both signs, cannot all hold."""
    if d.formula.universal[variable]:
        return 0
    reset(s)
    for sign in range(2):
        for clause in d.ready[2 * variable + sign]:
            add_local(s, clause_start(d.formula, clause), clause_size(d.formula, clause), clause)
    count = s.numbers.size()
    for at in range(s.literals.size()):  # variable 0 is in no clause, and stands in for this one
        if s.literals[at] >> 1 == variable:
            s.literals[at] = 0
    assume(s, 1)
    budget: int64_t = MOST_SPLITS if count <= SPLIT_CLAUSES else 0
    while (outcome := next_conflict(s, cython.address(budget))) == LEMMA:
        accept(s, -1)
    spend(d, s.ticks)
    s.ticks = 0
    if outcome != REFUTED:
        return 0
    positives = d.ready[2 * variable].size()
    balance: cython.int = 0
    for place in range(count):
        if s.used[place]:
            balance += 1 if place < positives else -1
    # The side with more clauses defines it. That of an AND gate then needs no gates of its own.
    literal: cython.int = 2 * variable + (balance > 0)
    start: cython.int = d.members.size()
    middle: cython.int = 0
    for side in range(2):
        middle = d.members.size()
        for place in range(count):
            if s.used[place] and (place >= positives) ^ (literal & 1) ^ side:
                d.members.push_back(s.numbers[place])
    return define(d, literal, start, middle, True)


def try_one_sided(d: Definitions, literal: cython.int) -> cython.int:
    if d.placed[literal >> 1] or d.formula.universal[literal >> 1]:
        return 0
    for clause in d.ready[literal ^ 1]:
        for index in range(clause_size(d.formula, clause)):
            other = clause_start(d.formula, clause)[index] >> 1
            if d.views.levels[other] > d.views.levels[literal >> 1]:
                return 0
            if d.is_in_order and d.formula.names[other] > d.formula.names[literal >> 1]:
                return 0
    try_forced(d, d.splitter, literal >> 1)
    if d.placed[literal >> 1]:
        return 0
    start: cython.int = d.members.size()
    d.members.insert(d.members.end(), d.ready[literal ^ 1].begin(), d.ready[literal ^ 1].end())
    return define(d, literal, start, d.members.size(), False)


def define(
    d: Definitions,
    literal: cython.int,
    start: cython.int,
    middle: cython.int,
    is_forced: cython.bint,
) -> cython.int:
    definition = Definition(literal, start, middle, d.members.size(), is_forced)
    for at in range(start, middle):
        d.roles[d.members[at]] = DEFINING
        d.owners[d.members[at]] = d.found.size()
    # A clause that is not found to be implied only stays a constraint.
    pairs: int64_t = MOST_PAIRS * (middle - start + d.ready[literal].size())
    for clause in d.ready[literal]:
        pairs -= middle - start
        if pairs >= 0 and clashes_with_all(d, clause, cython.address(definition)):
            d.roles[clause] = IMPLIED
            d.owners[clause] = d.found.size()
    d.found.push_back(definition)
    return place(d, literal >> 1)


def clashes_with_all(
    d: Definitions, clause: cython.int, definition: cython.pointer[Definition]
) -> cython.bint:
    literals, size = clause_start(d.formula, clause), clause_size(d.formula, clause)
    for index in range(size):
        d.marks[literals[index]] = literals[index] != definition.literal
    clashes: cython.bint = True
    at = definition.start
    while clashes and at < definition.middle:
        clashes = False
        for index in range(clause_size(d.formula, d.members[at])):
            clashes |= d.marks[clause_start(d.formula, d.members[at])[index] ^ 1]
        d.ticks += clause_size(d.formula, d.members[at])
        at += 1
    for index in range(size):
        d.marks[literals[index]] = False
    return clashes


def has_and_gate(d: Definitions, output: cython.int) -> cython.bint:
    """Whether the clauses of an AND gate with two or more inputs have this literal as output."""
    found: cython.bint = False
    for mark in range(1, -1, -1):
        for clause in d.occurrences[output ^ 1]:
            literals = clause_start(d.formula, clause)
            if clause_size(d.formula, clause) == 2:
                d.marks[literals[0] ^ literals[1] ^ output] = mark
        for place in range(d.occurrences[output].size() if mark else 0):
            clause = d.occurrences[output][place]
            literals, size = clause_start(d.formula, clause), clause_size(d.formula, clause)
            index: cython.int = 0
            while index < size and (literals[index] == output or d.marks[literals[index]]):
                index += 1
            found |= index == size and size > 2
    return found
