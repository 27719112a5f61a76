# cython: infer_types=True
"""First-UIP learning with minimisation, which leaves a lemma and the chain that derives it.

It runs at each conflict, so that the search never meets that one again, and at a false assumption,
to tell the client which assumptions are to blame. The chain spares the checker all search.
"""

import cython
from cython.cimports.libc.math import pow
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.qsolve.base.variable_heap import bump
from cython.cimports.qsolve.base.vectors import start_with
from cython.cimports.qsolve.proof.tracer import derive
from cython.cimports.qsolve.sat.analyze import CITED, NEEDED, REDUNDANT, SEEN
from cython.cimports.qsolve.sat.core import Sat, clause_at, literals_of

DEEPEST_RECURSION = cython.declare(cython.int, 200)  # of minimisation, which runs on the C stack
# Once used, a lemma up to this glue is spared two rounds of deletion, not one, as in CaDiCaL.
MIDDLE_GLUE = cython.declare(cython.int, 6)
BUMP_TICKS = cython.declare(cython.int, 8)  # a rough cost of marking a variable and sifting it up
# A step's record, besides its premises and literals. It is counted before minimisation, whose chain
# is only made for a trace; about one premise then takes the place of each literal that goes.
STEP_BYTES = cython.declare(cython.int, 24)
WORTH = cython.declare(cython.double, 0.75)  # of a lemma, for each unit of its glue, as in qcdcl


def analyze(s: Sat, conflict: cython.int) -> cython.int:
    """Fill `lemma`, with the literal that it asserts first. Returns its glue."""
    s.chain.clear()
    start_with(s.lemma, 0)
    position = s.trail.size()
    unresolved = take_in(s, conflict, s.decisions.back())
    while True:
        position -= 1
        if s.marks[s.trail[position] >> 1]:
            unresolved -= 1
            if not unresolved:
                break
            unresolved += take_in(s, s.origins[s.trail[position] >> 1].reason, s.decisions.back())
    s.lemma[0] = s.trail[position] ^ 1
    for index in s.marked:
        bump(s.order, index)
    s.ticks += BUMP_TICKS * s.marked.size()

    glue: cython.int = 0
    if s.stamps.size() <= s.decisions.size():
        s.stamps.resize(s.decisions.size() + 1)
    for literal in s.lemma:
        glue += s.stamps[s.origins[literal >> 1].decision_level] != s.conflicts
        s.stamps[s.origins[literal >> 1].decision_level] = s.conflicts
    s.derived_bytes += STEP_BYTES + 8 * (s.chain.size() + s.lemma.size())
    s.progress += pow(WORTH, glue)
    minimize(s)
    conclude(s)
    return glue


def blame_assumptions(s: Sat, failed: cython.int) -> cython.int:
    """Fill `lemma` with the negations of a false assumption and of those that made it false."""
    s.chain.clear()
    start_with(s.lemma, failed ^ 1)
    if not s.origins[failed >> 1].decision_level:
        s.lemma_step = s.unit_steps[failed >> 1]
        return 0
    mark(s, failed >> 1, SEEN)
    for position in range(s.origins[failed >> 1].position, s.decisions[0] - 1, -1):
        literal = s.trail[position]
        if s.marks[literal >> 1] and s.origins[literal >> 1].reason:
            take_in(s, s.origins[literal >> 1].reason, 0)
        elif s.marks[literal >> 1]:
            s.lemma.push_back(literal ^ 1)
    return conclude(s)


def take_in(s: Sat, reference: cython.int, from_position: cython.int) -> cython.int:
    """Mark a premise's new literals. Counts those from a trail position on; the rest stay."""
    header = clause_at(s, reference)
    header.used = 2 if header.glue <= MIDDLE_GLUE else 1
    s.chain.push_back(header.step)
    count: cython.int = 0
    for offset in range(header.size):
        literal = literals_of(header)[offset]
        if s.marks[literal >> 1]:
            continue
        mark(s, literal >> 1, SEEN)
        if not s.origins[literal >> 1].decision_level:
            s.marks[literal >> 1] |= CITED
        elif s.origins[literal >> 1].position >= from_position:
            count += 1
        else:
            s.lemma.push_back(literal)
    return count


def minimize(s: Sat) -> cython.int:
    s.stack.clear()
    kept: cython.size_t = 1
    for place in range(1, s.lemma.size()):
        literal: cython.int = s.lemma[place]
        if is_redundant(s, literal >> 1, 0):
            s.stack.push_back(s.origins[literal >> 1].position)
        else:
            s.lemma[kept] = literal
            kept += 1
    s.lemma.resize(kept)
    return cite_removed(s) if s.tracer.recording else 0


def is_redundant(s: Sat, index: cython.int, depth: cython.int) -> cython.int:
    origin = s.origins[index]
    if not origin.decision_level or s.marks[index] & (REDUNDANT | (SEEN if depth else 0)):
        return True
    if s.marks[index] & NEEDED or not origin.reason or depth > DEEPEST_RECURSION:
        return False
    if s.stamps[origin.decision_level] != s.conflicts:
        return False
    header = clause_at(s, origin.reason)
    for offset in range(header.size):
        other = literals_of(header)[offset] >> 1
        if other != index and not is_redundant(s, other, depth + 1):
            mark(s, index, NEEDED)
            return False
    mark(s, index, REDUNDANT)
    return True


def cite_removed(s: Sat) -> cython.int:
    """Extend the chain by the reasons that minimisation relied on, newest first."""
    done: cython.size_t = 0
    while done < s.stack.size():
        header = clause_at(s, s.origins[s.trail[s.stack[done]] >> 1].reason)
        done += 1
        for offset in range(header.size):
            other = literals_of(header)[offset] >> 1
            if not s.marks[other] & (SEEN | CITED):
                mark(s, other, CITED)
                if s.origins[other].decision_level:
                    s.stack.push_back(s.origins[other].position)
    sort(s.stack.begin(), s.stack.end())
    while done:
        done -= 1
        s.chain.push_back(clause_at(s, s.origins[s.trail[s.stack[done]] >> 1].reason).step)
    return 0


def conclude(s: Sat) -> cython.int:
    """End the chain with the unit clauses that it needs, and trace it."""
    for index in s.marked:
        if s.marks[index] & CITED and not s.origins[index].decision_level:
            s.chain.push_back(s.unit_steps[index])
        s.marks[index] = 0
    s.marked.clear()
    s.lemma_step = derive(s.tracer, s.lemma.data(), s.lemma.size(), s.chain.data(), s.chain.size())
    return 0


def mark(s: Sat, index: cython.int, bit: cython.char) -> cython.int:
    if not s.marks[index]:
        s.marked.push_back(index)
    s.marks[index] |= bit
    return 0
