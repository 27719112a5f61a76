# cython: infer_types=True
"""The SAT solver's interface. solver.pxd says what holds before and after each call."""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.base.variable_heap import enlist
from cython.cimports.qsolve.proof.tracer import Tracer, derive
from cython.cimports.qsolve.sat.core import (
    FIRST_CLAUSE,
    Origin,
    Sat,
    assign,
    attach,
    backtrack,
    clause_at,
    footprint,
    literals_of,
    store,
    strip_units,
)
from cython.cimports.qsolve.sat.search import search

LITERAL_TICKS = cython.declare(cython.int, 4)  # a rough cost of storing and watching a new clause
# Estimates of memory, with the spare room of vectors that grow by doubling.
WORDS_PER_ARENA_WORD = cython.declare(int64_t, 2)  # it has watches too
WORDS_PER_VARIABLE = cython.declare(int64_t, 40)  # two lists of watches, and a place in each table
MULTIPLIER = cython.declare(uint64_t, 6364136223846793005)  # Knuth's, for random numbers


def new_solver(tracer: Tracer, heartbeat: Callable[[], object]) -> Sat:
    s: Sat = Sat(tracer, heartbeat)
    add_variable(s)  # indices start from 1
    return s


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
    backtrack(s, 0)
    spend(s, LITERAL_TICKS * size)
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
    step = derive(s.tracer, literals, size, cython.NULL, 0)
    add_clause(s, literals, size, step)
    return step


def scatter_phases(s: Sat, seed: uint64_t) -> cython.void:
    for index in range(s.phases.size() if seed else 0):
        seed = seed * MULTIPLIER + 1
        s.phases[index] = s.targets[index] = seed >> 63


def solve(
    s: Sat,
    assumptions: cython.p_const_int,
    count: cython.size_t,
    ticks: int64_t,
    conflicts: int64_t,
) -> cython.int:
    return search(s, assumptions, count, s.ticks + ticks, s.conflicts + conflicts)


def retract(s: Sat) -> cython.int:
    return backtrack(s, 0)


def memory_words(s: Sat) -> int64_t:
    return WORDS_PER_ARENA_WORD * s.arena.size() + WORDS_PER_VARIABLE * s.origins.size()


def live_steps(s: Sat) -> list:
    steps = [step for step in s.unit_steps if step]
    steps += [s.lemma_step, s.refutation]
    reference: cython.size_t = FIRST_CLAUSE
    while reference < s.arena.size():
        if clause_at(s, reference).step > s.tracer.inputs:
            steps.append(clause_at(s, reference).step)
        reference += footprint(clause_at(s, reference).size)
    return steps


def short_lemmas(s: Sat, longest: cython.int) -> list:
    lemmas = []
    for literal in s.trail:
        if not s.origins[literal >> 1].decision_level:
            lemmas.append((s.unit_steps[literal >> 1], [literal]))
    for reference in s.learned:
        header = clause_at(s, reference)
        if header.size <= longest:
            lemmas.append((header.step, [literals_of(header)[at] for at in range(header.size)]))
    return lemmas
