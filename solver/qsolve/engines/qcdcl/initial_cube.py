# cython: infer_types=True
"""A small initial cube, with its certificate, once no clause is live.

The disposals are walked from newest to oldest. A universal or outer literal is left out if later
literals can stand in for it in every clause that it satisfied. A removal restricts the stand-ins
for its partners, because the certificate must assume them before it makes the removal.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qformats.certificate import Item
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.engines.qcdcl.initial_cube import Demand
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, FORALL, TRUE, UNBOUNDED
from cython.cimports.qsolve.engines.qcdcl.matrix import NOBODY, Disposal, Matrix
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    level,
    literals_of,
    owner,
    store,
    variable,
)
from cython.cimports.qsolve.proof.tracer import derive, generalized_cube, ordinary_cube

ITEM_BYTES = cython.declare(cython.int, 1)  # of 8, since packing mostly spares the rest
DISPOSAL_TICKS = cython.declare(cython.int, 6)  # a guess at the looks that one disposal takes


@cython.cclass
class CubeFinder:
    pass


def find_initial_cube(s: State, m: Matrix, f: CubeFinder) -> cython.int:
    """Store the cube as an unwatched constraint. It keeps its outermost literals unreduced."""
    f.demands.resize(m.references.size(), Demand(UNBOUNDED, UNBOUNDED))
    f.chosen.resize(s.values.size())
    f.removal_levels.clear()
    end: cython.int = m.disposed.size()
    while f.fixed < m.disposals.size() and not m.disposals[f.fixed].time:
        disposal = m.disposals[f.fixed]
        f.certificate.resize(f.fixed)
        f.certificate.push_back(Item(m.numbers[m.disposed[disposal.first]], disposal.literal))
        f.fixed += 1
    index = m.disposals.size()
    spend(s, end + DISPOSAL_TICKS * (index - f.fixed) + 2 * s.trail.size())
    while index > f.fixed:
        index -= 1
        pulse(s)
        disposal = m.disposals[index]
        if disposal.candidate != NOBODY:
            keep_removal(s, m, f, disposal)
        elif level(s, disposal.literal) == m.innermost:
            choose(f, disposal.literal)
        else:
            cover(s, m, f, disposal, end)
        end = disposal.first

    cut: cython.int = 0  # the level of the innermost universal
    for literal in f.assumed:
        if owner(s, literal) == FORALL:
            cut = max(cut, level(s, literal))
    f.cube.clear()
    for literal in f.assumed:
        if level(s, literal) <= max(cut, 1):
            f.cube.push_back(literal ^ 1)
    step = trace_cube(s, m, f, cut)
    s.derived_bytes += 4 * f.cube.size() + ITEM_BYTES * (f.assumed.size() + f.removal_levels.size())

    for literal in f.assumed:
        f.chosen[literal] = False
    f.assumed.clear()
    s.statistics.initial_cubes += 1
    s.statistics.initial_cube_literals += f.cube.size()
    s.statistics.generalized_cubes += f.fixed + f.removal_levels.size() > 0
    return store(s, FORALL, f.cube.data(), f.cube.size(), step)


def choose(f: CubeFinder, literal: cython.int) -> cython.int:
    if not f.chosen[literal]:
        f.chosen[literal] = True
        f.assumed.push_back(literal)
    return 0


def keep_removal(s: State, m: Matrix, f: CubeFinder, disposal: Disposal) -> cython.int:
    """Sort a removal as far in as the rule allows, and pass its demands on to its partners."""
    clause = m.disposed[disposal.first]
    limit = f.demands[clause].level
    f.demands[clause] = Demand(UNBOUNDED, UNBOUNDED)
    if level(s, disposal.literal) != m.innermost:
        limit = min(limit, level(s, disposal.literal) - 1)
    f.removal_levels.push_back(limit)
    candidate = cython.address(m.candidates[disposal.candidate])
    s.ticks += candidate.count
    for place in range(candidate.first, candidate.first + candidate.count):
        partner = m.partners[place]
        if 0 < m.rests[partner] < m.innermost:  # the others are in order whatever is chosen
            demand = cython.address(f.demands[partner])
            demand.level = min(demand.level, limit)
            demand.time = disposal.time
    return 0


def cover(s: State, m: Matrix, f: CubeFinder, disposal: Disposal, end: cython.int) -> cython.int:
    """Choose the disposal's literal, or a substitute for it in each of its clauses."""
    f.substitutes.clear()
    for place in range(disposal.first, end):
        if not f.chosen[disposal.literal]:
            other = substitute(s, m, f, m.disposed[place], disposal.literal)
            if other:
                f.substitutes.push_back(other)
            else:
                choose(f, disposal.literal)
        f.demands[m.disposed[place]] = Demand(UNBOUNDED, UNBOUNDED)
    if not f.chosen[disposal.literal]:
        for other in f.substitutes:
            choose(f, other)
    return 0


def substitute(
    s: State, m: Matrix, f: CubeFinder, clause: cython.int, literal: cython.int
) -> cython.int:
    """Another true literal of the clause that is cheaper to have in the cube, or 0."""
    header = constraint(s, m.references[clause])
    demand = f.demands[clause]
    best: cython.int = 0
    s.ticks += 2 + header.size
    for index in range(header.size):
        other = literals_of(header)[index]
        if s.values[other] != TRUE or other == literal:
            continue
        found = variable(s, other)
        if found.level > demand.level or found.position >= demand.time:
            continue
        if f.chosen[other] or found.level == m.innermost:
            return other
        cheaper: cython.bint = found.owner == EXISTS and owner(s, literal) == FORALL
        if cheaper and (not best or found.level > level(s, best)):
            best = other
    return best


def trace_cube(s: State, m: Matrix, f: CubeFinder, cut: cython.int) -> int64_t:
    if s.tracer.recording:
        write_certificate(s, m, f, cut)
    size = f.cube.size() if cut else 0
    if not s.settings.single_steps:
        return generalized_cube(
            s.tracer, f.cube.data(), size, f.certificate.data(), f.certificate.size()
        )
    step: int64_t = ordinary_cube(s.tracer, f.certificate.data(), f.certificate.size())
    return derive(s.tracer, f.cube.data(), size, cython.address(step), 1)


def write_certificate(s: State, m: Matrix, f: CubeFinder, cut: cython.int) -> cython.int:
    """Sort the items by level up to the cut, and otherwise keep the order in which they arose."""
    count = f.assumed.size() + f.removal_levels.size()
    f.certificate.resize(f.fixed + count)
    target = f.certificate.data() + f.fixed
    if f.removal_levels.empty():  # then any order will do
        for literal in s.trail:
            if f.chosen[literal]:
                target[0] = Item(0, literal)
                target += 1
        return 0

    f.unsorted.resize(count)
    f.keys.resize(count)
    f.places.clear()
    f.places.resize(cut + 3)
    items, keys, places = f.unsorted.data(), f.keys.data(), f.places.data()
    removal_level = f.removal_levels.data() + f.removal_levels.size()
    disposal, last = m.disposals.data() + f.fixed, m.disposals.data() + m.disposals.size()
    filled: cython.size_t = 0
    for time in range(1, s.trail.size() + 1):
        literal = s.trail[time - 1]
        if f.chosen[literal]:
            items[filled], keys[filled] = Item(0, literal), min(level(s, literal), cut + 1)
            filled += 1
        while disposal != last and disposal.time == time:
            if disposal.candidate != NOBODY:
                removal_level -= 1
                items[filled] = Item(m.numbers[m.disposed[disposal.first]], disposal.literal)
                keys[filled] = min(removal_level[0], cut + 1)
                filled += 1
            disposal += 1

    for index in range(count):
        places[keys[index] + 1] += 1
    for key in range(cut + 1):
        places[key + 1] += places[key]
    for index in range(count):
        target[places[keys[index]]] = items[index]
        places[keys[index]] += 1
    return 0
