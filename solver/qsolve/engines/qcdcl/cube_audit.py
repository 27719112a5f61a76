# cython: infer_types=True
"""Which cubes of earlier incremental calls still hold, now that there are more clauses.

A cube's proof goes back to initial cubes, and each of those must dispose of every clause. One that
was added later is no obstacle if it is blocked, since any certificate can start by removing it. Nor
is it if the cube has, or can be given, one of its outermost existential literals: those are never
resolved or reduced, so the final cube has them all, and any certificate can start by assuming them.
`proof.py` makes both changes.
"""

import cython
from cython.cimports.libcpp.algorithm import reverse, sort
from cython.cimports.qsolve.engines.qcdcl.cube_audit import BORROWED, HOLDS, VOID, WAITS
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, FALSE, Constraint
from cython.cimports.qsolve.engines.qcdcl.matrix import Matrix
from cython.cimports.qsolve.engines.qcdcl.state import (
    State,
    constraint,
    id_of,
    level,
    literals_of,
    owner,
    variable,
)

# A cube that waits is audited anew for each call, so it may not fall further behind than this.
MOST_CLAUSES_BEHIND = cython.declare(cython.int, 64)
# Each outweighs all that ranks below it: not being false, then being pinned, then the saved phase.
PINNED_RANK = cython.declare(cython.int, 2)
OPEN_RANK = cython.declare(cython.int, 6)


@cython.cclass
class Audit:
    def __init__(self) -> None:
        self.added.push_back(0)


def survey(s: State, m: Matrix, a: Audit) -> cython.int:
    """Sort the clauses by what they ask of a cube. Nothing may be assigned yet."""
    a.unblocked.resize(a.added.size())
    a.outer.clear()
    a.pinned.clear()
    a.pinned.resize(s.values.size())
    a.newest_inner = a.newest_lasting_inner = 0
    for clause in range(m.references.size()):
        number = m.numbers[clause]
        if constraint(s, m.references[clause]).blocked:
            a.unblocked[number] = 0
            continue
        if not a.unblocked[number]:
            a.unblocked[number] = s.tracer.call
        if count_choices(s, m, a, clause):
            a.outer.push_back(cython.cast(cython.longlong, a.unblocked[number]) << 32 | clause)
            continue
        a.newest_inner = a.added[number]
        if number <= a.lasting:
            a.newest_lasting_inner = a.added[number]
    sort(a.outer.begin(), a.outer.end())
    reverse(a.outer.begin(), a.outer.end())
    return 0


def count_choices(s: State, m: Matrix, a: Audit, clause: cython.int) -> cython.int:
    """How many outermost existential literals a clause has. A sole one is pinned."""
    header = constraint(s, m.references[clause])
    count: cython.int = 0
    choice: cython.int = 0
    for index in range(header.size):
        literal = literals_of(header)[index]
        if level(s, literal) == 1 and owner(s, literal) == EXISTS:
            count += 1
            choice = literal
    if count == 1 and a.added[m.numbers[clause]] > 1:
        a.pinned[choice] = True
    return count


def audit(s: State, m: Matrix, a: Audit, cube: cython.pointer[Constraint]) -> cython.int:
    """The cube's `used` must be the last call in which it held."""
    oldest_call = -s.tracer.bases[id_of(cube.step)]
    if a.newest_inner > oldest_call:
        return VOID if a.newest_lasting_inner > oldest_call else WAITS
    a.draft.assign(literals_of(cube), literals_of(cube) + cube.size)
    for literal in a.draft:
        m.marks[literal ^ 1] = True
    verdict = meet_outer_clauses(s, m, a, cube)
    for literal in a.draft:
        m.marks[literal ^ 1] = False
    return verdict


def meet_outer_clauses(
    s: State, m: Matrix, a: Audit, cube: cython.pointer[Constraint]
) -> cython.int:
    verdict: cython.int = HOLDS
    behind: cython.int = 0
    for entry in a.outer:
        if entry >> 32 <= cube.used:
            break
        behind += 1
        clause: cython.int = entry & 0x7FFFFFFF
        if a.added[m.numbers[clause]] <= -s.tracer.bases[id_of(cube.step)]:
            continue
        lasts: cython.bint = m.numbers[clause] <= a.lasting
        literal = best_literal(s, m, a, clause)
        if not literal:
            return VOID if lasts or behind > MOST_CLAUSES_BEHIND else WAITS
        a.leans = True
        if not m.marks[literal]:
            a.draft.push_back(literal ^ 1)
            m.marks[literal] = True
            if not lasts:
                verdict = BORROWED
    return HOLDS if behind > MOST_CLAUSES_BEHIND else verdict


def best_literal(s: State, m: Matrix, a: Audit, clause: cython.int) -> cython.int:
    """The likeliest outermost existential literal that fits the marked cube, or 0."""
    header = constraint(s, m.references[clause])
    best: cython.int = 0
    best_rank: cython.int = 0
    for index in range(header.size):
        literal = literals_of(header)[index]
        found = variable(s, literal)
        if found.level != 1 or found.owner != EXISTS or m.marks[literal ^ 1]:
            continue
        if m.marks[literal]:
            return literal
        rank: cython.int = 1 + (found.phase == literal & 1)
        rank += PINNED_RANK * (1 + a.pinned[literal] - a.pinned[literal ^ 1])
        rank += OPEN_RANK * (s.values[literal] != FALSE)
        if rank > best_rank:
            best, best_rank = literal, rank
    return best
