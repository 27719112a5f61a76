# cython: infer_types=True
"""The CDCL loop, which runs for each call of `solve`, with its restarts and deletion of lemmas.

Frequent restarts suit unsatisfiable input, and rare ones with target phases suit satisfiable input.
Which of them is at hand is unknown, so the loop alternates between a restless mode and a stable
one, as CaDiCaL does. Lemmas slow propagation down, so most are deleted at growing intervals.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memmove
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.checks import CHECKED
from cython.cimports.qsolve.base.luby import luby
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.variable_heap import decay, drop_first
from cython.cimports.qsolve.sat.analyze import analyze, blame_assumptions
from cython.cimports.qsolve.sat.core import (
    FIRST_CLAUSE,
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
from cython.cimports.qsolve.sat.search import SATISFIABLE, UNDECIDED, UNSATISFIABLE

if CHECKED:
    from qsolve.sat.invariants import check_invariants

# These are the usual values of MiniSat, Glucose and CaDiCaL, or near them. Intervals are conflicts.
STABLE_DECAY = cython.declare(cython.double, 0.95)  # of activities, at each conflict
RESTLESS_DECAY = cython.declare(cython.double, 0.92)  # lower, to follow the latest conflicts
FAST_WINDOW = cython.declare(int64_t, 32)  # the average glue over so many lemmas is the recent one
SLOW_WINDOW = cython.declare(int64_t, 8192)  # and over so many, the usual one
RESTART_MARGIN = cython.declare(cython.double, 1.1)  # recent over usual glue: the search is astray
RESTLESS_INTERVAL = cython.declare(int64_t, 3)  # at least, so that each descent learns something
STABLE_INTERVAL = cython.declare(int64_t, 512)  # times Luby's sequence; long, to get near a model
MODE_INTERVAL = cython.declare(int64_t, 1000)  # so that a short run stays restless
MODE_GROWTH = cython.declare(cython.double, 1.5)  # of the conflict count: each mode gets long turns
DELETION_INTERVAL = cython.declare(int64_t, 1000)  # at least, since a round rebuilds all watches
DELETION_GROWTH = cython.declare(cython.double, 600)  # times the root of the rounds: room grows
TIGHT_GLUE = cython.declare(cython.int, 2)  # up to this a lemma is likely to be of use, and stays
KEEP_ONE_IN = cython.declare(cython.size_t, 4)  # few, since these have gone unused for a round

# Rough costs.
HEAP_TICKS = cython.declare(int64_t, 8)  # taking out the first variable sifts another down
WORDS_PER_TICK = cython.declare(cython.size_t, 2)  # compacting reads the arena in order


def search(
    s: Sat,
    assumptions: cython.p_const_int,
    count: cython.size_t,
    most_ticks: int64_t,
    most_conflicts: int64_t,
) -> cython.int:
    """A model stays in `values`, and a refutation in `lemma`.

    The limits are totals. A count of conflicts that is already past is no limit.
    """
    if count or not s.resumable:
        backtrack(s, 0)
    s.resumable = False
    while not s.refutation:
        if s.ticks > most_ticks or s.conflicts == most_conflicts:
            s.resumable = not count
            return UNDECIDED
        conflict = propagate(s)
        if CHECKED and not conflict:
            audit(s, False)
        if conflict and s.decisions.empty():
            s.refutation = strip_units(s, conflict, 0)
        elif conflict:
            learn(s, conflict)
        elif s.conflicts > s.next_deletion + DELETION_INTERVAL:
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


def audit(s: Sat, at_once: cython.bint) -> cython.int:
    """A check reads everything, so unless asked it runs only at fixpoints 1, 2, 4, 8 and so on."""
    s.fixpoints += 1
    if at_once or not s.fixpoints & (s.fixpoints - 1):
        with cython.gil:
            check_invariants(s)
    return 0


def learn(s: Sat, conflict: cython.int) -> cython.int:
    s.conflicts += 1
    if s.stable and cython.cast(cython.size_t, s.decisions.back()) > s.target_length:
        s.target_length = s.decisions.back()
        for position in range(s.target_length):
            s.targets[s.trail[position] >> 1] = s.trail[position] & 1
    glue = analyze(s, conflict)
    decay(s.order, STABLE_DECAY if s.stable else RESTLESS_DECAY)
    s.fast_glue += (glue - s.fast_glue) / min(s.conflicts, FAST_WINDOW)
    s.slow_glue += (glue - s.slow_glue) / min(s.conflicts, SLOW_WINDOW)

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
    if s.conflicts > s.next_switch + MODE_INTERVAL:
        s.stable = not s.stable
        s.next_switch = cython.cast(int64_t, MODE_GROWTH * s.conflicts)
        s.restarts = 0
    elif s.stable:
        if since < STABLE_INTERVAL * luby(s.restarts + 1):
            return False
        s.restarts += 1
    elif since < RESTLESS_INTERVAL or s.fast_glue < RESTART_MARGIN * s.slow_glue:
        return False
    s.last_restart = s.conflicts
    s.target_length = 0
    return True


def choose(s: Sat) -> cython.int:
    while s.values[2 * s.order.heap[0]]:
        drop_first(s.order)
        s.ticks += HEAP_TICKS
    index = s.order.heap[0]
    return 2 * index + (s.targets[index] if s.stable else s.phases[index])


def delete_lemmas(s: Sat) -> cython.int:
    """Delete most of the lemmas that are neither tight nor lately used, the loosest first."""
    backtrack(s, 0)
    s.deletions += 1
    s.next_deletion = s.conflicts + cython.cast(int64_t, DELETION_GROWTH * sqrt(s.deletions))
    ranking = cython.declare(vector[int64_t])
    for reference in s.learned:
        header = clause_at(s, reference)
        if header.used:
            header.used -= 1
        elif header.glue > TIGHT_GLUE:
            badness: int64_t = min(header.glue, 0x7FFF) << 16 | min(header.size, 0xFFFF)
            ranking.push_back(badness << 31 | reference)
    sort(ranking.begin(), ranking.end())
    for place in range(ranking.size() // KEEP_ONE_IN, ranking.size()):
        clause_at(s, ranking[place] & 0x7FFFFFFF).deleted = True
    compact(s)
    if CHECKED:
        audit(s, True)
    return 0


def compact(s: Sat) -> cython.int:
    """Drop deleted and satisfied clauses. No decision is open, so no reason is needed any more."""
    for literal in range(s.watches.size()):
        s.watches[literal].clear()
    s.learned.clear()
    source: cython.size_t = FIRST_CLAUSE
    target: cython.size_t = FIRST_CLAUSE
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
    s.ticks += source // WORDS_PER_TICK
    return 0
