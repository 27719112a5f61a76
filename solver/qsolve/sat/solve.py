# cython: infer_types=True
"""The CDCL loop, which alternates between a restless mode and a stable one."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.luby import luby
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.variable_heap import decay, drop_first
from cython.cimports.qsolve.sat.analyze import analyze, blame_assumptions
from cython.cimports.qsolve.sat.core import (
    Sat,
    assign,
    attach,
    backtrack,
    clause_at,
    footprint,
    literals_of,
    propagate,
    store,
    strip_units,
)
from cython.cimports.qsolve.sat.solve import SATISFIABLE, UNDECIDED, UNSATISFIABLE


def solve(
    s: Sat, assumptions: cython.p_const_int, count: cython.size_t, ticks: int64_t
) -> cython.int:
    """Search for about so many ticks. A model stays in `values`, a refutation in `lemma`."""
    limit = s.ticks + ticks
    if count or not s.resumable:
        backtrack(s, 0)
    s.resumable = False
    while not s.refutation:
        if s.ticks > limit or s.conflicts == s.most_conflicts:
            s.resumable = not count
            return UNDECIDED
        conflict = propagate(s)
        if conflict and s.decisions.empty():
            s.refutation = strip_units(s, conflict, 0)
        elif conflict:
            learn(s, conflict)
        elif s.conflicts > s.next_deletion + 1000:
            delete_lemmas(s)
        elif s.decisions.size() < count:
            literal: cython.int = assumptions[s.decisions.size()]
            if s.values[literal] < 0:
                blame_assumptions(s, literal)
                return UNSATISFIABLE
            s.decisions.push_back(s.trail.size())
            if not s.values[literal]:
                assign(s, literal, 0)
        elif restart_is_due(s):
            backtrack(s, count)
        elif s.trail.size() + 1 == s.origins.size():
            return SATISFIABLE
        else:
            s.decisions.push_back(s.trail.size())
            assign(s, choose(s), 0)
    s.lemma.clear()
    s.lemma_step = s.refutation
    return UNSATISFIABLE


def learn(s: Sat, conflict: cython.int) -> cython.int:
    s.conflicts += 1
    if s.stable and cython.cast(cython.size_t, s.decisions.back()) > s.target_length:
        s.target_length = s.decisions.back()
        for position in range(s.target_length):
            s.targets[s.trail[position] >> 1] = s.trail[position] & 1
    glue = analyze(s, conflict)
    decay(s.order, 0.95 if s.stable else 0.92)
    s.fast_glue += (glue - s.fast_glue) / min(s.conflicts, 32)
    s.slow_glue += (glue - s.slow_glue) / min(s.conflicts, 8192)

    decision_level: cython.int = 0
    for place in range(1, s.lemma.size()):
        literal: cython.int = s.lemma[place]
        if s.origins[literal >> 1].decision_level > decision_level:
            decision_level = s.origins[literal >> 1].decision_level
            s.lemma[place] = s.lemma[1]
            s.lemma[1] = literal
    backtrack(s, decision_level)
    reference = store(s, s.lemma.data(), s.lemma.size(), s.lemma_step)
    if s.lemma.size() > 1:
        clause_at(s, reference).glue = min(glue, 0xFFFF)
        clause_at(s, reference).used = 1
        attach(s, reference)
        s.learned.push_back(reference)
    return assign(s, s.lemma[0], reference)


def restart_is_due(s: Sat) -> cython.bint:
    since = s.conflicts - s.last_restart
    if s.conflicts > s.next_switch + 1000:
        s.stable = not s.stable
        s.next_switch = s.conflicts * 3 // 2
        s.restarts = 0
    elif s.stable:
        if since < 512 * luby(s.restarts + 1):
            return False
        s.restarts += 1
    elif since < 3 or s.fast_glue < 1.1 * s.slow_glue:
        return False
    s.last_restart = s.conflicts
    s.target_length = 0
    return True


def choose(s: Sat) -> cython.int:
    while s.values[2 * s.order.heap[0]]:
        drop_first(s.order)
        s.ticks += 8
    index = s.order.heap[0]
    return 2 * index + (s.targets[index] if s.stable else s.phases[index])


def delete_lemmas(s: Sat) -> cython.int:
    """Delete most of the lemmas that are neither tight nor lately used, the loosest first."""
    backtrack(s, 0)
    s.deletions += 1
    s.next_deletion = s.conflicts + cython.cast(int64_t, 600 * sqrt(s.deletions))
    ranking = cython.declare(vector[int64_t])
    for reference in s.learned:
        header = clause_at(s, reference)
        if header.used:
            header.used -= 1
        elif header.glue > 2:
            badness: int64_t = min(header.glue, 0x7FFF) << 16 | min(header.size, 0xFFFF)
            ranking.push_back(badness << 31 | reference)
    sort(ranking.begin(), ranking.end())
    for place in range(ranking.size() // 4, ranking.size()):
        clause_at(s, ranking[place] & 0x7FFFFFFF).deleted = True
    return compact(s)


def compact(s: Sat) -> cython.int:
    """Drop deleted and satisfied clauses. No decision is open, so no reason is needed any more."""
    for literal in range(s.watches.size()):
        s.watches[literal].clear()
    s.learned.clear()
    source: cython.size_t = 2
    target: cython.size_t = 2
    while source < s.arena.size():
        header = clause_at(s, source)
        words = footprint(header.size)
        pulse(s)
        for offset in range(header.size):
            header.deleted |= s.values[literals_of(header)[offset]] > 0
        if not header.deleted:
            memmove(clause_at(s, target), header, 4 * words)
            attach(s, target)
            if clause_at(s, target).glue:
                s.learned.push_back(target)
            target += words
        source += words
    s.arena.resize(target)
    s.ticks += source // 2
    return 0
