from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from qformats.formula cimport Formula
from qsolve.base.meter cimport Meter
from qsolve.preprocessing.store.journal cimport Journal
from qsolve.preprocessing.store.prefix cimport Prefix
from qsolve.preprocessing.store.counters cimport TECHNIQUE_COUNT


cdef enum:  # queues of the variables whose clauses have changed since a technique looked
    FOR_PURITY = 0
    FOR_BLOCKING = 1
    FOR_BLOCKED_LITERALS = 2
    FOR_GATES = 3
    FOR_BINARIES = 4
    FOR_ELIMINATION = 5
    QUEUE_COUNT = 6

cdef enum:  # flags of a clause
    GONE = 1
    FROZEN = 2              # part of a gate that is to be preserved
    TO_SUBSUME = 4          # it is in `unchecked`
    TRIED_HIDDEN = 8        # these two: the technique has looked at it as it now stands
    TRIED_QRAT = 16
    LEFT = 32               # scratch space of `clean_list`
    DEFINING = 64           # scratch space for the clauses of one gate

cdef enum:  # round sizes, beyond which work that is quadratic in a clause begins to tell
    LONG = 100              # a longer clause is not gone through for each of its literals
    HUGE = 1000             # and work on a longer one is rationed, by `can_afford`

cdef enum:
    SCAN_SHIFT = 2          # a scan that may stop early counts a tick for every four literals

cdef enum:  # kinds of entry in `repairs`, which snapshot.py explains
    SET_IF = 0
    LOST = 1


cdef struct Clause:
    uint64_t signature      # a bit for each variable, modulo 64
    unsigned int start      # in `literals`
    int size
    int number              # its name in the proof
    int flags


cdef struct Departure:      # a literal has left a clause
    int clause
    int earlier             # that literal's departure before this one, or 0


cdef class Store(Meter):
    cdef Prefix prefix
    cdef Journal journal
    cdef bint enabled[TECHNIQUE_COUNT]
    cdef int64_t counts[TECHNIQUE_COUNT]
    cdef int64_t limit                    # the ticks at which the running technique must stop
    cdef int64_t rationed                 # the literals of all huge clauses that were afforded

    cdef vector[int] names                # by variable
    cdef vector[int] variables            # at least those that still occur
    cdef vector[char] pinned              # by variable: see outermost.py
    cdef bint preserves_gates
    cdef object fresh_names               # an iterator

    cdef vector[Clause] clauses           # in the order of their numbers; entry 0 is unused
    cdef vector[int] literals
    cdef vector[vector[int]] lists        # by literal: its clauses, and some that it has left
    cdef vector[int] frequencies          # by literal: how many clauses hold it
    cdef vector[int] last_departures      # by literal: the newest that its list misses, or 0
    cdef vector[Departure] departures     # entry 0 is unused
    cdef readonly int64_t clause_count
    cdef readonly int64_t literal_count
    cdef readonly int64_t changes
    cdef readonly bint refuted            # it holds the empty clause

    cdef vector[int] unsettled            # new or shortened clauses, to be reduced and propagated
    cdef vector[int] unchecked            # likewise, to be checked for subsumption
    cdef vector[int] queues[QUEUE_COUNT]
    cdef vector[unsigned char] queued     # by variable: a bit for each queue that holds it
    cdef vector[char] marks               # by literal; scratch space, all 0 between uses
    cdef vector[int] draft                # the clause to be added

    # Literals that wait to leave long clauses together; see shortening.py.
    cdef vector[int] doomed
    cdef vector[int] dooms                # by literal: a unit clause against it, PURE, or 0
    cdef vector[int] waiting              # the long clauses that hold any of them
    cdef vector[int] doomed_counts        # by clause

    cdef bint keeps_outermost             # level 1 still holds some of the input's first block
    cdef vector[int] repairs


cdef int make_room(Store s, Formula formula) except -1
cdef int grow(Store s, int name) except -1 nogil
cdef int insert(Store s, const int* literals, int size, int number) except -1 nogil
cdef int add(Store s) except -1 nogil
cdef int forget(Store s, int clause, int pivot) except -1 nogil
cdef int drop(Store s, int clause, int literal, char letter) except -1 nogil
cdef int drop_at(Store s, int clause, int index, char letter) except -1 nogil
cdef int refresh(Store s, int clause) except -1 nogil
cdef int touch(Store s, int literal) except -1 nogil
cdef int note_repair(Store s, int clause, int pivot) except -1 nogil
cdef bint can_afford(Store s, int clause) noexcept nogil
cdef bint can_afford_all(Store s, int index) noexcept nogil
cdef bint holds(Store s, int clause, int literal) noexcept nogil
cdef void mark(Store s, int clause, char value) noexcept nogil
cdef vector[int]* occurrences(Store s, int literal) noexcept nogil
cdef void clean_list(Store s, int literal) noexcept nogil
cdef int take_queue(Store s, int queue, vector[int]* batch) except -1 nogil
cdef int tidy(Store s) except -1 nogil
cdef int compact(Store s) except -1 nogil


cdef inline int* literals_of(Store s, int clause) noexcept nogil:
    """Valid until the next clause is added."""
    return s.literals.data() + s.clauses[clause].start

cdef inline int size_of(Store s, int clause) noexcept nogil:
    return s.clauses[clause].size

cdef inline bint is_gone(Store s, int clause) noexcept nogil:
    return s.clauses[clause].flags & GONE

cdef inline bint is_removable(Store s, int clause) noexcept nogil:
    return not s.clauses[clause].flags & (GONE | FROZEN)

cdef inline bint is_pinned(Store s, int literal) noexcept nogil:
    return s.pinned[literal >> 1]

cdef inline void pay_if_long(Store s, int clause) noexcept nogil:
    """For a pass through a clause, which is too cheap to count unless the clause is long."""
    s.ticks += size_of(s, clause) >> 1 if size_of(s, clause) > LONG else 0

cdef inline bint occurs(Store s, int index) noexcept nogil:
    return s.frequencies[2 * index] or s.frequencies[2 * index + 1]

cdef inline int named(Store s, int literal) noexcept nogil:
    return -s.names[literal >> 1] if literal & 1 else s.names[literal >> 1]

cdef inline int hint(Store s, int clause) except -1 nogil:
    """For the next step: this clause becomes unit or false."""
    s.journal.hints.push_back(s.clauses[clause].number)
    return 0

cdef inline int hint_partner(Store s, int clause) except -1 nogil:
    """For the next step: the hints that follow refute the outer resolvent with this clause."""
    s.journal.hints.push_back(-s.clauses[clause].number)
    return 0

cdef inline bint may_go_on(Store s) noexcept nogil:
    return s.ticks < s.limit and not s.refuted
