# cython: infer_types=True
"""Rudell's sifting: a variable is moved through the order, and left where the nodes were fewest.

The order decides between linear and exponential size, and no guess made beforehand is good for all
formulas. It runs when the diagrams have grown by some factor.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.bdd.nodes import (
    Diagrams,
    Node,
    bucket_of,
    fit_layer,
    high_of,
    link,
    low_of,
    measure,
    node,
    release,
    top_of,
)

SWAP_TICKS = cython.declare(cython.int, 4)
LOOK_TICKS = cython.declare(cython.int, 3)  # for each node of the upper layer
REBUILD_TICKS = cython.declare(cython.int, 16)  # for each that has a child in the lower one


def find_partners(d: Diagrams) -> cython.int:
    """Two variables that share no root can be swapped without a look at their nodes."""
    support = cython.declare(vector[cython.int])
    bits = cython.declare(vector[uint64_t])
    d.rows.assign(d.depths.begin(), d.depths.end())
    d.row_words = d.order.size() // 64 + 1
    d.partners.clear()
    d.partners.resize(d.row_words * d.order.size())
    for root in d.roots:
        measure(d, root, cython.address(support))
        bits.clear()
        bits.resize(d.row_words)
        for variable in support:
            bits[d.rows[variable] >> 6] |= cython.cast(uint64_t, 1) << (d.rows[variable] & 63)
        for variable in support:
            for word in range(d.row_words):
                d.partners[d.rows[variable] * d.row_words + word] |= bits[word]
    return 0


def sift(d: Diagrams, variable: cython.int, growth: cython.double) -> cython.int:
    last: cython.int = d.order.size() - 1
    start = best = d.depths[variable]
    fewest = d.count
    step: cython.int = 1 if 2 * start > last else -1  # to the nearer end first
    for _ in range(2):
        while 0 <= d.depths[variable] + step <= last:
            swap(d, d.depths[variable] - (step < 0))
            if d.count < fewest:
                fewest, best = d.count, d.depths[variable]
            if d.count > growth * fewest and (d.depths[variable] - start) * step > 0:
                break
        step = -step
    while d.depths[variable] != best:
        swap(d, d.depths[variable] - (best < d.depths[variable]))
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def swap(d: Diagrams, depth: cython.int) -> cython.int:
    """Exchange the variable at this depth with the one below it."""
    upper, lower = d.order[depth], d.order[depth + 1]
    d.order[depth], d.order[depth + 1] = lower, upper
    d.depths[lower], d.depths[upper] = depth, depth + 1
    word = d.partners[d.rows[upper] * d.row_words + (d.rows[lower] >> 6)]
    if not word >> (d.rows[lower] & 63) & 1:
        return spend(d, 1)
    spend(d, SWAP_TICKS + LOOK_TICKS * d.layers[upper].count)
    index = take_out(d, upper, lower)
    if not index:
        return 0
    while index:
        old = d.nodes[index]
        low = adopt(d, upper, low_of(d, old.low, lower), low_of(d, old.high, lower))
        high = adopt(d, upper, high_of(d, old.low, lower), high_of(d, old.high, lower))
        d.nodes[index] = Node(lower, low, high, 0)
        link(d, index)
        abandon(d, old.low >> 1)
        abandon(d, old.high >> 1)
        index = old.next
        d.ticks += REBUILD_TICKS
    fit_layer(d, upper)
    return fit_layer(d, lower)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def take_out(d: Diagrams, upper: cython.int, lower: cython.int) -> cython.int:
    """Unlink the upper nodes that have a lower child. Returns the first of a list of them."""
    layer = cython.address(d.layers[upper])
    first: cython.int = 0
    for at in range(layer.buckets.size()):
        pointer: cython.p_int = cython.address(layer.buckets[at])
        while pointer[0]:
            index = pointer[0]
            seen = cython.address(d.nodes[index])
            if top_of(d, seen.low) == lower or top_of(d, seen.high) == lower:
                pointer[0] = seen.next
                seen.next = first
                first = index
                layer.count -= 1
            else:
                pointer = cython.address(seen.next)
    return first


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def adopt(d: Diagrams, variable: cython.int, low: cython.int, high: cython.int) -> cython.int:
    """As `node`, for an edge that gets one more parent."""
    count = d.count
    edge = node(d, variable, low, high)
    if d.count > count:
        if d.parents.size() < d.nodes.size():
            d.parents.push_back(0)
        d.parents[low >> 1] += 1
        d.parents[high >> 1] += 1
    d.parents[edge >> 1] += 1
    return edge


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def abandon(d: Diagrams, index: cython.int) -> cython.void:
    """A node loses a parent. If that was its last, its children have been adopted by others."""
    d.parents[index] -= 1
    if index and not d.parents[index]:
        dead = d.nodes[index]
        layer = cython.address(d.layers[dead.variable])
        pointer = bucket_of(layer, dead.low, dead.high)
        while pointer[0] != index:
            pointer = cython.address(d.nodes[pointer[0]].next)
        pointer[0] = dead.next
        layer.count -= 1
        d.parents[dead.low >> 1] -= 1
        d.parents[dead.high >> 1] -= 1
        release(d, index)
