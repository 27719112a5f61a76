# cython: infer_types=True
"""Decides a formula that has no universals. A model is written as a single initial cube.

It runs when the input is such, or preprocessing has removed the last universal. A SAT solver then
does the search's work without its cost for cubes and the prefix.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.certificate import Item
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.proof.tracer import Tracer, derive, ordinary_cube
from cython.cimports.qsolve.sat.solver import (
    SATISFIABLE,
    UNSATISFIABLE,
    Sat,
    add_clause,
    add_variable,
    assignment_of,
    blamed_step,
    conflicts_of,
    derived_bytes,
    live_steps,
    memory_words,
    new_solver,
    progress_of,
    scatter_phases,
    short_lemmas,
    solve,
    ticks_of,
    tracer_of,
    value_of,
)

from qformats.trace_writer import TraceWriter
from qsolve.engines.protocol import LEMMA_HISTORY, Gauges, Task
from qsolve.proof.pruning import prune
from qsolve.proof.steps import write_steps


@cython.cclass
class SatSearch:
    formula: Formula
    sat: Sat
    outcome: cython.int
    last_step: int64_t
    task: Task
    loaded_words: int64_t
    horizon: int64_t  # the last step whose derivation is small enough to be handed on

    def __init__(self, task: Task) -> None:
        formula: Formula = task.form.formula
        self.formula = formula
        self.task = task
        self.sat = new_solver(Tracer(formula.clause_count, task.new_spool()), task.heartbeat)
        for _ in range(1, formula.names.size()):
            add_variable(self.sat)
        for clause in range(formula.tautology.size()):
            if not formula.tautology[clause]:
                start, end = formula.starts[clause], formula.starts[clause + 1]
                add_clause(self.sat, formula.literals.data() + start, end - start, clause + 1)
        scatter_phases(self.sat, task.options.seed)
        self.loaded_words = memory_words(self.sat)

    @property
    def conflicts(self) -> int:
        return conflicts_of(self.sat)

    @property
    def is_exhausted(self) -> bool:
        return False

    def run(self, ticks: int64_t, conflicts: int64_t) -> bool | None:
        with cython.nogil:
            self.outcome = solve(self.sat, cython.NULL, 0, ticks, conflicts)
        if self.outcome == UNSATISFIABLE:
            self.last_step = blamed_step(self.sat)
            return False
        if self.outcome != SATISFIABLE:
            if derived_bytes(self.sat) <= min(self.task.allowance(), LEMMA_HISTORY):
                self.horizon = tracer_of(self.sat).last_id
            prune(tracer_of(self.sat), self._live_steps)
            return None
        model = cython.declare(vector[Item])
        for literal in assignment_of(self.sat)[0]:
            model.push_back(Item(0, literal))
        cube: int64_t = ordinary_cube(tracer_of(self.sat), model.data(), model.size())
        self.last_step = derive(tracer_of(self.sat), cython.NULL, 0, cython.address(cube), 1)
        return True

    def _live_steps(self) -> list[int]:
        return live_steps(self.sat)

    def gauges(self) -> Gauges:
        held = 4 * max(memory_words(self.sat) - self.loaded_words, 0)
        return Gauges(held, derived_bytes(self.sat), progress_of(self.sat))

    def lemmas(self, longest: int) -> tuple[Tracer, list[tuple[int, list[int]]]]:
        found = short_lemmas(self.sat, longest)
        return tracer_of(self.sat), [lemma for lemma in found if lemma[0] <= self.horizon]

    def write_proof(self, writer: TraceWriter) -> int:
        answer = self.outcome == SATISFIABLE
        return write_steps(writer, tracer_of(self.sat), self.formula, answer, self.last_step)

    def opening_move(self) -> list[int]:
        formula = self.formula
        count = formula.names.size() if self.outcome == SATISFIABLE else 0
        return [formula.names[index] * value_of(self.sat, 2 * index) for index in range(1, count)]

    def statistics(self) -> dict[str, int]:
        return {
            "sat_finish": 1,
            "sat_conflicts": conflicts_of(self.sat),
            "ticks": ticks_of(self.sat),
        }
