# cython: infer_types=True
"""Asks a SAT solver whether terms of the graph can hold, and keeps the proof if they cannot."""

from collections.abc import Callable

import cython
from cython.cimports.qsolve.circuit.graph import FALSE, TRUE, Graph
from cython.cimports.qsolve.circuit.level import Level, literal_for, require_one
from cython.cimports.qsolve.proof.tracer import Tracer
from cython.cimports.qsolve.sat.solver import (
    NO_LIMIT,
    UNDECIDED,
    UNSATISFIABLE,
    assignment_of,
    blamed_clause,
    blamed_step,
    new_solver,
    solve,
    ticks_of,
)


@cython.cclass
class Questions:
    """All of them take `premise` for granted, which is TRUE or a gate."""

    def __init__(
        self,
        graph: Graph,
        premise: cython.int,
        tracer: Tracer,
        heartbeat: Callable[[], object],
        ticks: int,
    ) -> None:
        self.level = Level(graph, 1, new_solver(tracer, heartbeat), 0)
        self.ticks_left = ticks
        if premise != TRUE:
            self.clause.push_back(premise)
            require_one(self.level, cython.address(self.clause), 0)

    def can_hold(self, first: cython.int, second: cython.int) -> cython.int:
        v = self.level
        self.clause.clear()
        self.step = 0
        if first in (FALSE, second ^ 1) or second == FALSE:
            return UNSATISFIABLE
        if self.ticks_left <= 0:
            return UNDECIDED
        before = ticks_of(v.sat)
        with cython.nogil:
            self.assumptions.clear()
            if first != TRUE:
                self.assumptions.push_back(literal_for(v, first))
            if second not in (TRUE, first):
                self.assumptions.push_back(literal_for(v, second))
            count = self.assumptions.size()
            outcome = solve(v.sat, self.assumptions.data(), count, self.ticks_left, NO_LIMIT)
        self.ticks_left -= ticks_of(v.sat) - before + 2 * assignment_of(v.sat).size()
        if outcome == UNSATISFIABLE:
            for literal in blamed_clause(v.sat)[0]:
                self.clause.push_back(v.terms[literal >> 1] ^ (literal & 1))
            self.step = blamed_step(v.sat)
        return outcome
