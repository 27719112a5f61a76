# cython: infer_types=True
"""The running constraint of a derivation. Every resolution that the search makes goes through here.

It is kept fully reduced, just as the checker replays a chain, with one exception: when no primary
literal is left, the secondary ones stay, for they are the winner's opening move.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, ID_BITS
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    id_of,
    level,
    literals_of,
    owner,
)
from cython.cimports.qsolve.proof.tracer import derive

# A derivation is cut into proof steps of so many premises, to bound the memory of one. A long
# resolvent is written out less often, so that it never outweighs its chain.
LONGEST_CHAIN = cython.declare(cython.size_t, 1 << 16)
PREMISES_PER_LITERAL = cython.declare(cython.int, 4)
PREMISE_TICKS = cython.declare(cython.int, 10)  # to fetch a premise and keep the queue in order
STEP_BYTES = cython.declare(cython.int, 24)  # of a record, besides its literals and premises


@cython.cclass
class Resolvent:
    def __init__(self, s: State) -> None:
        self.holds.resize(s.values.size())
        self.seen.resize(s.values.size())
        self.per_level.resize(s.levels + 1)


def begin(s: State, r: Resolvent, reference: cython.int) -> cython.int:
    """Start a derivation from a stored constraint."""
    for literal in r.touched:
        r.holds[literal] = r.seen[literal] = False
        r.per_level[level(s, literal)] = 0
    r.touched.clear()
    r.secondaries.clear()
    r.chain.clear()
    r.primaries = r.innermost = r.resolutions = r.inherited = 0
    r.player = constraint(s, reference).player
    return absorb(s, r, reference, 0)


def resolve(s: State, r: Resolvent, pivot: cython.int, reference: cython.int) -> cython.int:
    """Resolve a literal of the resolvent away, with a constraint that holds its negation."""
    if owner(s, pivot) == r.player:
        release(s, r, pivot)
    else:
        s.statistics.qu_resolutions += 1
        r.holds[pivot] = False
        index: cython.size_t = 0
        while r.secondaries[index] != pivot:
            index += 1
        r.secondaries.erase(r.secondaries.begin() + index)
    r.resolutions += 1
    return absorb(s, r, reference, pivot ^ 1)


def would_merge(s: State, r: Resolvent, reference: cython.int) -> cython.bint:
    """Whether a constraint clashes with the resolvent on a secondary variable."""
    header = constraint(s, reference)
    for index in range(header.size):
        literal = literals_of(header)[index]
        if r.holds[literal ^ 1] and owner(s, literal) != r.player:
            return True
    return False


def absorb(s: State, r: Resolvent, reference: cython.int, skipped: cython.int) -> cython.int:
    """Take in a premise's literals, then resolve away those that unit constraints falsify."""
    header = constraint(s, reference)
    header.used = s.statistics.backtracks
    r.fresh.clear()
    r.units.clear()
    merged: cython.bint = False
    for index in range(header.size):
        literal = literals_of(header)[index]
        if r.holds[literal] or literal == skipped:
            continue
        r.holds[literal] = True
        if not r.seen[literal]:
            r.seen[literal] = True
            r.touched.push_back(literal)
        if owner(s, literal) != r.player:
            merged |= r.holds[literal ^ 1]
            r.secondaries.push_back(literal)
            continue
        r.primaries += 1
        r.per_level[level(s, literal)] += 1
        r.innermost = max(r.innermost, level(s, literal))
        if s.unit_steps[literal >> 1]:
            r.units.push_back(literal)
        else:
            r.fresh.push_back(literal)
    s.statistics.long_distance_resolutions += merged and skipped != 0
    r.inherited |= merged
    link(s, r, header.step)
    for literal in r.units:
        release(s, r, literal)
        r.resolutions += 1
        link(s, r, s.unit_steps[literal >> 1])
    return spend(s, PREMISE_TICKS + 2 * header.size)


def release(s: State, r: Resolvent, literal: cython.int) -> cython.void:
    r.holds[literal] = False
    r.primaries -= 1
    r.per_level[level(s, literal)] -= 1


def link(s: State, r: Resolvent, premise: int64_t) -> cython.int:
    """Finish one link of the chain: reduce, and note the premise."""
    if r.primaries and not r.per_level[r.innermost]:
        while not r.per_level[r.innermost]:
            r.innermost -= 1
        kept: cython.size_t = 0
        for literal in r.secondaries:
            if level(s, literal) < r.innermost or r.innermost == s.assumed_level:
                r.secondaries[kept] = literal
                kept += 1
            else:
                r.holds[literal] = False
        if r.player == EXISTS and kept < r.secondaries.size():  # as a rewrite it is written twice
            s.clause_bytes += 2 * STEP_BYTES + 8 * (r.primaries + r.secondaries.size())
        r.secondaries.resize(kept)
    r.chain.push_back(id_of(premise))
    r.inherited |= premise >> ID_BITS
    longest: cython.size_t = max(
        LONGEST_CHAIN, PREMISES_PER_LITERAL * (r.primaries + r.secondaries.size())
    )
    if r.chain.size() >= (2 if s.settings.single_steps else longest):
        write_step(s, r)
    return 0


def collect(r: Resolvent) -> cython.int:
    r.literals.clear()
    if r.primaries:
        for literal in r.touched:
            if r.holds[literal]:
                r.literals.push_back(literal)
    return 0


def write_step(s: State, r: Resolvent) -> int64_t:
    """Trace the chain so far, and go on from its conclusion."""
    collect(r)
    step: int64_t = derive(
        s.tracer, r.literals.data(), r.literals.size(), r.chain.data(), r.chain.size()
    )
    size: int64_t = STEP_BYTES + 4 * r.literals.size() + 8 * r.chain.size()
    s.derived_bytes += size
    s.clause_bytes += size if r.player == EXISTS else 0
    r.chain.clear()
    r.chain.push_back(step)
    return step


def conclude(s: State, r: Resolvent) -> int64_t:
    """End the derivation: fill `literals`, and return the step that derives them, for storing."""
    s.statistics.resolutions += r.resolutions
    if r.chain.size() > 1 or not r.primaries:
        write_step(s, r)
    else:
        collect(r)
    return r.chain[0] | r.inherited << ID_BITS
