# cython: infer_types=True
"""A small initial cube, with its certificate, once no clause is live.

The disposals are walked from newest to oldest. A universal or outer literal is left out if later
literals can stand in for it in every clause that it satisfied. A removal restricts the stand-ins
for its partners, because the certificate must assume them before it makes the removal.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qformats.certificate import Item
from cython.cimports.qsolve.meter import spend
from cython.cimports.qsolve.search.initial_cube import Demand
from cython.cimports.qsolve.search.layout import EXISTS, FORALL, QBCE_OFF, TRUE, UNBOUNDED
from cython.cimports.qsolve.search.matrix import NOBODY, Disposal, Matrix
from cython.cimports.qsolve.search.state import (
    State,
    constraint,
    level,
    literals_of,
    owner,
    store,
    variable,
)
from cython.cimports.qsolve.tracer import derive, generalized_cube, ordinary_cube


@cython.cclass
class CubeFinder:
    pass


def find_initial_cube(s: State, m: Matrix, f: CubeFinder) -> cython.int:
    """Store the cube as an unwatched constraint. It keeps its outermost literals unreduced."""
    f.demands.resize(m.references.size(), Demand(UNBOUNDED, UNBOUNDED))
    f.chosen.resize(s.values.size())
    f.removal_levels.clear()
    end: cython.int = m.disposed.size()
    spend(s, end + 6 * m.disposals.size() + 2 * s.trail.size())
    index = m.disposals.size()
    while index:
        index -= 1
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

    for literal in f.assumed:
        f.chosen[literal] = False
    f.assumed.clear()
    s.statistics.initial_cubes += 1
    s.statistics.initial_cube_literals += f.cube.size()
    s.statistics.generalized_cubes += not f.removal_levels.empty()
    return store(s, FORALL, f.cube.data(), f.cube.size(), step)


def choose(f: CubeFinder, literal: cython.int) -> cython.int:
    if not f.chosen[literal]:
        f.chosen[literal] = True
        f.assumed.push_back(literal)
    return 0


def keep_removal(s: State, m: Matrix, f: CubeFinder, disposal: Disposal) -> cython.int:
    """Sort a removal as far in as the rule allows, and pass its demands on to its partners."""
    clause = m.disposed[disposal.first]
    if not m.rests[clause]:  # blocked in the formula itself, as its partners are
        f.removal_levels.push_back(0)
        return 0
    limit = f.demands[clause].level
    f.demands[clause] = Demand(UNBOUNDED, UNBOUNDED)
    if level(s, disposal.literal) != m.innermost:
        limit = min(limit, level(s, disposal.literal) - 1)
    f.removal_levels.push_back(limit)
    candidate = cython.address(m.candidates[disposal.candidate])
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
    if s.settings.qbce != QBCE_OFF:
        return generalized_cube(
            s.tracer, f.cube.data(), size, f.certificate.data(), f.certificate.size()
        )
    step: int64_t = ordinary_cube(s.tracer, f.certificate.data(), f.certificate.size())
    return derive(s.tracer, f.cube.data(), size, cython.address(step), 1)


def write_certificate(s: State, m: Matrix, f: CubeFinder, cut: cython.int) -> cython.int:
    """Sort the items by level up to the cut, and otherwise keep the order in which they arose."""
    f.unsorted.clear()
    f.keys.clear()
    removals = f.removal_levels.size()
    passed: cython.size_t = 0
    for time in range(s.trail.size() + 1):
        while passed < m.disposals.size() and m.disposals[passed].time == time:
            disposal = m.disposals[passed]
            passed += 1
            if disposal.candidate != NOBODY:
                removals -= 1
                f.unsorted.push_back(Item(m.numbers[m.disposed[disposal.first]], disposal.literal))
                f.keys.push_back(min(f.removal_levels[removals], cut + 1))
        if time < s.trail.size() and f.chosen[s.trail[time]]:
            f.unsorted.push_back(Item(0, s.trail[time]))
            f.keys.push_back(min(level(s, s.trail[time]), cut + 1))

    f.places.clear()
    f.places.resize(cut + 3)
    for key in f.keys:
        f.places[key + 1] += 1
    for key in range(cut + 1):
        f.places[key + 1] += f.places[key]
    f.certificate.resize(f.unsorted.size())
    for index in range(f.unsorted.size()):
        f.certificate[f.places[f.keys[index]]] = f.unsorted[index]
        f.places[f.keys[index]] += 1
    return 0
