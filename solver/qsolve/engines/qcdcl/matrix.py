# cython: infer_types=True
"""The input clauses, and which of them are still *live*: neither satisfied nor blocked.

Pure literals, QBCE and initial cubes all read this. It follows the trail only once propagation has
come to rest, so an assignment that ends in a conflict costs nothing here.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import pulse, spend
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS
from cython.cimports.qsolve.engines.qcdcl.matrix import LIVE, NOBODY, Disposal
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    attach,
    constraint,
    level,
    literals_of,
    owner,
    store,
)
from cython.cimports.qsolve.proof.tracer import derive


@cython.cclass
class Matrix:
    pass


def load(s: State, m: Matrix, formula: Formula) -> cython.int:
    """Store and watch the formula's clauses, reduced.

    Returns a clause without existential literals, unreduced, if there is one, and else 0.
    """
    kept = cython.declare(vector[cython.int])
    for index in range(formula.tautology.size()):
        if formula.tautology[index]:
            continue
        start, end = formula.starts[index], formula.starts[index + 1]
        spend(s, end - start)
        step: int64_t = index + 1 if s.input_steps.empty() else s.input_steps[index]
        innermost: cython.int = 0
        for place in range(start, end):
            if owner(s, formula.literals[place]) == EXISTS:
                innermost = max(innermost, level(s, formula.literals[place]))
        if not innermost:
            return store(s, EXISTS, formula.literals.data() + start, end - start, step)

        kept.clear()
        for place in range(start, end):
            literal = formula.literals[place]
            if level(s, literal) <= innermost or innermost == s.assumed_level:
                kept.push_back(literal)
                if level(s, literal) == innermost:  # such a literal pairs with any other
                    kept[kept.size() - 1], kept[0] = kept[0], literal
        if kept.size() < end - start:
            step = derive(s.tracer, kept.data(), kept.size(), cython.address(step), 1)
        m.references.push_back(store(s, EXISTS, kept.data(), kept.size(), step))
        m.numbers.push_back(index + 1)
        m.innermost = max(m.innermost, innermost)
        attach(s, m.references.back())
    s.first_learned = s.arena.size()
    m.rests.resize(m.references.size(), LIVE)
    m.waiting.resize(m.references.size(), NOBODY)
    m.marks.resize(s.values.size())
    index_occurrences(s, m)
    return 0


def index_occurrences(s: State, m: Matrix) -> cython.int:
    m.starts.resize(s.values.size() + 1)
    for reference in m.references:
        header = constraint(s, reference)
        pulse(s)
        for index in range(header.size):
            m.starts[literals_of(header)[index]] += 1
    for literal in range(s.values.size()):
        m.starts[literal + 1] += m.starts[literal]
    m.partners.resize(m.starts.back())
    clause: cython.int = m.references.size()
    while clause:  # filling each list from its end leaves `starts` at its beginning
        clause -= 1
        header = constraint(s, m.references[clause])
        spend(s, header.size)
        for index in range(header.size):
            m.starts[literals_of(header)[index]] -= 1
            m.partners[m.starts[literals_of(header)[index]]] = clause
    return 0


def sweep(s: State, m: Matrix) -> cython.int:
    """Dispose of the clauses that the newest literals of the trail satisfy."""
    while m.swept < s.trail.size():
        literal = s.trail[m.swept]
        m.swept += 1
        first = m.disposed.size()
        for place in range(m.starts[literal], m.starts[literal + 1]):
            clause = m.partners[place]
            if m.rests[clause] == LIVE:
                m.rests[clause] = level(s, literal)
                m.disposed.push_back(clause)
        spend(s, m.starts[literal + 1] - m.starts[literal])
        if m.disposed.size() > first:
            m.disposals.push_back(Disposal(literal, first, NOBODY, m.swept))
    return 0


def revive(s: State, m: Matrix) -> cython.void:
    """Undo the disposals made since the trail last had its present length."""
    time: cython.int = s.trail.size()
    while not m.disposals.empty() and m.disposals.back().time > time:
        first: cython.size_t = m.disposals.back().first
        if m.disposals.back().candidate != NOBODY:
            constraint(s, m.references[m.disposed[first]]).blocked = False
        while m.disposed.size() > first:
            m.rests[m.disposed.back()] = LIVE
            m.disposed.pop_back()
        m.disposals.pop_back()
    m.swept = min(m.swept, s.trail.size())
    m.notified = min(m.notified, m.disposed.size())
    m.vanished.clear()
