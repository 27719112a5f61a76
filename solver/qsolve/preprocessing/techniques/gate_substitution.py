# cython: infer_types=True
"""Replaces a gate's output by its definition, and proves clauses from a gate's `premises`.

Once the output's value is fixed, an AND gate's clauses propagate to a conflict. Those of an XOR or
if-then-else gate need its selector's value too, so the proof goes by cases, through one more
clause.

This needs fewer resolvents than plain elimination, and works at any level. Elimination,
equivalences and gate merging call it once they have chosen a gate.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    add,
    forget,
    hint,
    holds,
    mark,
    occurrences,
)
from cython.cimports.qsolve.preprocessing.techniques.gates import Gate, defines, flag_definition
from cython.cimports.qsolve.preprocessing.techniques.resolution import add_resolvent, copy_to_draft


def substitute(s: Store, g: Gate) -> cython.int:
    replace_users(s, g)
    forget_definition(s, g, g.output)
    return forget_definition(s, g, g.output ^ 1)


def replace_users(s: Store, g: Gate) -> cython.int:
    """Leave the output in its definition alone."""
    for sign in range(2):
        literal = g.output ^ sign
        list_users(s, g, literal)
        for user in g.users:
            g.premises.clear()
            mark(s, user, 1)
            for clause in g.clauses:
                premise = clause
                if not holds(s, clause, literal):
                    premise = add_resolvent(s, user, clause, literal)
                if premise:
                    g.premises.push_back(premise)
            mark(s, user, 0)
            forget_by_cases(s, g, user)
    return 0


def list_users(s: Store, g: Gate, literal: cython.int) -> cython.int:
    """Fill `users` with the clauses, other than the gate's own, that hold a literal."""
    g.users.clear()
    flag_definition(s, g)
    for clause in occurrences(s, literal)[0]:
        if not defines(s, clause):
            g.users.push_back(clause)
    flag_definition(s, g)
    return 0


def hint_premises(s: Store, g: Gate) -> cython.int:
    for premise in g.premises:
        hint(s, premise)
    return 0


def forget_by_cases(s: Store, g: Gate, clause: cython.int) -> cython.int:
    if g.split and not holds(s, clause, g.split) and not holds(s, clause, g.split ^ 1):
        copy_to_draft(s, clause, 0, g.split)
        hint(s, clause)
        case = add(s)
        hint(s, case)
        hint_premises(s, g)
        forget(s, clause, 0)
        clause = case
    hint_premises(s, g)
    return forget(s, clause, 0)


def add_by_cases(s: Store, g: Gate) -> cython.int:
    """Add the draft, and return the new clause."""
    needs_cases: cython.bint = g.split != 0
    for literal in s.draft:
        needs_cases &= literal >> 1 != g.split >> 1
    if not needs_cases:
        hint_premises(s, g)
        return add(s)
    wanted = cython.declare(vector[cython.int])
    copy(wanted, s.draft)
    s.draft.push_back(g.split)
    hint_premises(s, g)
    case = add(s)
    s.draft.swap(wanted)
    hint(s, case)
    hint_premises(s, g)
    clause = add(s)
    hint(s, clause)
    forget(s, case, 0)
    return clause


def forget_definition(s: Store, g: Gate, literal: cython.int) -> cython.int:
    """Remove the gate's clauses with a literal whose negation occurs in the gate alone."""
    for clause in g.clauses:
        if holds(s, clause, literal):
            forget(s, clause, literal)
    return 0
