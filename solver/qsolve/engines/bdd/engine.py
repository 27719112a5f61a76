# cython: infer_types=True
"""The engine as the scheduler meets it: turns, the proof, the opening move and the counters."""

from __future__ import annotations

from collections import Counter

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.engines.bdd.agenda import Agenda, draw_up
from cython.cimports.qsolve.engines.bdd.circuit import Circuit, find_gates
from cython.cimports.qsolve.engines.bdd.search import DECIDED, HOPELESS, IDLE, Search, advance
from cython.cimports.qsolve.engines.ledger import Ledger

from qsolve.engines.protocol import UNLIMITED, Gauges
from qsolve.proof.fresh_names import fresh_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from qformats.trace_writer import TraceWriter
    from qsolve.engines.protocol import Task

NODE_BYTES = 28  # with its bucket and its count of parents
# Most wins need no more nodes than this. With n times as many, it asks for an nth of its turns.
PROMISING_NODES = 15_000
PROMISING_DQBF_NODES = 150_000  # it has fewer rivals there


@cython.final
@cython.cclass
class Eliminator:
    task: Task
    search: Search
    planner: Iterator[None] | None  # of a DQBF
    counters: object  # the planner's
    granted: int64_t  # the ticks of all turns so far; a long step is paid for by later turns
    last_counters: dict | None  # as they were before a proof was written

    def __init__(self, task: Task) -> None:
        self.task = task
        formula = task.form.formula
        if formula.is_dqbf:
            from qsolve.engines.bdd.dqbf.calculator import Calculator, with_points
            from qsolve.engines.bdd.dqbf.planner import plan_all

            formula = with_points(formula)
        circuit: Circuit = Circuit(formula, task.heartbeat)
        agenda: Agenda = Agenda(circuit)
        for point in range(task.form.formula.variable_count + 1, circuit.chosen.size()):
            circuit.is_known[point] = True  # and so no gate
            agenda.variables.push_back(point)
        with cython.nogil:
            find_gates(circuit)
            draw_up(agenda)
        for variable in range(1, circuit.chosen.size() if formula.is_dqbf else 0):
            if circuit.formula.universal[variable] and not agenda.is_met[variable]:
                agenda.variables.push_back(variable)  # in no clause, but in the cubes of points
        self.search = Search(agenda)
        self.counters = Counter()
        if formula.is_dqbf:
            self.planner = plan_all(Calculator(self.search), self.counters)

    @property
    def conflicts(self) -> int:
        return 0

    @property
    def is_exhausted(self) -> bool:
        return self.search.state == HOPELESS

    def run(self, ticks: int, conflicts: int) -> bool | None:
        self.search.most_nodes = self.task.allowance() // NODE_BYTES
        self.granted = min(self.granted + ticks, UNLIMITED)
        while True:
            with cython.nogil:
                advance(self.search, self.granted)
            if self.search.state != IDLE:
                break
            assert self.planner is not None
            next(self.planner, None)
        return not self.search.derivation.false_step if self.search.state == DECIDED else None

    def gauges(self) -> Gauges:
        promising = PROMISING_NODES if self.planner is None else PROMISING_DQBF_NODES
        keenness = promising / max(self.search.burden, promising)
        return Gauges(held=NODE_BYTES * self.search.diagrams.count, keenness=keenness)

    def write_proof(self, writer: TraceWriter) -> int:
        self.last_counters = self.statistics()
        ledger: Ledger = Ledger(self.task, writer, not self.search.derivation.false_step)
        if self.planner is not None:  # the points have taken the first names
            ledger.fresh_names = fresh_names(self.search.derivation.formula)
        if self.search.derivation.false_step:
            from qsolve.engines.bdd.refutation import write_refutation

            return write_refutation(self.search.elimination, ledger)
        from qsolve.engines.bdd.satisfaction import Satisfaction

        return Satisfaction(self.search.derivation, ledger).write()

    def opening_move(self) -> list[int]:
        from qsolve.engines.bdd.moves import opening_move

        return opening_move(self.search.derivation, self.task.form.formula.variable_count)

    def statistics(self) -> dict[str, int]:
        search = self.search
        return self.last_counters or {
            "bdd_eliminated": search.elimination.eliminated,
            "bdd_nodes": search.diagrams.count,
            "bdd_siftings": search.ordering.rounds,
            "ticks": search.diagrams.ticks,
            **self.counters,
        }
