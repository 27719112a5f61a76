# cython: infer_types=True
"""Finds the clauses that define an existential variable as a gate over variables outer to it.

AND gates may have any number of inputs, and any signs. An XOR gate is found as the if-then-else
gate whose two branches are each other's negation.

Encodings of circuits are full of them, and a defined variable can be replaced at any level. No list
is kept: each technique asks when it comes to a variable, since the clauses keep changing.
"""

import cython
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.base.vectors import start_with
from cython.cimports.qsolve.preprocessing.store.prefix import is_outer, is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    DEFINING,
    FROZEN,
    Store,
    holds,
    literals_of,
    occurrences,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.gates import Branch

# The search for an if-then-else gate is quadratic in both of these. Real gates need far fewer.
MOST_BRANCHES = cython.declare(cython.size_t, 64)
MOST_OCCURRENCES = cython.declare(cython.int, 200)  # searched for the mate of a ternary clause
SEARCH_TICKS = cython.declare(cython.int, 4)  # for a search, besides the lists that it reads


@cython.cclass
class Gate:
    pass


def find_gate(s: Store, g: Gate, index: cython.int) -> cython.int:
    if is_universal(s.prefix, 2 * index):
        return False
    g.binaries.resize(s.marks.size())
    spend(s, SEARCH_TICKS)
    return (
        find_and(s, g, 2 * index) or find_and(s, g, 2 * index + 1) or find_choice(s, g, 2 * index)
    )


def find_and(s: Store, g: Gate, output: cython.int) -> cython.int:
    implied: cython.int = 0
    for clause in occurrences(s, output ^ 1)[0]:
        if size_of(s, clause) == 2:
            other = literals_of(s, clause)[0] ^ literals_of(s, clause)[1] ^ output ^ 1
            if is_outer(s.prefix, other, output):
                g.binaries[other] = clause
                implied += 1
    if not implied:
        return False

    best: cython.int = 0
    for clause in occurrences(s, output)[0]:
        size = size_of(s, clause)
        if size < 2 or size > implied + 1 or (best and size >= size_of(s, best)):
            continue
        for index in range(size):
            literal = literals_of(s, clause)[index]
            if literal != output and not g.binaries[literal ^ 1]:
                break
        else:
            best = clause
    if best:
        g.output, g.split = output, 0
        g.clauses.clear()
        for index in range(size_of(s, best)):
            if literals_of(s, best)[index] != output:
                g.clauses.push_back(g.binaries[literals_of(s, best)[index] ^ 1])
        g.clauses.push_back(best)

    for clause in occurrences(s, output ^ 1)[0]:
        if size_of(s, clause) == 2:
            g.binaries[literals_of(s, clause)[0] ^ literals_of(s, clause)[1] ^ output ^ 1] = 0
    return best != 0


def find_choice(s: Store, g: Gate, output: cython.int) -> cython.int:
    if min(s.frequencies[output], s.frequencies[output ^ 1]) < 2:
        return False
    g.branches.clear()
    for clause in occurrences(s, output)[0]:
        if size_of(s, clause) != 3 or g.branches.size() > MOST_BRANCHES:
            continue
        literals = literals_of(s, clause)
        for index in range(3):
            escape = literals[index]
            other = literals[0] ^ literals[1] ^ literals[2] ^ output ^ escape
            if escape == output or not (
                is_outer(s.prefix, escape, output) and is_outer(s.prefix, other, output)
            ):
                continue
            mate = find_ternary(s, output ^ 1, escape, other ^ 1)
            if not mate:
                continue
            for branch in g.branches:
                if branch.escape == escape ^ 1:
                    g.output, g.split = output, escape
                    start_with(g.clauses, clause)
                    g.clauses.push_back(mate)
                    g.clauses.push_back(branch.first)
                    g.clauses.push_back(branch.second)
                    return True
            g.branches.push_back(Branch(escape, clause, mate))
    return False


def find_ternary(s: Store, first: cython.int, second: cython.int, third: cython.int) -> cython.int:
    if s.frequencies[second] < s.frequencies[first]:
        first, second = second, first
    if s.frequencies[third] < s.frequencies[first]:
        first, third = third, first
    if s.frequencies[first] <= MOST_OCCURRENCES:
        for clause in occurrences(s, first)[0]:
            if size_of(s, clause) == 3 and holds(s, clause, second) and holds(s, clause, third):
                return clause
    return 0


def flag_definition(s: Store, g: Gate) -> cython.void:
    """Call it before and after asking `defines`."""
    for clause in g.clauses:
        s.clauses[clause].flags ^= DEFINING


def freeze_gates(s: Store, g: Gate) -> cython.int:
    """Shield every gate's clauses and output from all but units, purity and equivalences."""
    s.preserves_gates = True
    for index in s.variables:
        if find_gate(s, g, index):
            for clause in g.clauses:
                s.clauses[clause].flags |= FROZEN
    return 0
