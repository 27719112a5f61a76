# cython: infer_types=True
"""Eliminates existential variables by resolution, where the formula does not grow by it.

A gate's output is substituted, at any level. Other variables need one sign whose clauses have no
literal inner to the variable: the innermost ones always have it, and monotonic.py finds the others.

Each variable less is one that no engine has to decide or copy. Gates are substituted before the
first round, while they are whole; the rest runs in every round and after each expansion.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.counters import (
    BINARY_ELIMINATION,
    DEPTH_MONOTONIC,
    GATE_SUBSTITUTION,
    VARIABLE_ELIMINATION,
)
from cython.cimports.qsolve.preprocessing.store.prefix import is_innermost, is_outer, is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    FOR_BINARIES,
    FOR_ELIMINATION,
    FROZEN,
    Store,
    can_afford_all,
    forget,
    hint,
    hint_partner,
    is_pinned,
    literals_of,
    mark,
    may_go_on,
    occurrences,
    size_of,
    take_queue,
    touch,
)
from cython.cimports.qsolve.preprocessing.techniques.gate_substitution import substitute
from cython.cimports.qsolve.preprocessing.techniques.gates import (
    Gate,
    defines,
    find_gate,
    flag_definition,
)
from cython.cimports.qsolve.preprocessing.techniques.monotonic import (
    is_depth_monotonic,
    remove_deep_clauses,
)
from cython.cimports.qsolve.preprocessing.techniques.resolution import (
    TAUTOLOGY,
    add_resolvent,
    resolvent_size,
)
from cython.cimports.qsolve.preprocessing.techniques.simplify import simplify

# Each pair of clauses is resolved on trial, and with more pairs an elimination seldom pays.
MOST_PAIRS = cython.declare(int64_t, 40_000)
LONGEST_RESOLVENT = cython.declare(cython.int, 100)  # a usual limit; long clauses prune little
# Resolvents are longer than their premises, so the literals may grow where the clauses may not:
# by this factor, and by a short clause for each clause of slack.
LITERAL_GROWTH = cython.declare(int64_t, 2)
LITERALS_PER_SLACK = cython.declare(cython.int, 4)


@cython.cclass
class Eliminator:
    def __init__(self) -> None:
        self.gate = Gate()


def eliminate_variables(s: Store, e: Eliminator, gates_only: cython.bint) -> cython.int:
    """Try the variables whose clauses have changed, those with the fewest resolvents first."""
    while may_go_on(s) and take_queue(s, FOR_ELIMINATION, cython.address(e.batch)):
        e.ranking.clear()
        for index in e.batch:
            pairs = cython.cast(int64_t, s.frequencies[2 * index]) * s.frequencies[2 * index + 1]
            if 0 < pairs <= MOST_PAIRS and not is_universal(s.prefix, 2 * index):
                e.ranking.push_back(pairs << 32 | index)
        sort(e.ranking.begin(), e.ranking.end())
        for rank in e.ranking:
            pulse(s)
            if not may_go_on(s):
                touch(s, 2 * (rank & 0x7FFFFFFF))
            elif try_variable(s, e, rank & 0x7FFFFFFF, gates_only):
                simplify(s)
    if gates_only:
        for index in s.variables:
            touch(s, 2 * index)
    return 0


def eliminate_binary_occurrences(s: Store, e: Eliminator) -> cython.int:
    """A literal whose only clause is binary, with an outer partner, can always be resolved away."""
    while may_go_on(s) and take_queue(s, FOR_BINARIES, cython.address(e.batch)):
        for index in e.batch:
            pulse(s)
            for literal in range(2 * index, 2 * index + 2):
                if s.frequencies[literal] != 1 or is_universal(s.prefix, literal):
                    continue
                clause = occurrences(s, literal)[0][0]
                if size_of(s, clause) != 2 or not may_go_on(s) or is_shielded(s, index):
                    continue
                partner = literals_of(s, clause)[0] ^ literals_of(s, clause)[1] ^ literal
                if is_outer(s.prefix, partner, literal) and can_afford_all(s, index):
                    resolve_away(s, e, literal)
                    s.counts[BINARY_ELIMINATION] += 1
                    simplify(s)
    return 0


def try_variable(s: Store, e: Eliminator, index: cython.int, gates_only: cython.bint) -> cython.int:
    if not s.frequencies[2 * index] or not s.frequencies[2 * index + 1] or is_shielded(s, index):
        return False
    if not can_afford_all(s, index):
        return False
    if s.enabled[GATE_SUBSTITUTION] and find_gate(s, e.gate, index):
        if not is_worthwhile(s, e, 2 * index, True):
            return False
        substitute(s, e.gate)
        s.counts[GATE_SUBSTITUTION] += 1
        return True

    innermost = is_innermost(s.prefix, 2 * index)
    technique = VARIABLE_ELIMINATION if innermost else DEPTH_MONOTONIC
    if gates_only or not s.enabled[technique]:
        return False
    for literal in range(2 * index, 2 * index + 2):
        e.deep.clear()
        if innermost or is_depth_monotonic(s, literal, cython.address(e.deep)):
            if not is_worthwhile(s, e, literal, False):
                return False
            remove_deep_clauses(s, literal, cython.address(e.deep))
            resolve_away(s, e, literal)
            s.counts[technique] += 1
            return True
    return False


def is_shielded(s: Store, index: cython.int) -> cython.bint:
    """Whether the variable is pinned, or occurs in a preserved gate."""
    if is_pinned(s, 2 * index):
        return True
    if s.preserves_gates:
        for literal in range(2 * index, 2 * index + 2):
            for clause in occurrences(s, literal)[0]:
                if s.clauses[clause].flags & FROZEN:
                    return True
    return False


def is_worthwhile(
    s: Store, e: Eliminator, literal: cython.int, by_gate: cython.bint
) -> cython.bint:
    """Whether the resolvents are few and short enough to replace the variable's clauses."""
    own, others = occurrences(s, literal), occurrences(s, literal ^ 1)
    clauses: int64_t = own.size() + others.size() + e.slack
    literals: int64_t = 0
    for clause in own[0]:
        literals += size_of(s, clause)
    for clause in others[0]:
        literals += size_of(s, clause)
    literals = LITERAL_GROWTH * literals + LITERALS_PER_SLACK * e.slack

    if by_gate:
        flag_definition(s, e.gate)
    for clause in own[0]:
        defining = defines(s, clause)
        mark(s, clause, 1)
        for other in others[0]:
            if by_gate and defining == defines(s, other):
                continue
            size = resolvent_size(s, clause, other, literal)
            if size != TAUTOLOGY:
                clauses -= 1
                literals -= size
                if size > max(LONGEST_RESOLVENT, size_of(s, clause), size_of(s, other)):
                    clauses = -1
                if clauses < 0:
                    break
        mark(s, clause, 0)
        s.ticks += others.size()
        if clauses < 0 or literals < 0:
            break
    if by_gate:
        flag_definition(s, e.gate)
    return clauses >= 0 and literals >= 0


def resolve_away(s: Store, e: Eliminator, literal: cython.int) -> cython.int:
    """Eliminate the variable of a literal whose clauses hold nothing inner to it."""
    copy(e.shallow, occurrences(s, literal)[0])
    copy(e.others, occurrences(s, literal ^ 1)[0])
    for other in e.others:
        e.resolvents.clear()
        mark(s, other, 1)
        for clause in e.shallow:
            e.resolvents.push_back(add_resolvent(s, other, clause, literal ^ 1))
        mark(s, other, 0)
        for place in range(e.shallow.size()):
            if e.resolvents[place]:
                hint_partner(s, e.shallow[place])
                hint(s, e.resolvents[place])
        forget(s, other, literal ^ 1)
    for clause in e.shallow:
        forget(s, clause, literal)
    return 0
