# cython: infer_types=True
"""Takes in the short clauses that an engine has learned, when preprocessing returns to its form.

Units and short clauses set off the other techniques, which could not have found them.

Their derivations enter the proof as added clauses, and are forgotten again once the short ones
stand. A chain of resolutions is AT, with its premises as hints from last to first. A universal
reduction is not, so the chain is cut there: the resolvent so far is added twice, and the second
copy is reduced. That copy can later be forgotten by QRAT+, with the first as its hint.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import lower_bound
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import pulse
from cython.cimports.qsolve.preprocessing.store.journal import commit
from cython.cimports.qsolve.preprocessing.store.prefix import is_universal, rank
from cython.cimports.qsolve.preprocessing.store.store import Store, add, named
from cython.cimports.qsolve.proof.tracer import Record, Tracer, is_needed, payload_in

LISTED = cython.declare(cython.char, 1)  # a literal is in `resolvent`, but has been resolved away
HELD = cython.declare(cython.char, 2)


def take_in(
    s: Store, formula: Formula, numbers: list[int], t: Tracer, clauses: list[tuple[int, list[int]]]
) -> None:
    """The store must still hold `formula`, whose clauses have these `numbers` in the proof.

    `clauses` are steps of the tracer with their literals. None may rest on a long-distance step.
    """
    replay = Replay(s, formula, numbers, t.inputs)
    if t.recording and clauses:
        steps = cython.declare(vector[int64_t])
        for step, _ in clauses:
            steps.push_back(step)
        try:
            t.select(steps.data(), steps.size())
            while (header := t.advance()) != cython.NULL:
                if is_needed(t, t.current_id):
                    replay.derive(t.current_id, header)
        finally:
            t.resume()
    for step, literals in clauses:
        for literal in literals:
            s.draft.push_back(literal)
        if t.recording:
            s.journal.hints.push_back(replay.numbers[replay.place_of(step)])
        add(s)
    replay.forget()


@cython.final
@cython.cclass
class Replay:
    """Writes derivations into the journal. It counts no ticks, as it runs only for a trace."""

    store: Store
    formula: Formula
    inputs: int64_t
    steps: vector[int64_t]  # those written so far; their *places* follow the input clauses'
    numbers: vector[cython.int]  # by place: the clause's name in the proof
    starts: vector[cython.size_t]  # of the written steps in `literals`, and the last one's end
    literals: vector[cython.int]
    added: vector[cython.int]  # for each clause to forget: its hints, their count, and its number

    resolvent: vector[cython.int]
    marks: vector[cython.char]  # by literal
    universals: cython.int  # at least as many as the resolvent holds
    chain: vector[cython.int]  # the numbers of its premises since it was last written

    def __init__(self, s: Store, formula: Formula, numbers: list[int], inputs: int64_t) -> None:
        self.store = s
        self.formula = formula
        self.inputs = inputs
        for number in numbers:
            self.numbers.push_back(number)
        self.starts.push_back(0)
        self.marks.resize(s.marks.size())

    @cython.cfunc
    def place_of(self, step: int64_t) -> cython.size_t:
        if step <= self.inputs:
            return step - 1
        first = self.steps.begin()
        return self.inputs + (lower_bound(first, self.steps.end(), step) - first)

    @cython.cfunc
    def derive(self, step: int64_t, header: cython.pointer[Record]) -> cython.int:
        for index in range(header.count):
            self.absorb(self.place_of(payload_in(header)[index]))
            if self.universals:
                self.reduce()
        self.tidy()
        if self.chain.size() > 1:
            self.write()
        self.steps.push_back(step)
        self.numbers.push_back(self.chain[0])
        self.literals.insert(self.literals.end(), self.resolvent.begin(), self.resolvent.end())
        self.starts.push_back(self.literals.size())
        for literal in self.resolvent:
            self.marks[literal] = 0
        self.resolvent.clear()
        self.chain.clear()
        self.universals = 0
        return 0

    @cython.cfunc
    def absorb(self, place: cython.size_t) -> cython.int:
        """Resolve with a premise on the one variable that clashes, or start from it."""
        is_input: cython.bint = place < cython.cast(cython.size_t, self.inputs)
        pool = self.formula.literals.data() if is_input else self.literals.data()
        bounds = (
            self.formula.starts.data() + place
            if is_input
            else self.starts.data() + (place - self.inputs)
        )
        for offset in range(bounds[0], bounds[1]):
            literal: cython.int = pool[offset]
            if self.marks[literal ^ 1] == HELD:
                self.marks[literal ^ 1] = LISTED
                continue
            if not self.marks[literal]:
                self.resolvent.push_back(literal)
            self.marks[literal] = HELD
            self.universals += is_universal(self.store.prefix, literal)
        self.chain.push_back(self.numbers[place])
        return pulse(self.store)

    @cython.cfunc
    def tidy(self) -> cython.int:
        kept: cython.size_t = 0
        for literal in self.resolvent:
            if self.marks[literal] == HELD:
                self.resolvent[kept] = literal
                kept += 1
            else:
                self.marks[literal] = 0
        self.resolvent.resize(kept)
        return 0

    @cython.cfunc
    def reduce(self) -> cython.int:
        s = self.store
        self.tidy()
        innermost = cython.declare(cython.int[2], [0, 0])  # of the existentials, and the universals
        for literal in self.resolvent:
            side: cython.int = is_universal(s.prefix, literal)
            innermost[side] = max(innermost[side], rank(s.prefix, literal))
        if innermost[1] <= innermost[0]:
            return 0
        if self.chain.size() > 1:
            self.write()
        self.write()
        for literal in self.resolvent:
            if rank(s.prefix, literal) > innermost[0]:
                self.marks[literal] = LISTED
                s.journal.numbers.push_back(self.chain[0])
                s.journal.numbers.push_back(named(s, literal))
                commit(s.journal, ord("u"))
        return 0

    @cython.cfunc
    def write(self) -> cython.int:
        """Add the tidy resolvent, and go on from it."""
        journal = self.store.journal
        for literal in self.resolvent:
            journal.numbers.push_back(named(self.store, literal))
        count: cython.int = self.chain.size()
        while not self.chain.empty():
            journal.hints.push_back(self.chain.back())
            self.added.push_back(self.chain.back())
            self.chain.pop_back()
        commit(journal, ord("l"))
        self.added.push_back(count)
        self.added.push_back(journal.last_number)
        self.chain.push_back(journal.last_number)
        return 0

    @cython.cfunc
    def forget(self) -> cython.int:
        journal = self.store.journal
        while not self.added.empty():
            start = self.added.size() - 2 - self.added[self.added.size() - 2]
            journal.numbers.push_back(self.added.back())
            journal.hints.assign(self.added.begin() + start, self.added.end() - 2)
            commit(journal, ord("f"))
            self.added.resize(start)
            pulse(self.store)
        return 0
