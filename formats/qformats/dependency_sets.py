"""Dependency sets as runs of universals. dependency_sets.pxd explains the functions."""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.dependency_sets import Comparison
from cython.cimports.qformats.formula import Formula

_FEW_BOUNDS = cython.declare(cython.size_t, 32)
_RECENT = cython.declare(cython.size_t, 1021)


@cython.cclass
class DependencySets:
    pass


def load_sets(d: DependencySets, formula: Formula) -> cython.int:
    index: cython.size_t
    d.version = 1
    d.recent.resize(_RECENT)
    d.places.resize(formula.names.size(), -1)
    d.bounds.resize(formula.names.size())
    order = cython.declare(vector[cython.longlong])  # the level above the index
    for index in range(1, formula.names.size()):
        level: cython.longlong = 0 if formula.is_dqbf else formula.levels[index]
        order.push_back(level << 32 | index)
    sort(order.begin(), order.end())
    for entry in order:
        index = entry & 0x7FFFFFFF
        if formula.universal[index]:
            d.places[index] = d.universals.size()
            d.universals.push_back(index)
        elif formula.is_dqbf:
            d.bounds[index].assign(formula.bounds[index].begin(), formula.bounds[index].end())
        elif not d.universals.empty():
            d.bounds[index].push_back(0)
            d.bounds[index].push_back(d.universals.size())
    return 0


def append_set(d: DependencySets) -> cython.int:
    d.places.push_back(-1)
    d.bounds.resize(d.places.size())
    return d.places.size() - 1


def toggle_dependency(d: DependencySets, variable: cython.int, universal: cython.int) -> cython.int:
    bound: cython.int
    bounds: cython.pointer[vector[cython.int]] = cython.address(d.bounds[variable])
    d.version += 1
    for bound in range(d.places[universal], d.places[universal] + 2):
        at: cython.size_t = _count_up_to(bounds, bound)
        if at and bounds[0][at - 1] == bound:
            bounds.erase(bounds.begin() + (at - 1))
        else:
            bounds.insert(bounds.begin() + at, bound)
    return 0


def retire_variables(
    d: DependencySets, live: cython.pointer[cython.const[vector[cython.char]]]
) -> cython.int:
    at: cython.size_t
    variable: cython.size_t
    moved = cython.declare(vector[cython.int])  # by bound: how many live universals lie before it
    moved.resize(d.universals.size() + 1)
    for at in range(d.universals.size()):
        variable = d.universals[at]
        moved[at + 1] = moved[at] + (live[0][variable] != 0)
        d.places[variable] = moved[at] if live[0][variable] else -1
        d.universals[moved[at]] = variable
    if cython.cast(cython.size_t, moved.back()) == d.universals.size():
        return 0
    d.universals.resize(moved.back())
    d.version += 1
    for variable in range(d.bounds.size()):
        bounds: cython.pointer[vector[cython.int]] = cython.address(d.bounds[variable])
        kept: cython.size_t = 0
        for at in range(bounds.size() if live[0][variable] else 0):
            if kept and bounds[0][kept - 1] == moved[bounds[0][at]]:  # a run or a gap has vanished
                kept -= 1
            else:
                bounds[0][kept] = moved[bounds[0][at]]
                kept += 1
        bounds.resize(kept)
    return 0


def has_dependency(d: DependencySets, variable: cython.int, universal: cython.int) -> cython.bint:
    return _count_up_to(cython.address(d.bounds[variable]), d.places[universal]) & 1


def set_size(d: DependencySets, variable: cython.int) -> cython.int:
    at: cython.size_t
    size: cython.int = 0
    for at in range(0, d.bounds[variable].size(), 2):
        size += d.bounds[variable][at + 1] - d.bounds[variable][at]
    return size


def includes(d: DependencySets, wide: cython.int, narrow: cython.int) -> cython.bint:
    if min(d.bounds[wide].size(), d.bounds[narrow].size()) <= _FEW_BOUNDS:
        return _covers(cython.address(d.bounds[wide]), cython.address(d.bounds[narrow]))
    known: cython.pointer[Comparison] = cython.address(
        d.recent[(cython.cast(cython.size_t, wide) * 40503 + narrow) % _RECENT]
    )
    if known.version != d.version or known.wide != wide or known.narrow != narrow:
        known.version, known.wide, known.narrow = d.version, wide, narrow
        known.included = _covers(cython.address(d.bounds[wide]), cython.address(d.bounds[narrow]))
    return known.included


def list_difference(
    d: DependencySets,
    variable: cython.int,
    other: cython.int,
    universals: cython.pointer[vector[cython.int]],
) -> cython.int:
    at: cython.size_t
    universals.clear()
    for at in range(0, d.bounds[variable].size(), 2):
        place: cython.int = d.bounds[variable][at]
        while place < d.bounds[variable][at + 1]:
            end: cython.size_t = _count_up_to(cython.address(d.bounds[other]), place)
            if end & 1:
                place = d.bounds[other][end]
            else:
                universals.push_back(d.universals[place])
                place += 1
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _covers(
    wide: cython.pointer[vector[cython.int]], narrow: cython.pointer[vector[cython.int]]
) -> cython.bint:
    """Each turn passes all the runs of `narrow` that lie in one run of `wide`."""
    at: cython.size_t = 0
    while at < narrow.size():
        end: cython.size_t = _count_up_to(wide, narrow[0][at])
        if not end & 1 or narrow[0][at + 1] > wide[0][end]:
            return False
        at = _count_up_to(narrow, wide[0][end]) & ~1
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _count_up_to(bounds: cython.pointer[vector[cython.int]], place: cython.int) -> cython.size_t:
    """How many bounds are at most `place`. That is odd if a run holds it, and names its end."""
    low: cython.size_t = 0
    high: cython.size_t = bounds.size()
    while low < high:
        middle: cython.size_t = (low + high) >> 1
        if bounds[0][middle] <= place:
            low = middle + 1
        else:
            high = middle
    return low
