# cython: infer_types=True
"""Gate rewriting: each direction of a gate's definition gets an output variable of its own.

The clauses that use the output positively keep it, and those that use it negatively get a twin.
Either variable can then become pure, or its clauses blocked, without regard to the other.

It runs once, before the first round, on the gates that substitution has left. It is skipped if
gates are to be preserved.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import copy, start_with
from cython.cimports.qsolve.preprocessing.store.counters import GATE_REWRITING
from cython.cimports.qsolve.preprocessing.store.store import (
    HUGE,
    Store,
    add,
    can_afford_all,
    forget,
    holds,
    is_pinned,
    may_go_on,
)
from cython.cimports.qsolve.preprocessing.store.variables import new_variable
from cython.cimports.qsolve.preprocessing.techniques.gate_substitution import (
    add_by_cases,
    forget_by_cases,
    forget_definition,
    list_users,
)
from cython.cimports.qsolve.preprocessing.techniques.gates import Gate, find_gate
from cython.cimports.qsolve.preprocessing.techniques.resolution import copy_to_draft

# The proof grows by the gate's clauses times its users, so one of the two has to be small.
MOST_REPEATS = cython.declare(cython.size_t, 100)


def rewrite_gates(s: Store, g: Gate) -> cython.int:
    variables = cython.declare(vector[cython.int])
    copy(variables, s.variables)
    for index in variables:
        if not may_go_on(s):
            break
        if is_pinned(s, 2 * index) or not find_gate(s, g, index):
            continue
        # The checker goes through an AND gate's long clause for each of the others.
        if g.clauses.size() > HUGE or not can_afford_all(s, index):
            continue
        list_users(s, g, g.output)
        if g.users.empty():
            continue
        list_users(s, g, g.output ^ 1)
        # Each user's steps cite the whole gate.
        if g.users.empty() or min(g.users.size(), g.clauses.size()) > MOST_REPEATS:
            continue
        twin = new_variable(s, g.output)
        define_twin(s, g, twin)
        move_users(s, g, g.output ^ 1, twin ^ 1)
        forget_definition(s, g, g.output)
        for clause in g.copies:
            if holds(s, clause, twin ^ 1):
                forget(s, clause, twin ^ 1)
        s.counts[GATE_REWRITING] += 1
    return 0


def define_twin(s: Store, g: Gate, twin: cython.int) -> cython.int:
    """Fill `copies` with the gate's clauses for a fresh literal in place of its output."""
    g.copies.clear()
    for clause in g.clauses:
        sign = not holds(s, clause, g.output)
        copy_to_draft(s, clause, g.output ^ sign, twin ^ sign)
        g.copies.push_back(add(s))
    return 0


def move_users(s: Store, g: Gate, literal: cython.int, twin: cython.int) -> cython.int:
    """Put the twin's literal for the output's in all clauses but the gate's own."""
    list_users(s, g, literal)
    for user in g.users:
        start_with(g.premises, user)
        for place in range(g.copies.size()):
            same: cython.bint = holds(s, g.clauses[place], literal)
            g.premises.push_back(g.copies[place] if same else g.clauses[place])
        copy_to_draft(s, user, literal, twin)
        moved = add_by_cases(s, g)
        start_with(g.premises, moved)
        for place in range(g.copies.size()):
            same = holds(s, g.clauses[place], literal)
            g.premises.push_back(g.clauses[place] if same else g.copies[place])
        forget_by_cases(s, g, user)
    return 0
