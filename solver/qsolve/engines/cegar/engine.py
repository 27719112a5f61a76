# cython: infer_types=True
"""Decides a formula with one universal block by three SAT solvers (after Janota et al., 2012).

It takes turns with the search, which needs a cube for each of the moves that one response may
answer, and so wins where few responses or instances suffice.

The instances propose an opening for the outer variables. The responses to that opening propose a
move of the universals, and the matrix answers it with one more response. If no move is left, the
formula is true. A move without an answer becomes an instance; if no opening is left, it is false.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.engines.cegar.instances import Instances, add_instance, newer_instances
from cython.cimports.qsolve.engines.cegar.layers import Layers, clause_size, clause_start
from cython.cimports.qsolve.engines.cegar.responses import Responses, add_response, newer_responses
from cython.cimports.qsolve.engines.cegar.thrift import Thrift, improve
from cython.cimports.qsolve.proof.tracer import Tracer
from cython.cimports.qsolve.sat.solver import (
    SATISFIABLE,
    UNDECIDED,
    UNSATISFIABLE,
    Sat,
    add_clause,
    add_variable,
    assignment_of,
    charge,
    clause_words,
    conflicts_of,
    derived_bytes,
    live_steps,
    memory_words,
    new_solver,
    progress_of,
    retract,
    scatter_phases,
    solve,
    suggest_phase,
    ticks_of,
    tracer_of,
    value_of,
)

from qformats.trace_writer import TraceWriter
from qsolve.engines.cegar.refutation import Refutation
from qsolve.engines.protocol import Gauges, Task
from qsolve.proof.pruning import prune
from qsolve.proof.spool import Spool

SAT_WEIGHT = cython.declare(int64_t, 2)  # a SAT solver's tick takes as long as so many of a search
UNDO_TICKS = cython.declare(int64_t, 4)  # for each assignment; they weigh in short SAT calls
OPENING_TICKS = cython.declare(int64_t, 2000)  # a rough cost of a new SAT solver and its tables
# For each word of its clauses, a call with assumptions gets so many more of the SAT solver's ticks:
# enough, roughly, to propagate the assumptions again.
RESTART_TICKS = cython.declare(int64_t, 4)
# What forgetting has left may grow to this share, whatever the allowance, so that work goes on.
REGROWTH_PERCENT = cython.declare(int64_t, 150)
REFINEMENT_WORTH = cython.declare(cython.double, 0.1)  # a response or instance: a middling lemma


@cython.final
@cython.cclass
class Cegar:
    """With `yielding`, responses follow the formula's gates; see responses.py.

    Once instances and responses outgrow the allowance, the older half of either is forgotten.
    """

    task: Task
    layers: Layers
    yielding: cython.bint
    response_spool: Spool | None
    instance_spool: Spool | None
    matrix: Sat
    thrift: Thrift
    is_thrifty: cython.bint
    instances = cython.declare(Instances, visibility="readonly")
    responses = cython.declare(Responses, visibility="readonly")  # None until there is an opening
    assumptions: vector[cython.int]  # the opening, and then the move if that awaits its answer
    move: vector[cython.int]  # the latest; a literal for each universal
    awaits_answer: cython.bint
    answer: object
    most_words: int64_t
    kept_words: int64_t  # by the last forgetting
    tick_limit: int64_t
    conflict_limit: int64_t
    past_ticks: int64_t  # these three: of the SAT solvers that are gone
    past_conflicts: int64_t
    past_progress: cython.double
    progress: cython.double
    forgettings: int64_t
    response_count: int64_t
    instance_count: int64_t

    def __init__(self, task: Task, y: Layers, yielding: bool) -> None:
        formula: Formula = y.formula
        self.task = task
        self.layers = y
        self.yielding = yielding
        self.response_spool, self.instance_spool = task.new_spool(), task.new_spool()
        self.instances = Instances(y, self.solver_on(self.instance_spool))
        self.matrix = self.solver_on(None)
        self.thrift = Thrift(self.solver_on(None))
        self.is_thrifty = task.options.thrifty_responses and not yielding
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
        scatter_phases(self.matrix, task.options.seed)
        scatter_phases(self.instances.sat, task.options.seed)
        self.tick_limit = self.ticks_so_far()

    @property
    def conflicts(self) -> int:
        return self.conflicts_so_far()

    @property
    def is_exhausted(self) -> bool:
        return False

    def run(self, ticks: int64_t, conflicts: int64_t) -> bool | None:
        """A response or an instance counts as a conflict."""
        self.tick_limit += ticks  # so that a turn which ran over shortens the next
        self.conflict_limit = self.conflicts_so_far() + conflicts
        self.make_room()
        before = self.gains_so_far()
        answer = self.refine()
        # The more it has had to forget, the likelier it is to find the same things again.
        self.progress += (self.gains_so_far() - before) / (1 + self.forgettings)
        return answer

    @cython.cfunc
    def refine(self) -> object:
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
            self.settle_up(self.responses.sat)
            self.responses = None

    def gauges(self) -> Gauges:
        history = derived_bytes(self.instances.sat)
        if self.responses is not None:
            history += derived_bytes(self.responses.sat)
        unit = "yielding" if self.yielding else "fixed"  # the same pace says nothing of the winner
        return Gauges(4 * self.words(), history, self.progress, unit)

    def write_proof(self, writer: TraceWriter) -> int:
        """Both proofs go on with rewrites of their own."""
        numbers, last_number, fresh_names = self.task.form.numbering()
        if self.answer:
            return self.responses.write_proof(writer, fresh_names)
        if self.task.options.herbrand_proofs:
            from qsolve.engines.cegar.herbrand import write_with_moves

            if written := write_with_moves(self.instances, self.task, writer):
                return written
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
            "thrifty_responses": self.thrift.improved,
            "instances": self.instance_count,
            "forgettings": self.forgettings,
            "sat_conflicts": self.conflicts_so_far() - self.response_count - self.instance_count,
            "ticks": self.ticks_so_far(),
        }

    @cython.cfunc
    def make_room(self) -> cython.int:
        allowed: int64_t = self.task.allowance() // 4
        if self.words() > max(allowed, self.kept_words * REGROWTH_PERCENT // 100):
            while self.forget() and self.kept_words * REGROWTH_PERCENT // 100 > allowed:
                pass
        self.most_words = max(allowed, self.kept_words * REGROWTH_PERCENT // 100)
        _prune(self.instances.sat)
        if self.responses is not None:
            _prune(self.responses.sat)
        return 0

    @cython.cfunc
    def forget(self) -> cython.int:
        """Halve the larger part, and say whether that has freed anything.

        Another thread may call `statistics` meanwhile, so no part is in place while it is made.
        """
        before = self.words()
        if 2 * instance_words(self.instances) >= self.words():
            self.settle_up(self.instances.sat)
            instances = self.instances
            self.instances = Instances(self.layers, self.solver_on(None))
            self.instances = newer_instances(instances, self.solver_on(self.instance_spool))
            for place in range(min(self.layers.outer.size(), self.assumptions.size())):
                suggest_phase(self.instances.sat, 2 * place + 2 + (self.assumptions[place] & 1))
        else:
            self.settle_up(self.responses.sat)
            responses, self.responses = self.responses, None
            self.responses = newer_responses(responses, self.solver_on(self.response_spool))
            self.suggest_move()
        self.forgettings += 1
        self.kept_words = self.words()
        return self.kept_words < before

    @cython.cfunc
    def gains_so_far(self) -> cython.double:
        gains = self.past_progress + REFINEMENT_WORTH * (self.response_count + self.instance_count)
        gains += progress_of(self.instances.sat)
        return gains + (0 if self.responses is None else progress_of(self.responses.sat))

    @cython.cfunc
    def solver_on(self, spool: Spool | None) -> Sat:
        """A new one, whose steps replace all that the spool has."""
        if spool is not None:
            spool.clear()
        return new_solver(Tracer(0, spool), self.task.heartbeat)

    @cython.cfunc
    def settle_up(self, sat: Sat) -> cython.void:
        self.past_ticks += ticks_of(sat)
        self.past_conflicts += conflicts_of(sat)
        self.past_progress += progress_of(sat)

    @cython.cfunc
    def suggest_move(self) -> cython.void:
        for place in range(self.move.size()):
            suggest_phase(self.responses.sat, 2 * place + 2 + (self.move[place] & 1))

    @cython.cfunc
    def take_opening(self) -> cython.int:
        y, proposer = self.layers, self.instances.sat
        self.assumptions.clear()
        for place in range(y.outer.size()):
            negative: cython.bint = value_of(proposer, 2 * place + 2) < 0
            self.assumptions.push_back(2 * y.outer[place] + negative)
        sat = self.solver_on(self.response_spool)
        self.responses = Responses(y, self.yielding, sat, self.assumptions)
        self.suggest_move()
        charge(sat, OPENING_TICKS + y.marks.size())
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
                    negative: cython.bint = value_of(self.responses.sat, 2 * place + 2) < 0
                    self.move[place] = 2 * self.layers.universals[place] + negative
                    self.assumptions.push_back(self.move[place])
                self.awaits_answer = True
            outcome = self.ask(self.matrix, self.assumptions.size())
            if outcome == UNDECIDED or self.conflicts_so_far() == self.conflict_limit:
                return UNDECIDED
            self.awaits_answer = False
            if outcome == UNSATISFIABLE:
                self.instance_count += 1
                retract(self.instances.sat)
                add_instance(self.instances, self.layers, cython.address(self.move))
                return UNSATISFIABLE
            self.response_count += 1
            if self.is_thrifty and improve(
                self.thrift, self.layers, self.matrix, self.ticks_so_far()
            ):
                add_response(self.responses, self.layers, self.thrift.sat)
            else:
                add_response(self.responses, self.layers, self.matrix)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ask(self, sat: Sat, assumptions: cython.size_t) -> cython.int:
        ticks: int64_t = self.tick_limit - self.ticks_so_far()
        if ticks < 0 or self.words() > self.most_words:
            return UNDECIDED
        if assumptions:  # such a call starts over after a break, so it must get some way each time
            ticks += RESTART_TICKS * SAT_WEIGHT * clause_words(sat)
        conflicts = self.conflict_limit - self.conflicts_so_far()
        before = ticks_of(sat)
        outcome = solve(sat, self.assumptions.data(), assumptions, ticks // SAT_WEIGHT, conflicts)
        charge(sat, (SAT_WEIGHT - 1) * (ticks_of(sat) - before))
        charge(sat, UNDO_TICKS * assignment_of(sat).size())
        return outcome

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def ticks_so_far(self) -> int64_t:
        ticks = self.past_ticks + self.layers.ticks + ticks_of(self.thrift.sat)
        ticks += ticks_of(self.matrix) + ticks_of(self.instances.sat)
        return ticks + (0 if self.responses is None else ticks_of(self.responses.sat))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def conflicts_so_far(self) -> int64_t:
        count = self.past_conflicts + self.response_count + self.instance_count
        count += conflicts_of(self.matrix) + conflicts_of(self.instances.sat)
        return count + (0 if self.responses is None else conflicts_of(self.responses.sat))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def words(self) -> int64_t:
        words: int64_t = instance_words(self.instances)
        if self.responses is not None:
            words += memory_words(self.responses.sat) + 2 * self.responses.signs.size()
            words += self.responses.gates.records.size() + self.responses.gates.table.size()
        return words


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def instance_words(x: Instances) -> int64_t:
    return memory_words(x.sat) + x.moves.size() + x.sources.size()


def _prune(sat: Sat) -> None:
    prune(tracer_of(sat), lambda: live_steps(sat))
