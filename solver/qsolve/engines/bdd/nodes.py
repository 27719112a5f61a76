# cython: infer_types=True
"""The nodes of reduced, ordered binary decision diagrams, with negated edges.

Each function has one edge, so that equal functions are found at once. A variable has a place in
the order only while it has nodes: a formula may have many thousands, of which few are in use.
Garbage is collected only between operations, and only when the user asks.
"""

from collections.abc import Callable

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import Meter, spend
from cython.cimports.qsolve.engines.bdd.nodes import (
    BOTTOM,
    TRUE,
    UNPLACED,
    Node,
    bucket_of,
)

# The sizes of all tables are powers of two, so that a mask finds a slot.
FEWEST_BUCKETS = cython.declare(cython.size_t, 4)
FEWEST_MEMOS = cython.declare(cython.size_t, 1024)
SPARSE = cython.declare(cython.size_t, 8)  # buckets for a node; sifting reads the empty ones too
VISIT_TICKS = cython.declare(cython.int, 2)


@cython.cclass
class Diagrams(Meter):
    def __init__(self, variables: cython.int, heartbeat: Callable[[], object]) -> None:
        """The variables are numbered from 1 to below `variables`."""
        self.heartbeat = heartbeat
        self.nodes.push_back(Node(0, TRUE, TRUE, 0))
        self.layers.resize(variables)
        self.is_listed.resize(variables)
        self.depths.resize(variables, UNPLACED)
        self.depths[0] = BOTTOM
        self.memos.resize(FEWEST_MEMOS)


def place(d: Diagrams, variable: cython.int, depth: cython.int) -> cython.int:
    """Put an unplaced variable into the order, above the one that has this depth now."""
    d.order.insert(d.order.begin() + depth, variable)
    for at in range(cython.cast(cython.size_t, depth), d.order.size()):
        d.depths[d.order[at]] = at
    d.layers[variable].buckets.resize(FEWEST_BUCKETS)
    return spend(d, 1 + (d.order.size() - depth) // 4)


def node(d: Diagrams, variable: cython.int, low: cython.int, high: cython.int) -> cython.int:
    """The edge for `high if variable else low`. Both lie below the variable."""
    if low == high:
        return low
    sign: cython.int = high & 1
    low ^= sign
    high ^= sign
    index: cython.int = bucket_of(cython.address(d.layers[variable]), low, high)[0]
    while index:
        if d.nodes[index].low == low and d.nodes[index].high == high:
            return 2 * index + sign
        index = d.nodes[index].next
    if d.free:
        index = d.free
        d.free = d.nodes[index].next
        d.nodes[index] = Node(variable, low, high, 0)
    else:
        index = d.nodes.size()
        d.nodes.push_back(Node(variable, low, high, 0))
    d.count += 1
    link(d, index)
    return 2 * index + sign


def link(d: Diagrams, index: cython.int) -> cython.int:
    """Enter a node in the layer of its variable."""
    entered = cython.address(d.nodes[index])
    layer = cython.address(d.layers[entered.variable])
    bucket = bucket_of(layer, entered.low, entered.high)
    entered.next = bucket[0]
    bucket[0] = index
    layer.count += 1
    if cython.cast(cython.size_t, layer.count) > layer.buckets.size():
        fit_layer(d, entered.variable)
    return 0


def fit_layer(d: Diagrams, variable: cython.int) -> cython.int:
    """Give the layer more buckets or fewer, if its nodes call for it."""
    layer = cython.address(d.layers[variable])
    count: cython.size_t = layer.count
    if count <= layer.buckets.size() <= SPARSE * count + FEWEST_BUCKETS:
        return 0
    size: cython.size_t = FEWEST_BUCKETS
    while size < count + count // 2:
        size *= 2
    old = cython.declare(vector[cython.int])
    old.resize(size)
    old.swap(layer.buckets)
    for index in old:
        while index:
            moved = cython.address(d.nodes[index])
            bucket = bucket_of(layer, moved.low, moved.high)
            following = moved.next
            moved.next = bucket[0]
            bucket[0] = index
            index = following
    d.ticks += count
    return 0


def release(d: Diagrams, index: cython.int) -> cython.void:
    """Free a node that is in no layer."""
    d.nodes[index].variable = 0
    d.nodes[index].next = d.free
    d.free = index
    d.count -= 1


def measure(
    d: Diagrams, edge: cython.int, support: cython.pointer[vector[cython.int]]
) -> cython.int:
    """The number of the function's nodes. Its variables are put into `support`."""
    support.clear()
    d.is_reached.resize(d.nodes.size())
    d.is_reached[0] = True
    d.reached.clear()
    reach(d, edge >> 1)
    at: cython.size_t = 0
    while at < d.reached.size():
        visited = d.nodes[d.reached[at]]
        at += 1
        if not d.is_listed[visited.variable]:
            d.is_listed[visited.variable] = True
            support.push_back(visited.variable)
        reach(d, visited.low >> 1)
        reach(d, visited.high >> 1)
    for index in d.reached:
        d.is_reached[index] = False
    for variable in support[0]:
        d.is_listed[variable] = False
    spend(d, VISIT_TICKS * at)
    return at


def collect(d: Diagrams) -> cython.int:
    """Free the nodes that no root reaches, and take variables without nodes out of the order."""
    d.parents.clear()
    d.parents.resize(d.nodes.size())
    for root in d.roots:
        d.parents[root >> 1] += 1
    spend(d, d.roots.size() + d.nodes.size() // 2)
    kept: cython.int = 0
    for variable in d.order:
        sweep(d, variable)
        d.depths[variable] = UNPLACED
        if d.layers[variable].count:
            d.depths[variable] = kept
            d.order[kept] = variable
            kept += 1
    d.order.resize(kept)
    d.memos.clear()
    d.memos.resize(FEWEST_MEMOS)
    d.misses = 0
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def sweep(d: Diagrams, variable: cython.int) -> cython.int:
    """The layers above have been swept, so each node's parents are known."""
    layer = cython.address(d.layers[variable])
    spend(d, VISIT_TICKS * (1 + layer.count))
    for at in range(layer.buckets.size()):
        pointer: cython.p_int = cython.address(layer.buckets[at])
        while pointer[0]:
            index = pointer[0]
            if d.parents[index]:
                d.parents[d.nodes[index].low >> 1] += 1
                d.parents[d.nodes[index].high >> 1] += 1
                pointer = cython.address(d.nodes[index].next)
            else:
                pointer[0] = d.nodes[index].next
                layer.count -= 1
                release(d, index)
    return fit_layer(d, variable)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def reach(d: Diagrams, index: cython.int) -> cython.int:
    if not d.is_reached[index]:
        d.is_reached[index] = True
        d.reached.push_back(index)
    return 0
