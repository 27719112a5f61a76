# cython: infer_types=True
"""What holds of the store between two techniques. Only the bounds-checked build loads this.

It reads the lists as they are, since `occurrences` would clean them and count ticks.
"""

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.checks import require
from cython.cimports.qsolve.preprocessing.store.store import (
    DEFINING,
    LEFT,
    QUEUE_COUNT,
    TO_SUBSUME,
    Store,
    is_gone,
    literals_of,
    occurs,
    size_of,
)


def check_store(s: Store) -> None:
    check_clauses(s)
    check_occurrences(s)
    check_queues(s)
    check_scratch_space(s)


def check_clauses(s: Store) -> None:
    """Each clause agrees with its header, and all of them with the totals."""
    last_seen = cython.declare(vector[cython.size_t])  # by variable: in which clause
    last_seen.resize(s.names.size())
    clauses: int64_t = 0
    literals: int64_t = 0
    number: cython.int = 0
    for clause in range(s.clauses.size()):
        if is_gone(s, clause):
            continue
        header = s.clauses[clause]
        require(header.start + header.size <= s.literals.size(), b"a clause lies in `literals`")
        require(header.number > number, b"clauses are in the order of their numbers")
        require(header.size or s.refuted, b"the empty clause is noticed")
        signature: uint64_t = 0
        for place in range(header.size):
            index = literals_of(s, clause)[place] >> 1
            require(last_seen[index] != clause, b"a clause holds a variable once")
            last_seen[index] = clause
            signature |= cython.cast(uint64_t, 1) << (index & 63)
        require(header.signature == signature, b"a signature is that of the clause's variables")
        number = header.number
        clauses += 1
        literals += header.size
    require(s.clause_count == clauses, b"the clauses are counted")
    require(s.literal_count == literals, b"the literals are counted")


def check_occurrences(s: Store) -> None:
    """Less its departures and the clauses that are gone, a list has the literal's clauses."""
    holders = cython.declare(vector[vector[cython.int]])
    holders.resize(s.lists.size())
    for clause in range(s.clauses.size()):
        for place in range(0 if is_gone(s, clause) else size_of(s, clause)):
            holders[literals_of(s, clause)[place]].push_back(clause)
    last_left = cython.declare(vector[cython.size_t])  # by clause: which literal
    last_left.resize(s.clauses.size())
    listed = cython.declare(vector[cython.int])
    for literal in range(2, s.lists.size()):
        frequency: cython.int = holders[literal].size()
        require(s.frequencies[literal] == frequency, b"a frequency counts the literal's clauses")
        departure: cython.int = s.last_departures[literal]
        while departure:
            last_left[s.departures[departure].clause] = literal
            departure = s.departures[departure].earlier
        listed.clear()
        for entry in s.lists[literal]:
            if not is_gone(s, entry) and last_left[entry] != literal:
                listed.push_back(entry)
        sort(listed.begin(), listed.end())
        require(listed == holders[literal], b"a list has each of the literal's clauses once")
    is_known = cython.declare(vector[cython.char])
    is_known.resize(s.names.size())
    for known in s.variables:
        is_known[known] = True
    for index in range(s.names.size()):
        require(is_known[index] or not occurs(s, index), b"no variable that occurs is retired")


def check_queues(s: Store) -> None:
    """The bits and flags that keep an entry from being queued twice are true to the queues."""
    bits = cython.declare(vector[cython.uchar])
    bits.resize(s.queued.size())
    queue: cython.int
    for queue in range(QUEUE_COUNT):
        for index in s.queues[queue]:
            require(not bits[index] >> queue & 1, b"a queue holds a variable once")
            bits[index] |= 1 << queue
    require(bits == s.queued, b"a variable knows the queues that hold it")
    is_unchecked = cython.declare(vector[cython.char])
    is_unchecked.resize(s.clauses.size())
    for entry in s.unchecked:
        is_unchecked[entry] = True
    for clause in range(s.clauses.size()):
        is_flagged: cython.bint = s.clauses[clause].flags & TO_SUBSUME != 0
        require(is_flagged == is_unchecked[clause], b"a clause knows whether it is unchecked")


def check_scratch_space(s: Store) -> None:
    for mark in s.marks:
        require(not mark, b"the marks are clear")
    for header in s.clauses:
        require(not header.flags & (LEFT | DEFINING), b"the clauses' scratch flags are clear")
    require(s.draft.empty(), b"no draft is left over")
    require(s.journal.numbers.empty() and s.journal.hints.empty(), b"no step is half written")
