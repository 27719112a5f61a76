# cython: infer_types=True
"""Looks for a fixed response that leans on few universal literals, and so answers many more moves.

A clause's universal literals are its *part*. The parts that a model leans on are barred one by one,
as long as a short SAT call finds another model. That costs many times the first call. So it starts
only after many responses, and pauses whenever a trial has not gained as much as it has cost.
"""

import cython
from cython.cimports.libc.math import ldexp, log2
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.engines.cegar.layers import Layers, clause_size, clause_start
from cython.cimports.qsolve.engines.cegar.thrift import Part
from cython.cimports.qsolve.sat.solver import (
    NO_LIMIT,
    SATISFIABLE,
    Sat,
    add_clause,
    add_variable,
    assignment_of,
    charge,
    charge_and_beat,
    solve,
    suggest_phase,
    ticks_of,
    value_of,
)

FIRST_TRIAL = 200  # answers; with fewer, the time goes elsewhere
TRIAL_LENGTH = cython.declare(int64_t, 16)  # answers
PAUSE_GROWTH = cython.declare(int64_t, 4)  # of the number of answers, after a trial that failed
MOST_CONFLICTS = cython.declare(int64_t, 10)  # for a part; ten times as many gain 3% more
MOST_FAILURES = cython.declare(cython.int, 20)  # for a response
ANY_TICKS = cython.declare(int64_t, 2**40)
UNDO_TICKS = cython.declare(int64_t, 4)  # for each assignment


@cython.cclass
class Thrift:
    def __init__(self, sat: Sat) -> None:
        self.sat = sat
        self.next_trial = FIRST_TRIAL


def improve(t: Thrift, y: Layers, model: Sat, ticks: int64_t) -> cython.int:
    others = ticks - t.last_ticks
    t.last_ticks = ticks
    t.answers += 1
    if t.answers < t.next_trial:
        return False
    if t.part_of.empty():
        with cython.gil:
            load(t, y)
    before = ticks_of(t.sat)
    found = economize(t, y, model)
    charge(t.sat, ticks_of(t.sat) - before)  # as the engine weighs all SAT solvers' ticks
    t.last_ticks += ticks_of(t.sat) - before
    t.improved += found
    t.trial_length += 1
    t.own_ticks += ticks_of(t.sat) - before
    t.other_ticks += others
    if t.trial_length == TRIAL_LENGTH * (1 + t.improved // TRIAL_LENGTH):
        slowing: cython.double = 1 + t.own_ticks / cython.cast(cython.double, t.other_ticks + 1)
        if t.gain / t.trial_length < log2(slowing):
            t.next_trial = PAUSE_GROWTH * t.answers
        t.trial_length = t.own_ticks = t.other_ticks = 0
        t.gain = 0
    return found


def load(t: Thrift, y: Layers) -> cython.int:
    formula = y.formula
    for _ in range(1, formula.names.size()):
        add_variable(t.sat)
    places: dict[tuple[int, ...], int] = {}
    draft = cython.declare(vector[cython.int])
    for clause in range(formula.tautology.size()):
        t.part_of.push_back(-1)
        if formula.tautology[clause]:
            continue
        draft.clear()
        universals = []
        for literal in clause_start(y, clause)[: clause_size(y, clause)]:
            if formula.universal[literal >> 1]:
                universals.append(literal)
            else:
                draft.push_back(literal)
        if universals:
            t.part_of[clause] = places.setdefault(tuple(sorted(universals)), len(places))
            if len(places) > t.parts.size():
                bits = -log2(1 - ldexp(1, -len(universals)))
                t.parts.push_back(Part(clause, 2 * add_variable(t.sat), 0, bits))
            draft.push_back(t.parts[t.part_of[clause]].selector)
        add_clause(t.sat, draft.data(), draft.size(), 1)
    return 0


def economize(t: Thrift, y: Layers, model: Sat) -> cython.int:
    t.assumptions.clear()
    for variable in y.outer:
        t.assumptions.push_back(2 * variable + (value_of(model, 2 * variable) < 0))
    t.is_barred.clear()
    t.is_barred.resize(t.parts.size())
    take_model(t, y, model)
    first_bits = bits_needed(t)
    t.queue.clear()
    for place in range(t.parts.size()):
        if t.parts[place].leaning:
            t.queue.push_back(cython.cast(int64_t, t.parts[place].leaning) << 32 | place)
    sort(t.queue.begin(), t.queue.end())
    failures: cython.int = 0
    for key in t.queue:
        part = cython.address(t.parts[key & 0x7FFFFFFF])
        if part.leaning and failures < MOST_FAILURES:
            t.assumptions.push_back(part.selector ^ 1)
            outcome = solve(
                t.sat, t.assumptions.data(), t.assumptions.size(), ANY_TICKS, MOST_CONFLICTS
            )
            charge(t.sat, UNDO_TICKS * assignment_of(t.sat).size())
            t.assumptions.pop_back()
            if outcome == SATISFIABLE:
                take_model(t, y, t.sat)
            else:
                failures += 1
    t.gain += first_bits - bits_needed(t)
    if first_bits == bits_needed(t):
        return False
    t.assumptions.insert(t.assumptions.end(), t.best.begin(), t.best.end())
    solve(t.sat, t.assumptions.data(), t.assumptions.size(), ANY_TICKS, NO_LIMIT)
    return True


def take_model(t: Thrift, y: Layers, model: Sat) -> cython.int:
    """Make it the best so far, and bar for good the parts that it does without."""
    t.best.clear()
    for variable in y.inner:
        t.best.push_back(2 * variable + (value_of(model, 2 * variable) < 0))
        suggest_phase(t.sat, t.best.back())
    for place in range(t.parts.size()):
        t.parts[place].leaning = 0
    for clause in range(t.part_of.size()):
        if t.part_of[clause] < 0 or t.is_barred[t.part_of[clause]]:
            continue
        literals = clause_start(y, clause)
        for index in range(clause_size(y, clause)):
            if (
                value_of(model, literals[index]) > 0
                and not y.formula.universal[literals[index] >> 1]
            ):
                break
        else:
            t.parts[t.part_of[clause]].leaning += 1
    for place in range(t.parts.size()):
        if not t.parts[place].leaning and not t.is_barred[place]:
            t.is_barred[place] = True
            t.assumptions.push_back(t.parts[place].selector ^ 1)
    return charge_and_beat(t.sat, t.part_of.size() + t.best.size())


def bits_needed(t: Thrift) -> cython.double:
    """About so many bits of a move must be right for the best model to answer it."""
    bits: cython.double = 0
    for place in range(t.parts.size()):
        bits += t.parts[place].bits if t.parts[place].leaning else 0
    return bits
