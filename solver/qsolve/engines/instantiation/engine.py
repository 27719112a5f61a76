# cython: infer_types=True
"""The loop: find a move that beats the candidate, find out why, and repair the candidate.

The reason is a lemma of the matrix. If one of its existentials sees all the others, the lemma
forces that one from now on. Otherwise it is instantiated, and new values are found for the copies.
The formula is true once no move is left, and false once a lemma or the instances leave no values.
"""

import cython
from cython.cimports.libc.stdint import int64_t, uint64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.circuit.definitions import (
    BY_NAME,
    BY_NAME_REVERSED,
    BY_USES,
    Definitions,
)
from cython.cimports.qsolve.engines.instantiation.candidate import (
    Candidate,
    add_forcing,
    list_constants,
)
from cython.cimports.qsolve.engines.instantiation.conflicts import Conflicts
from cython.cimports.qsolve.engines.instantiation.copies import Copies
from cython.cimports.qsolve.proof.tracer import Tracer
from cython.cimports.qsolve.sat.solver import (
    NO_LIMIT,
    SATISFIABLE,
    UNDECIDED,
    UNSATISFIABLE,
    Sat,
    add_clause,
    blamed_clause,
    blamed_step,
    conflicts_of,
    derived_bytes,
    live_steps,
    memory_words,
    new_solver,
    scatter_phases,
    solve,
    ticks_of,
    tracer_of,
    value_of,
)

from qformats.trace_writer import TraceWriter
from qsolve.engines.ledger import Ledger
from qsolve.engines.protocol import UNLIMITED, Gauges, Task
from qsolve.proof.pruning import prune

VERIFYING = cython.declare(cython.int, 0)
EXPLAINING = cython.declare(cython.int, 1)
ARBITRATING = cython.declare(cython.int, 2)

SAT_WEIGHT = cython.declare(int64_t, 2)  # a SAT solver's tick takes as long as so many of a search
SHORTENING = cython.declare(int64_t, 200)  # for a lemma, times the ticks that it took to find
FIRST_FLIP = cython.declare(int64_t, 8)  # repairs of an input before it tries the other default
MULTIPLIER = cython.declare(uint64_t, 0x5851F42D4C957F2D)
COPY_BYTES = cython.declare(int64_t, 200)  # beside its cube


def _inputs(definitions: Definitions) -> int:
    return definitions.inputs.size()


@cython.final
@cython.cclass
class Instantiation:
    task: Task
    formula: Formula
    candidate: Candidate
    explainer: Conflicts
    copies: Copies
    state: cython.int
    answer: object
    assumptions: vector[cython.int]  # of the candidate's solver
    move: vector[cython.int]  # by variable
    opening: list
    repairs: vector[int64_t]  # by variable
    tick_limit: int64_t
    least_ticks: int64_t  # for the next call, which starts over if the last one was cut short
    last_ticks: int64_t
    loaded_words: int64_t
    forcings: int64_t
    chance: uint64_t  # picks the existential that an instance is held against

    def __init__(self, task: Task) -> None:
        formula: Formula = task.form.formula
        self.task = task
        self.formula = formula
        orders = (BY_NAME, BY_NAME_REVERSED, BY_USES)
        best: Definitions = min(
            [Definitions(formula, x, task.heartbeat) for x in orders], key=_inputs
        )
        self.candidate = Candidate(best, self.new_solver(0))
        self.explainer = Conflicts(best.views, self.new_solver(formula.clause_count))
        self.copies = Copies(best.views, self.candidate, self.new_solver(0))
        scatter_phases(self.candidate.sat, task.options.seed)
        self.move.resize(formula.names.size())
        self.repairs.resize(formula.names.size())
        self.opening = []
        self.loaded_words = self.words()

    @property
    def conflicts(self) -> int:
        """A repair counts as one."""
        count: int64_t = self.forcings + self.copies.instances.size()
        for each in self.solvers():
            count += conflicts_of(each)
        return count

    @property
    def is_exhausted(self) -> bool:
        return False

    def run(self, ticks: int, conflicts: int) -> bool | None:
        self.tick_limit = min(self.tick_limit + ticks // SAT_WEIGHT, UNLIMITED)
        most = self.conflicts + conflicts
        while self.answer is None and self.ticks() < self.tick_limit and self.conflicts < most:
            left: int64_t = min(most - self.conflicts, UNLIMITED)
            if self.state == VERIFYING:
                self.verify(left)
            elif self.state == EXPLAINING:
                self.explain(left)
            elif (outcome := self.ask(self.copies.sat, cython.NULL, 0, left)) == SATISFIABLE:
                self.copies.keep_model()
                self.state = VERIFYING
            elif outcome == UNSATISFIABLE:
                self.answer = False
        if self.answer is None:
            prune(tracer_of(self.candidate.sat), self._candidate_steps)
            prune(tracer_of(self.explainer.sat), self._matrix_steps)
        return self.answer

    def _candidate_steps(self) -> list[int]:
        return live_steps(self.candidate.sat)

    def _matrix_steps(self) -> list[int]:
        return live_steps(self.explainer.sat) + [each.source for each in self.copies.instances]

    @cython.cfunc
    def verify(self, conflicts: int64_t) -> cython.int:
        c, asked = self.candidate, cython.address(self.assumptions)
        asked.clear()
        list_constants(c, asked)
        self.copies.list_exceptions(asked)
        asked.push_back(c.output ^ 1)
        outcome = self.ask(c.sat, asked.data(), asked.size(), conflicts)
        if outcome == UNSATISFIABLE:
            self.accept()
        elif outcome == SATISFIABLE:
            play = cython.address(self.explainer.assumptions)
            play.clear()
            for variable in self.copies.views.sets.universals:
                self.move[variable] = 2 * variable + (value_of(c.sat, 2 * variable) < 0)
                play.push_back(self.move[variable])
            for variable in c.inputs:
                play.push_back(2 * variable + (value_of(c.sat, 2 * variable) < 0))
            self.state = EXPLAINING
        return 0

    @cython.cfunc
    def explain(self, conflicts: int64_t) -> cython.int:
        m = self.explainer
        outcome = self.ask(m.sat, m.assumptions.data(), m.assumptions.size(), conflicts)
        if outcome == UNDECIDED:
            return 0
        assert outcome == UNSATISFIABLE, "the gates are as good as any other values"
        seer = m.explain(SHORTENING * (self.last_ticks + m.assumptions.size()))
        count: cython.int = 0
        repaired: cython.int = 0
        for literal in m.lemma:
            if not self.formula.universal[literal >> 1]:
                count += 1
                self.chance = self.chance * MULTIPLIER + 1
                repaired = repaired if (self.chance >> 33) % count else literal
        if count:
            self.note_repair(seer if seer else repaired)
        if count and not seer:
            self.copies.instantiate(cython.address(m.lemma), m.step, cython.address(self.move))
            self.state = ARBITRATING
            return 0
        m.reduce(seer)
        if seer:
            add_forcing(self.candidate, seer, cython.address(m.lemma))
            self.forcings += 1
        else:
            self.answer = False
        self.state = VERIFYING
        return 0

    @cython.cfunc
    def note_repair(self, literal: cython.int) -> cython.int:
        """One default may need far fewer repairs than the other, so each gets ever longer turns."""
        variable: cython.int = literal >> 1
        function = cython.address(self.candidate.functions[variable])
        if (function.usual ^ literal) & 1:
            self.repairs[variable] += 1
            count = self.repairs[variable]
            function.usual ^= count >= FIRST_FLIP and not count & (count - 1)
        return 0

    @cython.cfunc
    def accept(self) -> cython.int:
        """No move is left. The functions that read nothing have their values in any play."""
        sat, asked = self.candidate.sat, cython.address(self.assumptions)
        lemma = cython.declare(vector[cython.int])
        lemma.assign(blamed_clause(sat).begin(), blamed_clause(sat).end())
        add_clause(sat, lemma.data(), lemma.size(), blamed_step(sat))
        asked.pop_back()
        solve(sat, asked.data(), asked.size(), UNLIMITED, NO_LIMIT)
        for variable in range(1, self.formula.names.size()):
            if self.copies.views.levels[variable] == 1:
                self.opening.append(self.formula.names[variable] * value_of(sat, 2 * variable))
        self.answer = True
        return 0

    @cython.cfunc
    def ask(
        self, sat: Sat, assumed: cython.p_int, count: cython.size_t, conflicts: int64_t
    ) -> cython.int:
        outcome: cython.int
        ticks: int64_t = max(self.tick_limit - self.ticks(), self.least_ticks)
        before = ticks_of(sat)
        with cython.nogil:
            outcome = solve(sat, assumed, count, ticks, conflicts)
        self.last_ticks = ticks_of(sat) - before
        self.least_ticks = memory_words(sat) if outcome == UNDECIDED else 0
        return outcome

    @cython.cfunc
    def new_solver(self, inputs: cython.int) -> Sat:
        return new_solver(Tracer(inputs, self.task.new_spool()), self.task.heartbeat)

    @cython.cfunc
    def solvers(self) -> tuple:
        return self.candidate.sat, self.explainer.sat, self.copies.sat

    @cython.cfunc
    def ticks(self) -> int64_t:
        return sum([ticks_of(each) for each in self.solvers()])

    @cython.cfunc
    def words(self) -> int64_t:
        listed: int64_t = self.candidate.operands.size() + self.copies.literals.size()
        return 3 * listed + sum([memory_words(each) for each in self.solvers()])

    def gauges(self) -> Gauges:
        held = 4 * max(self.words() - self.loaded_words, 0) + COPY_BYTES * self.copies.all.size()
        return Gauges(held, sum([derived_bytes(each) for each in self.solvers()]))

    def write_proof(self, writer: TraceWriter) -> int:
        from qsolve.engines.instantiation.proof import write_refutation, write_satisfaction

        ledger = Ledger(self.task, writer, self.answer)
        if self.answer:
            return write_satisfaction(self.copies, list(self.assumptions), ledger)
        return write_refutation(self.explainer, self.copies, self.state == ARBITRATING, ledger)

    def opening_move(self) -> list[int]:
        return self.opening

    def statistics(self) -> dict[str, int]:
        return {
            "instantiation": self.copies.instances.size(),
            "copies": self.copies.all.size() - 1,
            "forcing_clauses": self.forcings,
            "ticks": SAT_WEIGHT * self.ticks(),
        }
