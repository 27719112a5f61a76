# cython: infer_types=True
"""Gate rewriting: each direction of a gate's definition gets an output variable of its own.

The clauses that use the output positively keep it, and those that use it negatively get a twin.
Either variable can then become pure, or its clauses blocked, without regard to the other.
"""

import cython
from cython.cimports.qsolve.vectors import copy, start_with
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.preprocess.gates import Gate, find_gate
from cython.cimports.qsolve.preprocess.resolution import copy_to_draft
from cython.cimports.qsolve.preprocess.store import (
    Store,
    add,
    forget,
    holds,
    may_go_on,
    new_variable,
)
from cython.cimports.qsolve.preprocess.substitution import (
    add_by_cases,
    forget_by_cases,
    forget_definition,
    list_users,
)
from cython.cimports.qsolve.preprocess.techniques import GATE_REWRITING


def rewrite_gates(s: Store, g: Gate) -> cython.int:
    variables: vector[cython.int]
    copy(variables, s.variables)
    for index in variables:
        if not may_go_on(s):
            break
        if not find_gate(s, g, index):
            continue
        list_users(s, g, g.output)
        if not g.users.empty():
            list_users(s, g, g.output ^ 1)
            if not g.users.empty():
                rewrite(s, g)
    return 0


def rewrite(s: Store, g: Gate) -> cython.int:
    """Move the `users`, which hold the negated output, to a twin with the same definition."""
    twin = new_variable(s, g.output)
    copies: vector[cython.int]
    for clause in g.clauses:
        sign = not holds(s, clause, g.output)
        copy_to_draft(s, clause, g.output ^ sign, twin ^ sign)
        copies.push_back(add(s))

    for user in g.users:
        start_with(g.premises, user)
        for place in range(copies.size()):
            own: cython.bint = holds(s, g.clauses[place], g.output)
            g.premises.push_back(g.clauses[place] if own else copies[place])
        copy_to_draft(s, user, g.output ^ 1, twin ^ 1)
        moved = add_by_cases(s, g)
        start_with(g.premises, moved)
        for place in range(copies.size()):
            own = holds(s, g.clauses[place], g.output)
            g.premises.push_back(copies[place] if own else g.clauses[place])
        forget_by_cases(s, g, user)

    forget_definition(s, g, g.output)
    for clause in copies:
        if holds(s, clause, twin ^ 1):
            forget(s, clause, twin ^ 1)
    s.counts[GATE_REWRITING] += 1
    return 0
