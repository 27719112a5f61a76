# cython: infer_types=True
"""The facts that the input clauses or initial cubes of a derivation rest on.

Cubes are refuted under the guard that some clause is false. Each would have to go through all
clauses, so those come in batches, and a batch that is satisfied as before costs one hint.
leaves.pxd explains the fields.
"""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import ClauseSet, scramble
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import GENERALIZED, Step
from cython.cimports.qsolve.strategy.graph import FALSE, TRUE, Graph, signal_of
from cython.cimports.qsolve.strategy.notes import FOLLOWS, NOTHING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qsolve.strategy.leaves import Batch

BATCH = cython.declare(cython.size_t, 16)  # clauses


class Leaves:
    def __init__(self, graph: Graph, formula: Formula, signals: list[int], cubes: bool) -> None:
        self.notes = graph.notes
        self.formula = formula
        self.signals = signals
        self.cubes = cubes
        if cubes:
            self.batch_clauses(graph)
        else:
            self.clauses = ClauseSet(formula)

    def batch_clauses(self, graph: Graph) -> cython.int:
        formula = self.formula
        so_far: cython.int = TRUE
        falsities = cython.declare(vector[cython.int])
        truths = cython.declare(vector[cython.int])
        self.in_cube.resize(2 * formula.names.size())
        self.gates.resize((formula.tautology.size() + BATCH - 1) // BATCH)
        for batch in range(self.gates.size()):
            graph.touched.clear()
            for clause in range(batch * BATCH, min((batch + 1) * BATCH, formula.tautology.size())):
                for at in range(formula.starts[clause], formula.starts[clause + 1]):
                    literal = formula.literals[at]
                    falsities.push_back(signal_of(cython.address(self.signals), literal ^ 1))
                truths.push_back(graph.conjoin_all(cython.address(falsities)) ^ 1)
            holds = graph.conjoin_all(cython.address(truths))
            self.gates[batch].swap(graph.touched)
            so_far = graph.conjoin(so_far, holds)
            gate: cython.int = NOTHING if graph.touched.empty() else graph.touched.back()
            self.batches.push_back(Batch(holds, so_far, gate))
        self.notes.guard = so_far
        return 0

    def cite(self, step: Step, supports: cython.pointer[vector[cython.int]]) -> cython.int:
        if not self.cubes:
            supports.push_back(
                self.notes.known.at(self.clauses.find(cython.address(step.literals)))
            )
            return 0
        self.mark(step, True)
        for batch in range(self.batches.size()):
            supports.push_back(self.fact_of_batch(batch))
            supports.push_back(self.batches[batch].gate)
        return self.mark(step, False)

    def mark(self, step: Step, is_in: cython.bint) -> cython.int:
        for literal in step.literals:
            self.in_cube[literal] = is_in
        for place in range(step.items.size() if step.kind == GENERALIZED else 0):
            self.in_cube[step.items[place].literal] = is_in
        return 0

    def fact_of_batch(self, batch: cython.size_t) -> cython.int:
        """That the cube's first literal in each of its clauses makes it hold."""
        formula, notes = self.formula, self.notes
        key: uint64_t = scramble(batch + 1)
        for clause in range(batch * BATCH, min((batch + 1) * BATCH, formula.tautology.size())):
            for at in range(formula.starts[clause], formula.starts[clause + 1]):
                literal = formula.literals[at]
                if self.in_cube[literal]:
                    notes.terms.push_back(signal_of(cython.address(self.signals), literal ^ 1))
                    key = scramble(key + literal)
                    break
        if self.facts.count(key):
            notes.terms.clear()
            return self.facts.at(key)
        notes.terms.push_back(self.batches[batch].holds)
        notes.cite(cython.address(self.gates[batch]))
        fact = notes.commit(FOLLOWS, 0)
        self.facts.insert(pair[uint64_t, cython.int](key, fact))
        return fact

    def close(self, last: cython.int) -> cython.int:
        formula, notes = self.formula, self.notes
        notes.supports.push_back(last)
        last = notes.commit(FOLLOWS, notes.conclusion)
        notes.guard = FALSE
        batch: cython.size_t = self.batches.size()
        while batch:
            batch -= 1
            gate = self.batches[batch].gate
            for clause in range(batch * BATCH, min((batch + 1) * BATCH, formula.tautology.size())):
                for at in range(formula.starts[clause], formula.starts[clause + 1]):
                    literal = formula.literals[at]
                    notes.terms.push_back(signal_of(cython.address(self.signals), literal))
                notes.supports.push_back(last)
                notes.supports.push_back(gate)
                notes.cite(cython.address(self.gates[batch]))
                notes.commit(FOLLOWS, notes.known[clause])
            so_far: cython.int = self.batches[batch - 1].so_far if batch else TRUE
            notes.terms.push_back(so_far)
            notes.supports.push_back(last)
            notes.supports.push_back(gate)
            last = notes.commit(FOLLOWS, 0)
        return 0
