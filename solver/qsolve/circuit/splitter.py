# cython: infer_types=True
"""Refutes a handful of clauses by unit propagation and case splits, and gives the hints.

Finding a definition and proving a fact about a gate each ask millions of such tiny questions. A SAT
solver would spend longer on taking the clauses in than this does on reading them a few times.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.qsolve.circuit.splitter import LEMMA, REFUTED, STUCK

LAST_RESORT = cython.declare(cython.int, 2**30)  # a length that makes a clause the last to split on


@cython.cclass
class Splitter:
    pass


def reset(s: Splitter) -> cython.int:
    undo(s, 0)
    s.literals.clear()
    s.starts.clear()
    s.starts.push_back(0)
    s.numbers.clear()
    s.used.clear()
    s.splits.clear()
    s.lemma.clear()
    s.is_absurd = False
    return 0


def add_local(
    s: Splitter, literals: cython.p_const_int, size: cython.size_t, number: cython.int
) -> cython.int:
    largest: cython.int = 0
    for index in range(size):
        s.literals.push_back(literals[index])
        largest = max(largest, s.literals.back())
    make_room(s, largest)
    s.starts.push_back(s.literals.size())
    s.numbers.push_back(number)
    s.used.push_back(False)
    return 0


def make_room(s: Splitter, literal: cython.size_t) -> cython.int:
    if s.true.size() <= literal:
        s.true.resize(2 * literal + 2)
        s.reasons.resize(literal + 1)
        s.seen.resize(literal + 1)
    return 0


def assume(s: Splitter, literal: cython.int) -> cython.int:
    make_room(s, literal)
    if not s.true[literal]:
        s.is_absurd |= s.true[literal ^ 1]
        s.lemma.push_back(literal ^ 1)
        set_true(s, literal, -1)
    return 0


def next_conflict(s: Splitter, budget: cython.pointer[int64_t]) -> cython.int:
    s.hints.clear()
    if s.is_absurd:
        return REFUTED
    choice: cython.int = -1
    while (conflict := sweep(s, cython.address(choice))) < 0:
        if choice < 0 or budget[0] <= 0:
            return STUCK
        budget[0] -= 1
        s.splits.push_back(s.trail.size())
        assume(s, choice)
    explain(s, conflict)
    return REFUTED if s.splits.empty() else LEMMA


def accept(s: Splitter, number: cython.int) -> cython.int:
    """Keep the lemma, and leave the innermost case."""
    add_local(s, s.lemma.data(), s.lemma.size(), number)
    s.lemma.pop_back()
    undo(s, s.splits.back())
    s.splits.pop_back()
    return 0


def sweep(s: Splitter, choice: cython.p_int) -> cython.int:
    """Propagate, and return a false clause. Else it is -1, and `choice` a literal to try, or -1."""
    count: cython.int = s.numbers.size()
    forwards: cython.bint = True
    while True:
        length = s.trail.size()
        choice[0] = -1
        shortest: cython.int = 0x7FFFFFFF
        s.ticks += s.literals.size()
        for step in range(count):
            clause = step if forwards else count - 1 - step
            unit: cython.int = -1
            left: cython.int = 0
            for at in range(s.starts[clause], s.starts[clause + 1]):
                if s.true[s.literals[at]]:
                    break
                if not s.true[s.literals[at] ^ 1] and s.literals[at] != unit:
                    unit = s.literals[at]
                    left += 1
            else:
                if not left:
                    return clause
                if left == 1:
                    set_true(s, unit, clause)
                    continue
                if s.starts[clause + 1] - s.starts[clause] == 2:  # such as an equivalence has
                    left = LAST_RESORT
                if left < shortest:
                    shortest, choice[0] = left, unit
        if s.trail.size() == length:
            return -1
        forwards = not forwards  # so that a chain of gates takes one pass, whichever way it points


def explain(s: Splitter, conflict: cython.int) -> cython.int:
    position = s.trail.size()
    clause = conflict
    while True:
        if clause >= 0:
            s.used[clause] = True
            s.hints.push_back(s.numbers[clause])
            for at in range(s.starts[clause], s.starts[clause + 1]):
                s.seen[s.literals[at] >> 1] = True
        if not position:
            break
        position -= 1
        variable = s.trail[position] >> 1
        clause = s.reasons[variable] if s.seen[variable] else -1
    for literal in s.trail:
        s.seen[literal >> 1] = False
    reverse(s.hints.begin(), s.hints.end())
    return 0


def set_true(s: Splitter, literal: cython.int, reason: cython.int) -> cython.int:
    s.true[literal] = True
    s.reasons[literal >> 1] = reason
    s.trail.push_back(literal)
    return 0


def undo(s: Splitter, kept: cython.size_t) -> cython.void:
    while s.trail.size() > kept:
        s.true[s.trail.back()] = False
        s.trail.pop_back()
