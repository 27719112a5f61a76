# cython: infer_types=True
"""The matrix as a list of conjuncts, and the choice of the next existential to eliminate.

Only the conjuncts that hold a variable, its *bucket*, have to be conjoined to eliminate it. Within
the innermost block, the bucket goes first whose nodes times variables are fewest.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, spend

HIGHEST_PRICE = cython.declare(int64_t, 2**31 - 1)  # so that a key has room for the variable
MEMBER_TICKS = cython.declare(cython.int, 8)  # entering a conjunct in one bucket and the queue


@cython.cclass
class Conjuncts:
    def __init__(self, formula: Formula, meter: Meter) -> None:
        self.formula = formula
        self.meter = meter
        self.buckets.resize(formula.names.size())
        self.stamps.resize(formula.names.size())
        self.level = formula.universal_level.size()
        self.blocks.resize(self.level)
        for variable in range(1, formula.names.size()):
            if not formula.universal[variable]:
                self.blocks[formula.levels[variable]].push_back(variable)


def add_conjunct(
    s: Conjuncts, source: cython.int, size: cython.int, support: cython.pointer[vector[cython.int]]
) -> cython.int:
    index: cython.int = s.all.size()
    s.all.resize(index + 1)
    s.all[index].source = source
    s.all[index].size = size
    s.all[index].support.assign(support.begin(), support.end())
    for variable in support[0]:
        s.buckets[variable].members.push_back(index)
    return count_in(s, index, 1)


def take_bucket(
    s: Conjuncts, variable: cython.int, sources: cython.pointer[vector[cython.int]]
) -> cython.int:
    """Remove the variable's conjuncts, and list their sources."""
    sources.clear()
    for index in s.buckets[variable].members:
        if s.all[index].size:
            sources.push_back(s.all[index].source)
            count_in(s, index, -1)
            s.all[index].size = 0
            s.all[index].support.clear()
            s.all[index].support.shrink_to_fit()
    return 0


def cheapest_variable(s: Conjuncts) -> cython.int:
    while s.level:
        while not s.queue.empty():
            key = s.queue.top()
            s.queue.pop()
            variable = cython.cast(cython.int, -key)
            bucket = cython.address(s.buckets[variable])
            if key != bucket.key or not bucket.count:
                continue
            if bucket.is_exact:
                return variable
            enqueue(s, variable, bucket.size * count_neighbours(s, variable), True)
        s.level -= 1
        for variable in s.blocks[s.level]:
            enqueue(s, variable, 0, False)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def count_in(s: Conjuncts, index: cython.int, sign: cython.int) -> cython.int:
    """The price of a large bucket is costly to find, so it is put off while a bound will do."""
    width: cython.int = s.all[index].support.size()
    for variable in s.all[index].support:
        bucket = cython.address(s.buckets[variable])
        bucket.count += sign
        bucket.size += sign * s.all[index].size
        bucket.width += sign * width
        if s.formula.levels[variable] == s.level and bucket.count:
            enqueue(s, variable, bucket.size * (bucket.width // bucket.count), False)
    return spend(s.meter, MEMBER_TICKS * width)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def enqueue(s: Conjuncts, variable: cython.int, price: int64_t, exact: cython.bint) -> cython.int:
    s.buckets[variable].key = -(min(price, HIGHEST_PRICE) << 32 | variable)
    s.buckets[variable].is_exact = exact
    s.queue.push(s.buckets[variable].key)
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def count_neighbours(s: Conjuncts, variable: cython.int) -> cython.int:
    members = cython.address(s.buckets[variable].members)
    spend(s.meter, MEMBER_TICKS + members.size() + s.buckets[variable].width // 2)
    s.stamp += 1
    count: cython.int = 0
    kept: cython.size_t = 0
    for index in members[0]:
        members[0][kept] = index
        kept += s.all[index].size > 0
        for other in s.all[index].support:
            count += s.stamps[other] != s.stamp
            s.stamps[other] = s.stamp
    members.resize(kept)
    return count
