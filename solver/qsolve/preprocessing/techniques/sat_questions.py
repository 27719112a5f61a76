# cython: infer_types=True
"""The techniques that ask a SAT solver about the matrix: constants, and trivial truth and falsity.

They see consequences of the whole matrix, which the local techniques miss, and may decide the
formula outright. They are costly, so they get one try within a budget, when the schedule deepens.

Constants and falsity need only what the matrix implies, with no regard to the prefix, so their
lemmas hold under it. The lemmas behind a result enter the proof, and are forgotten again once it
stands.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.base.vectors import copy
from cython.cimports.qsolve.preprocessing.store.counters import (
    SAT_CONSTANTS,
    TRIVIALLY_FALSE,
    TRIVIALLY_TRUE,
)
from cython.cimports.qsolve.preprocessing.store.journal import commit
from cython.cimports.qsolve.preprocessing.store.prefix import is_universal
from cython.cimports.qsolve.preprocessing.store.store import (
    Store,
    add,
    is_gone,
    is_pinned,
    literals_of,
    named,
    size_of,
)
from cython.cimports.qsolve.preprocessing.techniques.units import propagate_unit
from cython.cimports.qsolve.proof.tracer import Tracer, is_needed, literals_in, payload_in
from cython.cimports.qsolve.sat.solver import (
    NO_LIMIT,
    SATISFIABLE,
    UNSATISFIABLE,
    Sat,
    add_clause,
    add_variable,
    assignment_of,
    blamed_clause,
    blamed_step,
    charge,
    new_solver,
    retract,
    solve,
    suggest_phase,
    ticks_of,
    tracer_of,
    value_of,
)

from qsolve.proof.spool import Spool


@cython.final
@cython.cclass
class SatQuestions:
    """A SAT solver loaded with the matrix, for one technique's questions."""

    store: Store
    sat: Sat
    inner: vector[cython.int]  # by the store's variable: the SAT solver's
    outer: vector[cython.int]  # and back
    results: vector[vector[cython.int]]  # the clauses to add, in the SAT solver's literals
    steps: vector[int64_t]  # and the steps that derive them

    def __init__(self, s: Store, spool: Spool | None, with_universals: cython.bint = True) -> None:
        self.store = s
        self.sat = new_solver(Tracer(s.journal.last_number, spool), s.heartbeat)
        self.inner.resize(s.names.size())
        self.outer.push_back(0)
        for index in s.variables:
            self.inner[index] = add_variable(self.sat)
            self.outer.push_back(index)
        literals = cython.declare(vector[cython.int])
        for clause in range(s.clauses.size()):
            if not is_gone(s, clause):
                literals.clear()
                for place in range(size_of(s, clause)):
                    literal = literals_of(s, clause)[place]
                    if with_universals or self.is_choosable(literal):
                        literals.push_back(2 * self.inner[literal >> 1] + (literal & 1))
                add_clause(self.sat, literals.data(), literals.size(), s.clauses[clause].number)

    def check_trivially_true(self) -> None:
        """Without the universals, a model satisfies every clause. Its literals are added as units.

        They rest on nothing, which is in order: a proof of truth rests on the removals alone.
        """
        s = self.store
        outcome = self.ask(cython.NULL, 0)
        s.ticks += ticks_of(self.sat)
        if outcome != SATISFIABLE:
            return
        s.counts[TRIVIALLY_TRUE] += 1
        for literal in assignment_of(self.sat)[0]:
            if self.is_choosable(self.outside(literal)):
                s.draft.push_back(self.outside(literal))
                unit = add(s)
                propagate_unit(s, unit)

    def check_trivially_false(self) -> None:
        """Give each universal the value that satisfies fewer clauses, and refute the rest."""
        s = self.store
        move = cython.declare(vector[cython.int])
        for index in s.variables:
            if is_universal(s.prefix, 2 * index):
                rarer = s.frequencies[2 * index + 1] < s.frequencies[2 * index]
                move.push_back(2 * self.inner[index] + rarer)
        if self.ask(move.data(), move.size()) == UNSATISFIABLE:
            s.counts[TRIVIALLY_FALSE] += 1
        self.finish()

    def find_constants(self) -> None:
        """Try to flip each literal of a model, unless some later model has done so."""
        sat = self.sat
        candidates = cython.declare(vector[cython.int])
        if self.ask(cython.NULL, 0) == SATISFIABLE:
            copy(candidates, assignment_of(sat)[0])
        while not candidates.empty() and ticks_of(sat) < self.store.limit - self.store.ticks:
            flipped: cython.int = candidates.back() ^ 1
            candidates.pop_back()
            retract(sat)
            for literal in candidates:
                suggest_phase(sat, literal ^ 1)
            charge(sat, candidates.size())
            if self.ask(cython.address(flipped), 1) == SATISFIABLE:
                kept: cython.size_t = 0
                for literal in candidates:
                    if value_of(sat, literal) > 0:
                        candidates[kept] = literal
                        kept += 1
                candidates.resize(kept)
        self.store.counts[SAT_CONSTANTS] += self.steps.size()
        self.finish()

    @cython.cfunc
    def ask(self, assumptions: cython.p_int, count: cython.size_t) -> cython.int:
        with cython.nogil:
            left = self.store.limit - self.store.ticks - ticks_of(self.sat)
            outcome = solve(self.sat, assumptions, count, left, NO_LIMIT)
        if outcome == UNSATISFIABLE:
            self.results.push_back(blamed_clause(self.sat)[0])
            self.steps.push_back(blamed_step(self.sat))
        return outcome

    @cython.cfunc
    def finish(self) -> cython.int:
        """Add the results to the formula, with their lemmas around them in the proof."""
        s, tracer = self.store, tracer_of(self.sat)
        s.ticks += ticks_of(self.sat)
        inputs = s.journal.last_number
        numbers = cython.declare(vector[cython.int])  # of the lemmas, by step after the inputs
        numbers.resize(tracer.last_id - inputs + 1)
        lemmas = cython.declare(
            vector[cython.int]
        )  # for each: its hints, their count, and its number
        if tracer.recording and not self.steps.empty():
            tracer.select(self.steps.data(), self.steps.size())
            while (header := tracer.advance()) != cython.NULL:
                if not is_needed(tracer, tracer.current_id):
                    continue
                for index in range(header.size):
                    s.journal.numbers.push_back(named(s, self.outside(literals_in(header)[index])))
                for place in range(header.count - 1, -1, -1):
                    step = payload_in(header)[place]
                    lemmas.push_back(step if step <= inputs else numbers[step - inputs])
                    s.journal.hints.push_back(lemmas.back())
                commit(s.journal, ord("l"))
                numbers[tracer.current_id - inputs] = s.journal.last_number
                lemmas.push_back(header.count)
                lemmas.push_back(s.journal.last_number)

        for result in range(self.steps.size()):
            for literal in self.results[result]:
                s.draft.push_back(self.outside(literal))
            step = self.steps[result]
            s.journal.hints.push_back(step if step <= inputs else numbers[step - inputs])
            add(s)

        while not lemmas.empty():
            start = lemmas.size() - 2 - lemmas[lemmas.size() - 2]
            s.journal.numbers.push_back(lemmas.back())
            s.journal.hints.assign(lemmas.begin() + start, lemmas.end() - 2)
            commit(s.journal, ord("f"))
            lemmas.resize(start)
        return 0

    @cython.cfunc
    def is_choosable(self, literal: cython.int) -> cython.bint:
        """Whether a model may set a literal of the store."""
        return not is_universal(self.store.prefix, literal) and not is_pinned(self.store, literal)

    @cython.cfunc
    def outside(self, literal: cython.int) -> cython.int:
        return 2 * self.outer[literal >> 1] + (literal & 1)
