# cython: infer_types=True
"""Blocked clause elimination under the current assignment (Lonsing et al., LPAR 2015).

A candidate is a clause with one of its existential literals. Its *partners* are the clauses that
hold the negated literal and clash with it on no other variable up to that literal's level. The
clause is blocked once all partners are disposed of, so the candidate waits in the notification
list of one live partner, its *witness*.

The proof rule asks for more than the paper: unless the blocking literal is innermost, all that
disposes of the partners must be outer to it. A partner that fails this stays a witness.
"""

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, UNBOUNDED
from cython.cimports.qsolve.engines.qcdcl.matrix import (
    LIVE,
    NOBODY,
    Candidate,
    Disposal,
    Matrix,
    occurrences,
    wait_on,
)
from cython.cimports.qsolve.engines.qcdcl.state import State, constraint, level, literals_of, owner

CLAUSE_TICKS = cython.declare(cython.int, 10)  # a guess at fetching and reading one short clause


def watch_blocking(s: State, m: Matrix) -> cython.int:
    """Give a witness to every candidate within the limits. Nothing may be assigned yet."""
    eligible = cython.declare(vector[cython.char])
    for code in range(s.values.size()):
        eligible.push_back(may_block(s, m, code))
        spend(s, CLAUSE_TICKS)
    for clause in range(m.references.size()):
        header = constraint(s, m.references[clause])
        if header.size > s.settings.qbce_max_literals:
            continue
        mark_clause(s, m, clause, 1)
        blocking: cython.int = NOBODY
        for index in range(header.size):
            literal = literals_of(header)[index]
            if not eligible[literal]:
                continue
            m.candidates.push_back(Candidate(literal, clause, NOBODY, 0, -1, 0))
            place, end = m.starts[literal ^ 1], m.starts[(literal ^ 1) + 1]
            while place < end and clashes(s, m, m.partners[place], literal):
                place += 1
            spend(s, CLAUSE_TICKS + place - m.starts[literal ^ 1])
            if place == end:
                blocking = m.candidates.size() - 1
                break
            wait_on(m, m.candidates.size() - 1, m.partners[place])
        mark_clause(s, m, clause, 0)
        if blocking != NOBODY:
            find_witness(s, m, blocking)
    return 0


def may_block(s: State, m: Matrix, literal: cython.int) -> cython.bint:
    if level(s, literal) == s.frozen_level:
        return False
    if owner(s, literal) != EXISTS or occurrences(m, literal ^ 1) > s.settings.qbce_max_occurrences:
        return False
    for place in range(m.starts[literal ^ 1], m.starts[(literal ^ 1) + 1]):
        if constraint(s, m.references[m.partners[place]]).size > s.settings.qbce_max_literals:
            return False
    return True


def mark_clause(s: State, m: Matrix, clause: cython.int, mark: cython.char) -> cython.void:
    header = constraint(s, m.references[clause])
    for index in range(header.size):
        m.marks[literals_of(header)[index]] = mark


def clashes(s: State, m: Matrix, partner: cython.int, literal: cython.int) -> cython.bint:
    """Whether a clause clashes with the marked one on another variable not inner to `literal`."""
    header = constraint(s, m.references[partner])
    for index in range(header.size):
        other = literals_of(header)[index] ^ 1
        if m.marks[other] and other != literal and level(s, other) <= level(s, literal):
            return True
    return False


def list_partners(s: State, m: Matrix, index: cython.int) -> cython.int:
    candidate = cython.address(m.candidates[index])
    negated = candidate.literal ^ 1
    if m.partners.size() + occurrences(m, negated) > UNBOUNDED:
        with cython.gil:
            raise MemoryError
    candidate.first = m.partners.size()
    mark_clause(s, m, candidate.clause, 1)
    for place in range(m.starts[negated], m.starts[negated + 1]):
        partner: cython.int = m.partners[place]
        if not clashes(s, m, partner, candidate.literal):
            m.partners.push_back(partner)
    mark_clause(s, m, candidate.clause, 0)
    candidate.count = m.partners.size() - candidate.first
    if candidate.count == occurrences(m, negated):  # nothing clashes: share the occurrence list
        m.partners.resize(candidate.first)
        candidate.first = m.starts[negated]
    return spend(s, CLAUSE_TICKS * occurrences(m, negated))


def find_witness(s: State, m: Matrix, index: cython.int) -> cython.int:
    """A partner that keeps a live clause from being blocked, or NOBODY after blocking it."""
    candidate = cython.address(m.candidates[index])
    if candidate.count < 0:
        list_partners(s, m, index)
    too_deep = level(s, candidate.literal)
    if too_deep == m.innermost:
        too_deep = UNBOUNDED
    rests: cython.int = 0
    offset = candidate.cursor
    for _ in range(candidate.count):
        offset = offset + 1 if offset + 1 < candidate.count else 0
        partner = m.partners[candidate.first + offset]
        if m.rests[partner] == LIVE or m.rests[partner] >= too_deep:
            candidate.cursor = offset
            return partner
        rests = max(rests, m.rests[partner])

    m.disposals.push_back(Disposal(candidate.literal, m.disposed.size(), index, s.trail.size()))
    m.disposed.push_back(candidate.clause)
    m.rests[candidate.clause] = rests
    constraint(s, m.references[candidate.clause]).blocked = True
    s.statistics.blocked_clauses += 1
    return NOBODY
