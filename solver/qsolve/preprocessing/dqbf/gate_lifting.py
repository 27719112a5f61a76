# cython: infer_types=True
"""Lets a DQBF's gate outputs depend on every universal, so that none stands in the way of a chain.

A gate's value is fixed by its inputs, so it gains nothing by knowing more. Each output is replaced
by an innermost twin. The old definition can only be dropped while its inputs are outer to it, so a
gate is lifted before the gates that it reads.

It runs before simplification, while the gates are whole. If it was too costly then, it gets another
turn before dependencies are expanded.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import start_with
from cython.cimports.qsolve.preprocessing.store.counters import GATE_LIFTING
from cython.cimports.qsolve.preprocessing.store.prefix import is_innermost
from cython.cimports.qsolve.preprocessing.store.store import Store, literals_of, size_of
from cython.cimports.qsolve.preprocessing.store.variables import SHORT_LIST, new_innermost
from cython.cimports.qsolve.preprocessing.techniques.gate_rewriting import define_twin, move_users
from cython.cimports.qsolve.preprocessing.techniques.gate_substitution import forget_definition
from cython.cimports.qsolve.preprocessing.techniques.gates import Gate, find_gate


def lift_gates(s: Store, g: Gate, most_listed: int64_t) -> cython.int:
    """The proof lists all universals for each twin. If that is too much, nothing is lifted."""
    order = cython.declare(vector[cython.int])  # inputs before the gates that read them
    path = cython.declare(
        vector[cython.int]
    )  # a negated variable is one whose inputs have been pushed
    seen = cython.declare(vector[cython.char])
    seen.resize(s.names.size())
    for root in s.variables:
        start_with(path, root)
        while not path.empty():
            index: cython.int = path.back()
            path.pop_back()
            if index < 0:
                order.push_back(-index)
            elif not seen[index]:
                seen[index] = True
                if not is_innermost(s.prefix, 2 * index) and find_gate(s, g, index):
                    path.push_back(-index)
                    for clause in g.clauses:
                        for place in range(size_of(s, clause)):
                            path.push_back(literals_of(s, clause)[place] >> 1)

    listed: int64_t = cython.cast(int64_t, s.prefix.universals.size()) - SHORT_LIST
    if listed * cython.cast(int64_t, order.size()) > most_listed:
        return False
    while not order.empty():
        if find_gate(s, g, order.back()):
            twin = new_innermost(s, g.output)
            define_twin(s, g, twin)
            for sign in range(2):
                move_users(s, g, g.output ^ sign, twin ^ sign)
            for sign in range(2):
                forget_definition(s, g, g.output ^ sign)
            s.counts[GATE_LIFTING] += 1
        order.pop_back()
    return True
