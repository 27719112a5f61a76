# cython: infer_types=True
"""The two places where the search resolves clauses on universal variables.

Before the first decision, *probing* assumes one existential literal at a time and propagates as a
SAT solver would, implying universal literals too; a conflict yields a unit clause. During the
search, input clauses *strengthen* each learned clause by resolving its universal literals away.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, FALSE, FORALL, TRUE
from cython.cimports.qsolve.engines.qcdcl.matrix import Matrix, occurrences
from cython.cimports.qsolve.engines.qcdcl.propagate import assign, propagate
from cython.cimports.qsolve.engines.qcdcl.resolvent import (
    Resolvent,
    begin,
    collect,
    conclude,
    resolve,
)
from cython.cimports.qsolve.engines.qcdcl.root import derive_units
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    literals_of,
    owner,
    store,
    variable,
)

# Probing is quadratic at worst, so it gets a fixed number of passes over the formula.
PROBING_VISITS_PER_LITERAL = cython.declare(cython.longlong, 20)
# Strengthening runs at every conflict, so it looks at only so many clauses for each literal.
MOST_OCCURRENCES = cython.declare(cython.int, 32)
VISIT_TICKS = cython.declare(cython.int, 4)  # to reach a clause and read its first few literals


def probe(s: State, m: Matrix, r: Resolvent) -> cython.int:
    """Learn the negations of failed literals. Returns a falsified clause, or 0.

    The trail must be propagated, and hold only literals that clauses imply.
    """
    budget: cython.longlong = PROBING_VISITS_PER_LITERAL * m.starts.back()
    harmless = cython.declare(vector[cython.char])  # implied by a literal that did not fail
    harmless.resize(s.values.size())
    derive_units(s, r, 0)
    for literal in range(2, s.values.size()):
        if budget < 0:
            break
        if s.values[literal] or harmless[literal] or owner(s, literal) != EXISTS:
            continue
        root = s.trail.size()
        assign(s, literal, 0)
        conflict = propagate_both_players(s, m, cython.address(budget))
        learned = refute_probe(s, r, conflict) if conflict else 0
        while s.trail.size() > root:
            harmless[s.trail.back()] |= not conflict
            s.values[s.trail.back()] = s.values[s.trail.back() ^ 1] = 0
            s.trail.pop_back()
        if not learned:
            continue
        s.statistics.failed_literals += 1
        if not r.primaries:
            return learned
        constraint(s, learned).glue = 1
        assign(s, r.literals[0], learned)
        conflict = propagate(s)
        if conflict:
            return conflict
        derive_units(s, r, root)
    return 0


def propagate_both_players(s: State, m: Matrix, budget: cython.p_longlong) -> cython.int:
    """Propagate the newest literal without reduction. Returns a falsified clause, or 0."""
    position = s.trail.size() - 1
    while position < s.trail.size() and budget[0] >= 0:
        falsified = s.trail[position] ^ 1
        position += 1
        for place in range(m.starts[falsified], m.starts[falsified + 1]):
            reference: cython.int = m.references[m.partners[place]]
            header = constraint(s, reference)
            last: cython.int = 0
            remaining: cython.int = 0
            for index in range(header.size):
                budget[0] -= 1
                literal = literals_of(header)[index]
                if s.values[literal] != FALSE:
                    last = literal
                    remaining += 2 if s.values[literal] == TRUE else 1
                    if remaining > 1:
                        break
            if not remaining:
                return reference
            if remaining == 1:
                assign(s, last, reference)
        spend(s, VISIT_TICKS * occurrences(m, falsified))
    return 0


def refute_probe(s: State, r: Resolvent, conflict: cython.int) -> cython.int:
    """Store a unit clause, or one without existential literals, that explains the conflict."""
    begin(s, r, conflict)
    position = s.trail.size()
    while r.primaries > 1 or (r.primaries and not r.secondaries.empty()):
        position -= 1
        literal: cython.int = s.trail[position] ^ 1
        if r.holds[literal]:
            resolve(s, r, literal, variable(s, literal).reason)
    step = conclude(s, r)
    if r.primaries:
        return store(s, EXISTS, r.literals.data(), 1, step)
    return store(s, EXISTS, r.secondaries.data(), r.secondaries.size(), step)


def strengthen(s: State, m: Matrix, r: Resolvent) -> cython.int:
    """Drop each universal literal of a learned clause that an input clause resolves away."""
    collect(r)
    for literal in r.literals:
        if owner(s, literal) != FORALL or not r.holds[literal] or r.holds[literal ^ 1]:
            continue
        first = m.starts[literal ^ 1]
        for place in range(first, first + min(occurrences(m, literal ^ 1), MOST_OCCURRENCES)):
            if strengthens(s, r, m.references[m.partners[place]], literal):
                resolve(s, r, literal, m.references[m.partners[place]])
                break
    return 0


def strengthens(s: State, r: Resolvent, reference: cython.int, pivot: cython.int) -> cython.bint:
    header = constraint(s, reference)
    for index in range(header.size):
        literal = literals_of(header)[index]
        if literal != pivot ^ 1 and (not r.holds[literal] or r.holds[literal ^ 1]):
            return False
    return True
