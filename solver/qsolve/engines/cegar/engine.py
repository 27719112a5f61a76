# cython: infer_types=True
"""Decides a formula with one universal block by three SAT solvers (after Janota et al., 2012).

The instances propose an opening for the outer variables. The responses to that opening propose a
move of the universals, and the matrix answers it with one more response. If no move is left, the
formula is true. A move without an answer becomes an instance; if no opening is left, it is false.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.engines.cegar.instances import Instances, add_instance
from cython.cimports.qsolve.engines.cegar.layers import Layers, clause_size, clause_start
from cython.cimports.qsolve.engines.cegar.responses import Responses, add_response
from cython.cimports.qsolve.proof.tracer import Tracer
from cython.cimports.qsolve.sat.core import Sat, add_clause, add_variable, backtrack
from cython.cimports.qsolve.sat.solve import SATISFIABLE, UNDECIDED, UNSATISFIABLE, solve

from qformats.trace_writer import TraceWriter
from qsolve.engines.cegar.refutation import Refutation
from qsolve.engines.protocol import Form, Task

SAT_WEIGHT = cython.declare(int64_t, 2)  # a SAT solver's tick takes as long as so many of a search
UNDO_TICKS = cython.declare(int64_t, 4)  # for each assignment; they weigh in short SAT calls
WORDS_PER_VARIABLE = cython.declare(int64_t, 40)


@cython.final
@cython.cclass
class Cegar:
    """With `yielding`, responses follow the formula's gates; see responses.py.

    Once instances and responses take about `most_bytes`, the engine is exhausted and stops.
    """

    form: Form
    layers: Layers
    yielding: cython.bint
    heartbeat: object
    spool: object  # of the responses
    matrix: Sat
    instances = cython.declare(Instances, visibility="readonly")
    responses = cython.declare(Responses, visibility="readonly")  # None until there is an opening
    assumptions: vector[cython.int]  # the opening, and then the move if that awaits its answer
    move: vector[cython.int]  # the latest; a literal for each universal
    awaits_answer: cython.bint
    answer: object
    most_words: int64_t
    tick_limit: int64_t
    conflict_limit: int64_t
    past_ticks: int64_t  # of the responses to earlier openings
    past_conflicts: int64_t
    response_count: int64_t
    instance_count: int64_t

    def __init__(self, task: Task, y: Layers, yielding: bool, most_bytes: int) -> None:
        formula: Formula = y.formula
        new_spool, heartbeat = task.new_spool, task.heartbeat
        self.form = task.form
        self.layers = y
        self.yielding = yielding
        self.most_words = most_bytes // 4
        self.heartbeat = heartbeat
        self.spool = new_spool()
        self.instances = Instances(y, Sat(Tracer(0, new_spool()), heartbeat))
        self.matrix = Sat(Tracer(0, None), heartbeat)
        for _ in range(1, formula.names.size()):
            add_variable(self.matrix)
        frequencies = cython.declare(vector[cython.int])
        frequencies.resize(y.marks.size())
        for clause in range(formula.tautology.size()):
            if not formula.tautology[clause]:
                add_clause(self.matrix, clause_start(y, clause), clause_size(y, clause), 1)
                for index in range(clause_size(y, clause)):
                    frequencies[clause_start(y, clause)[index]] += 1
        for variable in y.universals:  # the first move satisfies few clauses
            rarer: cython.bint = frequencies[2 * variable + 1] <= frequencies[2 * variable]
            self.move.push_back(2 * variable + rarer)
        self.tick_limit = self.ticks_so_far()

    @property
    def conflicts(self) -> int:
        return self.conflicts_so_far()

    @property
    def is_exhausted(self) -> bool:
        return self.words() > self.most_words

    def run(self, ticks: int64_t, conflicts: int64_t) -> bool | None:
        """A response or an instance counts as a conflict."""
        self.tick_limit += ticks  # so that a turn which ran over shortens the next
        self.conflict_limit = self.conflicts_so_far() + conflicts
        outcome: cython.int
        while True:
            if self.responses is None:
                with cython.nogil:
                    outcome = self.ask(self.instances.sat, 0)
                if outcome != SATISFIABLE:
                    self.answer = False if outcome == UNSATISFIABLE else None
                    return self.answer
                self.take_opening()
            with cython.nogil:
                outcome = self.try_opening()
            if outcome != UNSATISFIABLE:
                self.answer = True if outcome == SATISFIABLE else None
                return self.answer
            self.past_ticks += self.responses.sat.ticks
            self.past_conflicts += self.responses.sat.conflicts
            self.responses = None

    def write_proof(self, writer: TraceWriter) -> int:
        """Both proofs go on with rewrites of their own."""
        numbers, last_number, fresh_names = self.form.numbering()
        if self.answer:
            return self.responses.write_proof(writer, fresh_names)
        return Refutation(self.instances, writer, fresh_names, numbers, last_number).write()

    def opening_move(self) -> list[int]:
        """Variables that occur in no clause are false."""
        formula = self.layers.formula
        kind, block = formula.outermost
        if self.answer != (kind == "e"):
            return []
        codes = self.responses.opening if self.answer else self.move
        true = {formula.literal_of(code) for code in codes}
        return [name if name in true else -name for name in sorted(block)]

    def statistics(self) -> dict[str, int]:
        return {
            "yielding_responses" if self.yielding else "fixed_responses": self.response_count,
            "instances": self.instance_count,
            "sat_conflicts": self.conflicts_so_far() - self.response_count - self.instance_count,
            "ticks": self.ticks_so_far(),
        }

    @cython.cfunc
    def take_opening(self) -> cython.int:
        y, proposer = self.layers, self.instances.sat
        self.assumptions.clear()
        for place in range(y.outer.size()):
            self.assumptions.push_back(2 * y.outer[place] + (proposer.values[2 * place + 2] < 0))
        if self.spool is not None:
            self.spool.clear()
        sat = Sat(Tracer(0, self.spool), self.heartbeat)
        self.responses = Responses(y, self.yielding, sat, self.assumptions)
        for place in range(self.move.size()):
            sat.phases[place + 1] = sat.targets[place + 1] = self.move[place] & 1
        sat.ticks += 2000 + y.marks.size()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_opening(self) -> cython.int:
        """SATISFIABLE if the opening wins, UNSATISFIABLE if it has lost, or UNDECIDED."""
        while True:
            if not self.awaits_answer:
                outcome = self.ask(self.responses.sat, 0)
                if outcome != SATISFIABLE:
                    return SATISFIABLE if outcome == UNSATISFIABLE else UNDECIDED
                self.assumptions.resize(self.layers.outer.size())
                for place in range(self.move.size()):
                    negative: cython.bint = self.responses.sat.values[2 * place + 2] < 0
                    self.move[place] = 2 * self.layers.universals[place] + negative
                    self.assumptions.push_back(self.move[place])
                self.awaits_answer = True
            outcome = self.ask(self.matrix, self.assumptions.size())
            if outcome == UNDECIDED or self.conflicts_so_far() == self.conflict_limit:
                return UNDECIDED
            self.awaits_answer = False
            if outcome == UNSATISFIABLE:
                self.instance_count += 1
                backtrack(self.instances.sat, 0)
                add_instance(self.instances, self.layers, cython.address(self.move))
                return UNSATISFIABLE
            self.response_count += 1
            add_response(self.responses, self.layers, self.matrix)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ask(self, sat: Sat, assumptions: cython.size_t) -> cython.int:
        ticks = self.tick_limit - self.ticks_so_far()
        if ticks < 0 or self.words() > self.most_words:
            return UNDECIDED
        if assumptions:  # such a call starts over after a break, so it must get some way each time
            ticks += 4 * SAT_WEIGHT * sat.arena.size()
        sat.most_conflicts = sat.conflicts + self.conflict_limit - self.conflicts_so_far()
        before = sat.ticks
        outcome = solve(sat, self.assumptions.data(), assumptions, ticks // SAT_WEIGHT)
        sat.ticks += (SAT_WEIGHT - 1) * (sat.ticks - before) + UNDO_TICKS * sat.trail.size()
        return outcome

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def ticks_so_far(self) -> int64_t:
        ticks = self.past_ticks + self.layers.ticks + self.matrix.ticks + self.instances.sat.ticks
        return ticks + (0 if self.responses is None else self.responses.sat.ticks)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def conflicts_so_far(self) -> int64_t:
        count = self.past_conflicts + self.response_count + self.instance_count
        count += self.matrix.conflicts + self.instances.sat.conflicts
        return count + (0 if self.responses is None else self.responses.sat.conflicts)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def words(self) -> int64_t:
        words: int64_t = footprint(self.instances.sat)
        if self.responses is not None:
            words += footprint(self.responses.sat) + 2 * self.responses.signs.size()
        return words


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def footprint(sat: Sat) -> int64_t:
    return 2 * sat.arena.size() + WORDS_PER_VARIABLE * sat.origins.size()
