# cython: infer_types=True
"""Orders the inner variables so that a gate's output comes after its inputs, as far as it can.

A yielding response follows a gate only in such an order. This runs once, before the engine starts
with such responses, and also tells whether the formula has enough gates for them to pay.

Encoders mostly number the gates in that order or in its reverse, which also holds for gates that
are encoded in one direction only. Where the numbers say nothing, the definitions are followed.
"""

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.algorithm import reverse, sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.engines.cegar.layers import (
    Layers,
    arrange,
    clause_size,
    clause_start,
    guard,
)

WIDEST_TABLE = cython.declare(cython.int, 6)  # inputs, so that a truth table is one word
SMALL_GATE = cython.declare(cython.int, 16)  # clauses; up to about so many, a look is cheap

# Rough costs.
LISTING_TICKS = cython.declare(cython.int, 3)  # for a literal: its place among the occurrences
PLACING_TICKS = cython.declare(cython.int, 2)  # for a variable: its flag and its place in the order
AND_GATE_TICKS = cython.declare(cython.int, 8)  # for a clause: three passes for each sign
TABLE_TICKS = cython.declare(cython.int, 4)  # for a literal: finding its column, and its rows


@cython.cclass
class Lineup:
    pass


def arrange_like_a_circuit(y: Layers) -> int:
    """Returns how many clauses then look like part of a definition."""
    keys = cython.declare(vector[int64_t])
    for variable in y.inner:
        keys.push_back(cython.cast(int64_t, y.formula.names[variable]) << 32 | variable)
    sort(keys.begin(), keys.end())
    orders = cython.declare(vector[vector[cython.int]])
    orders.resize(3)
    for key in keys:
        orders[0].push_back(key & 0x7FFFFFFF)
    copy(orders[1], orders[0])
    reverse(orders[1].begin(), orders[1].end())
    lineup = Lineup()
    with cython.nogil:
        follow_definitions(y, lineup, cython.address(orders[0]))
        copy(orders[2], lineup.order)
        best: cython.int = 0
        most: cython.int = -1
        for candidate in range(3):
            arrange(y, cython.address(orders[candidate]))
            count = guard(y)
            if count > most:
                best, most = candidate, count
        if best != 2:
            arrange(y, cython.address(orders[best]))
            guard(y)
    return most


def follow_definitions(
    y: Layers, u: Lineup, by_name: cython.pointer[vector[cython.int]]
) -> cython.int:
    """Place each variable once it is determined. If none is, place one that looks like an input."""
    u.occurrences.resize(y.marks.size())
    u.ready.resize(y.formula.names.size())
    u.unplaced.resize(y.formula.tautology.size())
    u.placed.resize(y.formula.names.size(), True)
    for variable in by_name[0]:
        u.placed[variable] = False
    for clause in range(y.formula.tautology.size()):
        for index in range(0 if y.formula.tautology[clause] else clause_size(y, clause)):
            literal = clause_start(y, clause)[index]
            if not u.placed[literal >> 1]:
                u.occurrences[literal].push_back(clause)
                u.unplaced[clause] += 1
        spend(y, LISTING_TICKS * clause_size(y, clause))

    guesses = cython.declare(vector[cython.int])
    outputs = cython.declare(vector[cython.int])
    clauses = cython.declare(vector[cython.int])
    for variable in by_name[0]:
        pulse(y)
        copy(clauses, u.occurrences[2 * variable])
        negative = cython.address(u.occurrences[2 * variable + 1])
        clauses.insert(clauses.end(), negative.begin(), negative.end())
        if has_and_gate(y, variable, cython.address(clauses)):
            outputs.push_back(variable)
        else:
            guesses.push_back(variable)
    guesses.insert(guesses.end(), outputs.begin(), outputs.end())

    for clause in range(u.unplaced.size()):
        if u.unplaced[clause] == 1:
            hand_over(y, u, clause)
    done: cython.size_t = 0
    guessed: cython.size_t = 0
    while done < by_name.size():
        while done == u.order.size():
            place(y, u, guesses[guessed])
            guessed += 1
        for literal in range(2 * u.order[done], 2 * u.order[done] + 2):
            for waiting in u.occurrences[literal]:
                u.unplaced[waiting] -= 1
                if u.unplaced[waiting] == 1:
                    hand_over(y, u, waiting)
        done += 1
    return 0


def place(y: Layers, u: Lineup, variable: cython.int) -> cython.int:
    if not u.placed[variable]:
        u.placed[variable] = True
        u.order.push_back(variable)
    return spend(y, PLACING_TICKS)


def hand_over(y: Layers, u: Lineup, clause: cython.int) -> cython.int:
    """Give a clause to the one variable that it still waits for, unless that is placed by now."""
    for index in range(clause_size(y, clause)):
        variable = clause_start(y, clause)[index] >> 1
        if u.placed[variable]:
            continue
        u.ready[variable].push_back(clause)
        # Looking again after each of a wide gate's binary clauses would take quadratic time.
        ready = cython.address(u.ready[variable])
        count: cython.int = ready.size()
        if (count <= 2 * clause_size(y, clause) + SMALL_GATE or not count & (count - 1)) and (
            always_forces(y, variable, ready) or has_and_gate(y, variable, ready)
        ):
            place(y, u, variable)
    return spend(y, clause_size(y, clause))


def has_and_gate(
    y: Layers, variable: cython.int, clauses: cython.pointer[vector[cython.int]]
) -> cython.bint:
    found: cython.bint = False
    for output in range(2 * variable, 2 * variable + 2):
        mark_inputs(y, output, clauses, True)
        for clause in clauses[0]:
            literals, size = clause_start(y, clause), clause_size(y, clause)
            index: cython.int = 0
            while index < size and (literals[index] == output or y.marks[literals[index]]):
                index += 1
            found |= index == size and size > 2
        mark_inputs(y, output, clauses, False)
    y.ticks += AND_GATE_TICKS * clauses.size()
    return found


def mark_inputs(
    y: Layers, output: cython.int, clauses: cython.pointer[vector[cython.int]], mark: cython.char
) -> cython.void:
    """Mark the negation of each literal that the output implies by a binary clause."""
    for clause in clauses[0]:
        literals = clause_start(y, clause)
        if clause_size(y, clause) == 2 and output ^ 1 in (literals[0], literals[1]):
            y.marks[literals[0] ^ literals[1] ^ output] = mark


def always_forces(
    y: Layers, variable: cython.int, clauses: cython.pointer[vector[cython.int]]
) -> cython.bint:
    """Whether some clause is unit under every assignment of the few other variables."""
    inputs = cython.declare(cython.int[7])
    width: cython.int = 0
    forced: uint64_t = 0
    everywhere: uint64_t = ~forced
    for clause in clauses[0]:
        rows: uint64_t = everywhere
        for index in range(clause_size(y, clause)):
            literal = clause_start(y, clause)[index]
            if literal >> 1 == variable:
                continue
            inputs[width] = literal >> 1
            column: cython.int = 0
            while inputs[column] != literal >> 1:
                column += 1
            if column == WIDEST_TABLE:
                return False
            width = max(width, column + 1)
            ones: uint64_t = everywhere // ((cython.cast(uint64_t, 1) << (1 << column)) + 1)
            rows &= ones if literal & 1 else ~ones
        forced |= rows
        y.ticks += TABLE_TICKS * clause_size(y, clause)
    return forced == everywhere
