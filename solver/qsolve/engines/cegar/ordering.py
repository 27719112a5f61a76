# cython: infer_types=True
"""Orders the inner variables so that a gate's output comes after its inputs, as far as it can.

A yielding response follows a gate only in such an order. This runs once, before the engine starts
with such responses, and also tells whether the formula has enough gates for them to pay.

Encoders mostly number the gates in that order or in its reverse, which also holds for gates that
are encoded in one direction only. Where the numbers say nothing, the definitions are followed.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import reverse, sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.circuit.definitions import BY_NAME, Definitions
from cython.cimports.qsolve.engines.cegar.layers import Layers, arrange, guard


def arrange_like_a_circuit(y: Layers) -> int:
    """Returns how many clauses then look like part of a definition."""
    keys = cython.declare(vector[int64_t])
    for variable in y.inner:
        keys.push_back(cython.cast(int64_t, y.formula.names[variable]) << 32 | variable)
    sort(keys.begin(), keys.end())
    orders = cython.declare(vector[vector[cython.int]])
    orders.resize(3)
    for key in keys:
        orders[0].push_back(key & 0x7FFFFFFF)
    copy(orders[1], orders[0])
    reverse(orders[1].begin(), orders[1].end())
    definitions: Definitions = Definitions(y.formula, BY_NAME, y.heartbeat)
    y.ticks += definitions.ticks
    for variable in definitions.order:
        if y.formula.levels[variable] > 1 and not y.formula.universal[variable]:
            orders[2].push_back(variable)
    with cython.nogil:
        best: cython.int = 0
        most: cython.int = -1
        for candidate in range(3):
            arrange(y, cython.address(orders[candidate]))
            count = guard(y)
            if count > most:
                best, most = candidate, count
        if best != 2:
            arrange(y, cython.address(orders[best]))
            guard(y)
    return most
