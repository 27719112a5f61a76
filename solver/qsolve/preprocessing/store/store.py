# cython: infer_types=True
"""The formula while it is being rewritten.

Each function that changes it, such as `add`, `forget` and `drop`, records its
proof step, with the hints given since the last one. None of them sets off further changes: those
wait in `unsettled` and the queues, so a technique's own steps follow each other undisturbed.
"""

from collections.abc import Callable, Iterator

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, pulse, spend
from cython.cimports.qsolve.preprocessing.store.journal import Journal, commit
from cython.cimports.qsolve.preprocessing.store.prefix import (
    Prefix,
    is_outermost,
    is_universal,
    regroup,
)
from cython.cimports.qsolve.preprocessing.store.store import (
    FROZEN,
    GONE,
    HUGE,
    LEFT,
    LOST,
    QUEUE_COUNT,
    SET_IF,
    TO_SUBSUME,
    Clause,
    Departure,
    literals_of,
    named,
    occurs,
    pay_if_long,
    size_of,
)

# The literals of huge clauses that may be gone through: some milliseconds' worth in any case, a few
# passes over the formula, and a small share of all other work.
FIRST_RATION = cython.declare(int64_t, 1_000_000)
RATION_PER_LITERAL = cython.declare(int64_t, 4)
TICKS_PER_RATION = cython.declare(int64_t, 64)
CREDIT_PER_CLAUSE = cython.declare(int64_t, 8)  # literals: about what a short clause costs anyway
# Compaction waits until half of the clauses are gone, and so many more, to spare tiny formulas.
SPARE_CLAUSES = cython.declare(cython.size_t, 16)
STEP_TICKS = cython.declare(cython.int, 4)  # to record a change
NOTICE_TICKS = cython.declare(cython.int, 3)  # for each literal: its list, its count and its queues


@cython.cclass
class Store(Meter):
    def __init__(
        self,
        formula: Formula,
        journal: Journal,
        fresh_names: Iterator[int],
        heartbeat: Callable[[], object],
    ) -> None:
        self.prefix = Prefix(formula)
        self.journal = journal
        self.fresh_names = fresh_names
        self.heartbeat = heartbeat
        self.keeps_outermost = True
        for name in formula.names:
            grow(self, name)
            pulse(self)
        make_room(self, formula)
        self.variables.erase(self.variables.begin())
        self.departures.push_back(Departure(0, 0))
        self.clauses.push_back(Clause(0, 0, 0, 0, GONE))
        for clause in range(formula.tautology.size()):
            if not formula.tautology[clause]:
                start = formula.starts[clause]
                size = formula.starts[clause + 1] - start
                insert(self, formula.literals.data() + start, size, clause + 1)


def make_room(s: Store, formula: Formula) -> cython.int:
    """Lists that are allocated once, and in order, are much faster to fill, walk and free."""
    s.clauses.reserve(formula.tautology.size() + 1)
    s.literals.reserve(formula.literals.size())
    for literal in formula.literals:
        s.frequencies[literal] += 1
    for code in range(s.lists.size()):
        s.lists[code].reserve(s.frequencies[code])
        s.frequencies[code] = 0
        pulse(s)
    return 0


def grow(s: Store, name: cython.int) -> cython.int:
    index: cython.int = s.names.size()
    s.names.push_back(name)
    s.variables.push_back(index)
    s.queued.push_back(0)
    s.pinned.push_back(False)
    s.lists.resize(2 * index + 2)
    s.frequencies.resize(2 * index + 2)
    s.last_departures.resize(2 * index + 2)
    s.marks.resize(2 * index + 2)
    return index


def insert(
    s: Store, literals: cython.p_const_int, size: cython.int, number: cython.int
) -> cython.int:
    clause: cython.int = s.clauses.size()
    if s.literals.size() + size > 0x7FFFFFFF or number >= 0x7FFFFFFF:
        with cython.gil:
            raise MemoryError
    s.clauses.push_back(Clause(0, s.literals.size(), size, number, 0))
    for index in range(size):
        s.literals.push_back(literals[index])
        s.lists[literals[index]].push_back(clause)
        s.frequencies[literals[index]] += 1
    s.clause_count += 1
    s.literal_count += size
    refresh(s, clause)
    return clause


def add(s: Store) -> cython.int:
    """Add the draft, which is AT, or QRAT on its first literal. Returns the new clause."""
    for literal in s.draft:
        s.journal.numbers.push_back(named(s, literal))
    commit(s.journal, ord("l"))
    clause = insert(s, s.draft.data(), s.draft.size(), s.journal.last_number)
    s.draft.clear()
    return clause


def forget(s: Store, clause: cython.int, pivot: cython.int) -> cython.int:
    """Remove a clause that is QRAT on the pivot, or AT if the pivot is 0."""
    s.journal.numbers.push_back(s.clauses[clause].number)
    if pivot:
        s.journal.numbers.push_back(named(s, pivot))
        note_repair(s, clause, pivot)
    commit(s.journal, ord("f"))
    s.clauses[clause].flags |= GONE
    for index in range(size_of(s, clause)):
        s.frequencies[literals_of(s, clause)[index]] -= 1
        touch(s, literals_of(s, clause)[index])
    s.clause_count -= 1
    s.literal_count -= size_of(s, clause)
    s.changes += 1
    return spend(s, STEP_TICKS + 2 * size_of(s, clause))


def drop(s: Store, clause: cython.int, literal: cython.int, letter: cython.char) -> cython.int:
    """Take a literal out of a clause by the rule s, u or x, or by r: a `u` that is a reduction."""
    index: cython.int = 0
    while literals_of(s, clause)[index] != literal:
        index += 1
    drop_at(s, clause, index, letter)
    return refresh(s, clause)


def drop_at(s: Store, clause: cython.int, index: cython.int, letter: cython.char) -> cython.int:
    """Likewise in constant time. The last literal fills the gap; `refresh` must follow."""
    literals = literals_of(s, clause)
    literal = literals[index]
    s.journal.numbers.push_back(s.clauses[clause].number)
    s.journal.numbers.push_back(named(s, literal))
    if letter == ord("r"):  # an outermost literal is reduced only on the way to the empty clause
        note_repair(s, 0, literal)
        letter = ord("u")
    elif letter == ord("u"):
        note_repair(s, clause, literal)
    elif letter == ord("x") and s.keeps_outermost and is_outermost(s.prefix, literal):
        s.repairs.push_back(literal)
        s.repairs.push_back(LOST)
    commit(s.journal, letter)
    s.clauses[clause].size -= 1
    literals[index] = literals[size_of(s, clause)]
    s.frequencies[literal] -= 1
    s.departures.push_back(Departure(clause, s.last_departures[literal]))
    s.last_departures[literal] = s.departures.size() - 1
    s.literal_count -= 1
    return touch(s, literal)


def refresh(s: Store, clause: cython.int) -> cython.int:
    """Bring a new or shortened clause to every technique's notice."""
    header = cython.address(s.clauses[clause])
    header.signature = 0
    for index in range(header.size):
        header.signature |= cython.cast(uint64_t, 1) << (literals_of(s, clause)[index] >> 1 & 63)
        touch(s, literals_of(s, clause)[index])
    s.unsettled.push_back(clause)
    if not header.flags & TO_SUBSUME:
        s.unchecked.push_back(clause)
    header.flags = header.flags & FROZEN | TO_SUBSUME
    s.refuted |= header.size == 0
    s.changes += 1
    return spend(s, STEP_TICKS + NOTICE_TICKS * header.size)


def touch(s: Store, literal: cython.int) -> cython.int:
    """Put a literal's variable into every queue that lacks it."""
    if s.queued[literal >> 1] != (1 << QUEUE_COUNT) - 1:
        queue: cython.int
        for queue in range(QUEUE_COUNT):
            if not s.queued[literal >> 1] >> queue & 1:
                s.queues[queue].push_back(literal >> 1)
        s.queued[literal >> 1] = (1 << QUEUE_COUNT) - 1
    return 0


def note_repair(s: Store, clause: cython.int, pivot: cython.int) -> cython.int:
    """Note how a QRAT step on an outermost pivot changes the opening move; see snapshot.py.

    Without a clause, the change is unconditional.
    """
    if not (s.keeps_outermost and _is_first(s, pivot)):
        return 0
    start: cython.int = s.repairs.size()
    if not clause or not s.frequencies[pivot ^ 1]:
        pass  # a pure literal's value is never wrong
    elif s.journal.hints.empty():
        pay_if_long(s, clause)
        for index in range(size_of(s, clause)):
            literal = literals_of(s, clause)[index]
            if literal != pivot and _is_first(s, literal):
                s.repairs.push_back(literal ^ 1)
                s.repairs.push_back(0)
    else:
        for partner in occurrences(s, pivot ^ 1)[0]:
            pay_if_long(s, partner)
            for index in range(size_of(s, partner)):
                literal = literals_of(s, partner)[index]
                if literal != pivot ^ 1 and _is_first(s, literal):
                    s.repairs.push_back(literal)
            s.repairs.push_back(0)
    s.repairs.push_back(s.repairs.size() - start)
    s.repairs.push_back(pivot ^ is_universal(s.prefix, pivot))
    s.repairs.push_back(SET_IF)
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_first(s: Store, literal: cython.int) -> cython.bint:
    """Whether it is outermost, or in a DQBF depends on nothing."""
    return s.prefix.levels[literal >> 1] == 1


def can_afford(s: Store, clause: cython.int) -> cython.bint:
    """Whether to go through a clause for the sake of one literal.

    A huge one would otherwise use up every budget, and be copied into the proof again and again.
    """
    if size_of(s, clause) <= HUGE:
        return True
    earned: int64_t = RATION_PER_LITERAL * s.literal_count + s.ticks // TICKS_PER_RATION
    if s.rationed > FIRST_RATION + earned:
        return False
    s.rationed += size_of(s, clause)
    return True


def can_afford_all(s: Store, index: cython.int) -> cython.bint:
    """Whether to rewrite a variable's clauses. One with many clauses pays for a huge one itself."""
    credit: int64_t = CREDIT_PER_CLAUSE * (s.frequencies[2 * index] + s.frequencies[2 * index + 1])
    for literal in range(2 * index, 2 * index + 2):
        if s.lists[literal].size() != cython.cast(cython.size_t, s.frequencies[literal]):
            clean_list(s, literal)
        for clause in s.lists[literal]:
            if HUGE < size_of(s, clause) <= credit:
                credit -= size_of(s, clause)
            elif not can_afford(s, clause):
                return False
    return True


def holds(s: Store, clause: cython.int, literal: cython.int) -> cython.bint:
    literals = literals_of(s, clause)
    pay_if_long(s, clause)
    index: cython.int = 0
    while index < size_of(s, clause) and literals[index] != literal:
        index += 1
    return index < size_of(s, clause)


def mark(s: Store, clause: cython.int, value: cython.char) -> cython.void:
    literals = literals_of(s, clause)
    pay_if_long(s, clause)
    for index in range(size_of(s, clause)):
        s.marks[literals[index]] = value


def occurrences(s: Store, literal: cython.int) -> cython.pointer[vector[cython.int]]:
    """The clauses that hold a literal. Copy the list before changing any clause."""
    if s.lists[literal].size() != cython.cast(cython.size_t, s.frequencies[literal]):
        clean_list(s, literal)
    s.ticks += 1 + s.frequencies[literal]
    return cython.address(s.lists[literal])


def clean_list(s: Store, literal: cython.int) -> cython.void:
    listed = cython.address(s.lists[literal])
    while s.last_departures[literal]:
        departure = s.departures[s.last_departures[literal]]
        s.clauses[departure.clause].flags |= LEFT
        s.last_departures[literal] = departure.earlier
    kept: cython.size_t = 0
    for clause in listed[0]:
        if s.clauses[clause].flags & (GONE | LEFT):
            s.clauses[clause].flags &= ~LEFT
        else:
            listed[0][kept] = clause
            kept += 1
    s.ticks += listed.size()
    while listed.size() > kept:
        listed.pop_back()


def take_queue(
    s: Store, queue: cython.int, batch: cython.pointer[vector[cython.int]]
) -> cython.int:
    """Move a queue's variables into `batch`. Returns whether there are any."""
    batch.clear()
    batch.swap(s.queues[queue])
    for index in batch[0]:
        s.queued[index] &= ~(1 << queue)
    return not batch.empty()


def tidy(s: Store) -> cython.int:
    """Retire the variables that no longer occur, and merge blocks. Clauses may get new indices."""
    kept: cython.size_t = 0
    outermost: cython.bint = False
    for index in s.variables:
        spend(s, 1)
        if occurs(s, index):
            s.variables[kept] = index
            kept += 1
            outermost |= _is_first(s, 2 * index)
        else:
            s.lists[2 * index].clear()
            s.lists[2 * index].shrink_to_fit()
            s.lists[2 * index + 1].clear()
            s.lists[2 * index + 1].shrink_to_fit()
            s.last_departures[2 * index] = s.last_departures[2 * index + 1] = 0
    s.variables.resize(kept)
    if regroup(s.prefix, cython.address(s.variables)):
        commit(s.journal, ord("m"))
        s.keeps_outermost &= outermost
        s.changes += 1
        for index in s.variables:
            touch(s, 2 * index)
    if s.clauses.size() > 2 * cython.cast(cython.size_t, s.clause_count) + SPARE_CLAUSES:
        compact(s)
    return 0


def compact(s: Store) -> cython.int:
    for index in s.variables:
        s.lists[2 * index].clear()
        s.lists[2 * index + 1].clear()
        s.last_departures[2 * index] = s.last_departures[2 * index + 1] = 0
    s.departures.resize(1)
    s.unchecked.clear()
    if not s.unsettled.empty():
        s.unsettled.clear()
        for clause in range(1, s.clause_count + 1):
            s.unsettled.push_back(clause)
    kept: cython.size_t = 1
    end: cython.size_t = 0
    for old in range(1, s.clauses.size()):
        header: Clause = s.clauses[old]
        if header.flags & GONE:
            continue
        for offset in range(header.size):
            s.literals[end + offset] = s.literals[header.start + offset]
            s.lists[s.literals[end + offset]].push_back(kept)
        if header.flags & TO_SUBSUME:
            s.unchecked.push_back(kept)
        spend(s, header.size)
        header.start = end
        s.clauses[kept] = header
        end += header.size
        kept += 1
    s.clauses.resize(kept)
    s.literals.resize(end)
    return 0
