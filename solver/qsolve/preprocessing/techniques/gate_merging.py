# cython: infer_types=True
"""Gate merging: two gates with the same definition have equivalent outputs, so one can go.

Expansion makes many such pairs. Each merge queues the gates that read the output, so that two
copies of a circuit collapse in one run.

It runs once before the first round, and again between expansions.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import start_with
from cython.cimports.qsolve.preprocessing.store.counters import GATE_MERGING
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer
from cython.cimports.qsolve.preprocessing.store.store import (
    FOR_GATES,
    Store,
    can_afford_all,
    holds,
    is_pinned,
    literals_of,
    mark,
    may_go_on,
    size_of,
    take_queue,
)
from cython.cimports.qsolve.preprocessing.techniques.gate_substitution import (
    add_by_cases,
    substitute,
)
from cython.cimports.qsolve.preprocessing.techniques.gates import Gate, find_gate

SCRAMBLER = cython.declare(uint64_t, 0x9E3779B97F4A7C15)  # 2**64 over the golden ratio
LOOKUP_TICKS = cython.declare(cython.int, 20)  # for the hashing, and the cache misses of the map
COMPARISON_TICKS = cython.declare(cython.size_t, 4)  # for each clause of a gate


def merge_gates(s: Store, g: Gate, earlier: Gate) -> cython.int:
    outputs = cython.declare(
        unordered_map[uint64_t, cython.int]
    )  # by fingerprint; may be out of date
    batch = cython.declare(vector[cython.int])
    while may_go_on(s) and take_queue(s, FOR_GATES, cython.address(batch)):
        for index in batch:
            if not may_go_on(s) or is_pinned(s, 2 * index) or not find_gate(s, g, index):
                continue
            key = fingerprint(s, g, g.output)
            if g.split and fingerprint(s, g, g.output ^ 1) < key:
                g.output ^= 1
                key = fingerprint(s, g, g.output)
            outputs.insert(pair[uint64_t, cython.int](key, 0))  # unlike [], this may fail safely
            other: cython.int = outputs[key]
            outputs[key] = g.output
            s.ticks += LOOKUP_TICKS
            if not other or other >> 1 == index or not find_gate(s, earlier, other >> 1):
                continue
            ordered: cython.bint = is_outer(s.prefix, other, g.output) or is_outer(
                s.prefix, g.output, other
            )
            if not ordered or not same_definition(s, g, earlier, other):
                continue
            if not can_afford_all(s, index) or not can_afford_all(s, other >> 1):
                continue
            first = prove_implication(s, g, earlier, other, 0)
            second = prove_implication(s, g, earlier, other, 1)
            if is_outer(s.prefix, other, g.output):
                outputs[key] = other
            else:
                g.output = other
            g.split = 0
            start_with(g.clauses, first)
            g.clauses.push_back(second)
            substitute(s, g)
            s.counts[GATE_MERGING] += 1
    return 0


def fingerprint(s: Store, g: Gate, output: cython.int) -> uint64_t:
    """A hash of the gate's clauses that does not depend on their order or the output's name."""
    total: uint64_t = 0
    for clause in g.clauses:
        part: uint64_t = 0
        for index in range(size_of(s, clause)):
            literal = literals_of(s, clause)[index]
            code: uint64_t = literal ^ output if literal >> 1 == output >> 1 else literal
            code = (code + 1) * SCRAMBLER
            part += (code ^ code >> 29) * SCRAMBLER
        total += (part ^ part >> 32) * SCRAMBLER
    return total


def same_definition(s: Store, g: Gate, earlier: Gate, output: cython.int) -> cython.bint:
    """Whether renaming the gate's output to `output` gives the earlier gate, clause for clause."""
    if g.clauses.size() != earlier.clauses.size() or (g.split != 0) != (earlier.split != 0):
        return False
    s.ticks += COMPARISON_TICKS * g.clauses.size()
    for clause in g.clauses:
        if size_of(s, clause) == 2 and g.clauses.size() > 2:
            continue  # an AND gate's long clause tells what these are
        if holds(s, clause, output) or holds(s, clause, output ^ 1):
            return False
        renamed = output ^ (not holds(s, clause, g.output))
        mark(s, clause, 1)
        s.marks[g.output] = s.marks[g.output ^ 1] = 0
        s.marks[renamed] = 1
        found: cython.bint = False
        for candidate in earlier.clauses:
            shared: cython.int = 0
            for index in range(size_of(s, candidate)):
                shared += s.marks[literals_of(s, candidate)[index]]
            found |= shared == size_of(s, candidate) == size_of(s, clause)
        mark(s, clause, 0)
        s.marks[renamed] = 0
        if not found:
            return False
    return True


def prove_implication(
    s: Store, g: Gate, earlier: Gate, output: cython.int, sign: cython.int
) -> cython.int:
    """Add the binary clause of the gate's output with that sign and the negated earlier one."""
    own, other = g.output ^ sign, output ^ sign ^ 1
    g.premises.clear()
    for place in range(g.clauses.size()):
        if holds(s, g.clauses[place], own):
            g.premises.push_back(g.clauses[place])
        if holds(s, earlier.clauses[place], other):
            g.premises.push_back(earlier.clauses[place])
    s.draft.push_back(own)
    s.draft.push_back(other)
    return add_by_cases(s, g)
