# cython: infer_types=True
"""The engine as the scheduler meets it: turns, the proof, the opening move and the counters."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qsolve.engines.bdd.agenda import Agenda, draw_up
from cython.cimports.qsolve.engines.bdd.circuit import Circuit, find_gates
from cython.cimports.qsolve.engines.bdd.search import DECIDED, HOPELESS, Search, advance

from qsolve.engines.protocol import UNLIMITED, Gauges

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qformats.trace_writer import TraceWriter
    from qsolve.engines.protocol import Task

NODE_BYTES = 28  # with its bucket and its count of parents
# Most wins need no more nodes than this. With n times as many, it asks for an nth of its turns.
PROMISING_NODES = 15_000


@cython.final
@cython.cclass
class Eliminator:
    task: Task
    search: Search
    granted: int64_t  # the ticks of all turns so far; a long step is paid for by later turns
    last_counters: dict | None  # as they were before a proof was written

    def __init__(self, task: Task) -> None:
        self.task = task
        circuit: Circuit = Circuit(task.form.formula, task.heartbeat)
        agenda: Agenda = Agenda(circuit)
        with cython.nogil:
            find_gates(circuit)
            draw_up(agenda)
        self.search = Search(agenda)

    @property
    def conflicts(self) -> int:
        return 0

    @property
    def is_exhausted(self) -> bool:
        return self.search.state == HOPELESS

    def run(self, ticks: int, conflicts: int) -> bool | None:
        self.search.most_nodes = self.task.allowance() // NODE_BYTES
        self.granted = min(self.granted + ticks, UNLIMITED)
        with cython.nogil:
            advance(self.search, self.granted)
        return not self.search.derivation.false_step if self.search.state == DECIDED else None

    def gauges(self) -> Gauges:
        keenness = PROMISING_NODES / max(self.search.burden, PROMISING_NODES)
        return Gauges(held=NODE_BYTES * self.search.diagrams.count, keenness=keenness)

    def write_proof(self, writer: TraceWriter) -> int:
        from qsolve.engines.bdd.ledger import Ledger

        self.last_counters = self.statistics()
        if self.search.derivation.false_step:
            from qsolve.engines.bdd.refutation import write_refutation

            return write_refutation(self.search.elimination, Ledger(self.task, writer, False))
        from qsolve.engines.bdd.satisfaction import Satisfaction

        return Satisfaction(self.search.derivation, Ledger(self.task, writer, True)).write()

    def opening_move(self) -> list[int]:
        from qsolve.engines.bdd.moves import opening_move

        return opening_move(self.search.derivation)

    def statistics(self) -> dict[str, int]:
        search = self.search
        return self.last_counters or {
            "bdd_eliminated": search.elimination.eliminated,
            "bdd_nodes": search.diagrams.count,
            "bdd_siftings": search.ordering.rounds,
            "ticks": search.diagrams.ticks,
        }
