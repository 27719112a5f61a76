# cython: infer_types=True
"""Conjunction and cofactors. With negated edges, these two make all other operations."""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.bdd.nodes import (
    FALSE,
    GAVE_UP,
    NODE_TICKS,
    TRUE,
    Diagrams,
    Memo,
    depth_of,
    high_of,
    low_of,
    mix,
    node,
    top_of,
)

MOST_MEMOS = cython.declare(cython.size_t, 1 << 21)  # 24 MB
CACHED_MEMOS = cython.declare(cython.size_t, 1 << 16)  # with more, the processor's caches miss


def conjoin(d: Diagrams, first: cython.int, second: cython.int) -> cython.int:
    if first > second:
        first, second = second, first
    if first in (TRUE, second):
        return second
    if first == FALSE or first == second ^ 1:
        return FALSE
    memo = memo_of(d, first, second)
    if memo.first == first and memo.second == second:
        return memo.result
    if not may_step(d):
        return GAVE_UP
    top = top_of(d, first if depth_of(d, first) < depth_of(d, second) else second)
    low = conjoin(d, low_of(d, first, top), low_of(d, second, top))
    if low == GAVE_UP:
        return GAVE_UP
    high = conjoin(d, high_of(d, first, top), high_of(d, second, top))
    if high == GAVE_UP:
        return GAVE_UP
    result = node(d, top, low, high)
    memo_of(d, first, second)[0] = Memo(first, second, result)
    return result


def cofactor(d: Diagrams, edge: cython.int, literal: cython.int) -> cython.int:
    variable, top = literal >> 1, top_of(d, edge)
    if d.depths[top] >= d.depths[variable]:
        return low_of(d, edge, variable) if literal & 1 else high_of(d, edge, variable)
    sign = edge & 1
    edge ^= sign
    memo = memo_of(d, edge, -literal)
    if memo.first == edge and memo.second == -literal:
        return memo.result ^ sign
    if not may_step(d):
        return GAVE_UP
    low = cofactor(d, low_of(d, edge, top), literal)
    if low == GAVE_UP:
        return GAVE_UP
    high = cofactor(d, high_of(d, edge, top), literal)
    if high == GAVE_UP:
        return GAVE_UP
    result = node(d, top, low, high)
    memo_of(d, edge, -literal)[0] = Memo(edge, -literal, result)
    return result ^ sign


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def memo_of(d: Diagrams, first: cython.int, second: cython.int) -> cython.pointer[Memo]:
    return cython.address(d.memos[mix(first, second) & (d.memos.size() - 1)])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def may_step(d: Diagrams) -> cython.int:
    """The memos grow with the work, not with the nodes: a small result can take many steps."""
    size = d.memos.size()
    spend(d, NODE_TICKS * (1 + (size > CACHED_MEMOS) + (size == MOST_MEMOS)))
    d.misses += 1
    if d.misses > size and size < MOST_MEMOS:
        d.misses = 0
        d.memos.resize(2 * size)
        memcpy(d.memos.data() + size, d.memos.data(), size * cython.sizeof(Memo))
    return d.ticks <= d.tick_limit
