# cython: infer_types=True
"""A SAT solver on the gates of a graph, whose answers can become notes. See questions.pxd."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.proof.tracer import Tracer, is_needed, literals_in, payload_in
from cython.cimports.qsolve.sat.solver import (
    SATISFIABLE,
    UNSATISFIABLE,
    add_clause,
    add_premise,
    add_variable,
    blamed_clause,
    blamed_step,
    new_solver,
    solve,
    tracer_of,
    value_of,
)
from cython.cimports.qsolve.strategy.graph import TRUE, Graph
from cython.cimports.qsolve.strategy.notes import FOLLOWS, NOTHING, Notes

from qsolve.proof.spool import Spool

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qsolve.strategy.questions import EVIDENT, OPEN, REFUTED

TICKS = cython.declare(int64_t, 2**60)


class Questions:
    def __init__(self, graph: Graph, spool: Spool | None) -> None:
        self.graph = graph
        self.sat = new_solver(Tracer(0, spool), graph.heartbeat)
        self.nodes.push_back(0)
        self.add_premise(0, self.literal_of(TRUE), 0, 0)

    def give(self, fact: cython.int) -> cython.int:
        if self.load():
            self.sources.push_back(fact)
            add_premise(self.sat, self.clause.data(), self.clause.size())
        self.clause.clear()
        return 0

    def ask(self, conflicts: int64_t) -> int64_t:
        step: int64_t = EVIDENT
        if self.load():
            for place in range(self.clause.size()):
                self.clause[place] ^= 1
            with cython.nogil:
                outcome = solve(self.sat, self.clause.data(), self.clause.size(), TICKS, conflicts)
            step = REFUTED if outcome == SATISFIABLE else OPEN
            if outcome == UNSATISFIABLE:
                step = blamed_step(self.sat)
                self.roots.push_back(step)
                self.clause.assign(blamed_clause(self.sat).begin(), blamed_clause(self.sat).end())
                add_clause(self.sat, self.clause.data(), self.clause.size(), step)
        self.clause.clear()
        return step

    def value(self, node: cython.int) -> cython.bint:
        return self.variables[node] != 0 and value_of(self.sat, 2 * self.variables[node]) > 0

    def take_notes(self, notes: Notes, origins: cython.pointer[vector[cython.int]]) -> cython.int:
        tracer = tracer_of(self.sat)
        self.supports.resize(tracer.last_id + 1, NOTHING)
        tracer.select(self.roots.data(), self.roots.size())
        premises: cython.size_t = 0
        while (header := tracer.advance()) != cython.NULL:
            if not header.count:
                source = self.sources[premises]
                premises += 1
                if source > 0:
                    self.supports[tracer.current_id] = source
                elif source < 0:
                    self.supports[tracer.current_id] = -(origins[0][-source] & -2)
            elif is_needed(tracer, tracer.current_id):
                for place in range(header.size):
                    literal = literals_in(header)[place]
                    notes.terms.push_back(origins[0][self.nodes[literal >> 1]] ^ (literal & 1))
                for link in range(header.count, 0, -1):
                    notes.supports.push_back(self.supports[payload_in(header)[link - 1]])
                self.supports[tracer.current_id] = notes.commit(FOLLOWS, 0)
        return 0

    def support_of(self, step: int64_t) -> cython.int:
        return self.supports[step]

    def load(self) -> cython.bint:
        """Turns the clause into the solver's literals. Returns False for a tautology."""
        for place in range(self.clause.size()):
            self.clause[place] = self.literal_of(self.clause[place])
        sort(self.clause.begin(), self.clause.end())
        self.clause.erase(unique(self.clause.begin(), self.clause.end()), self.clause.end())
        for at in range(1, self.clause.size()):
            if self.clause[at] == self.clause[at - 1] ^ 1:
                return False
        return True

    def literal_of(self, signal: cython.int) -> cython.int:
        """The solver gets all gates that the signal reads."""
        self.variables.resize(self.graph.nodes.size())
        self.path.push_back(signal >> 1)
        while not self.path.empty():
            node = self.path.back()
            left, right = self.graph.nodes[node].left, self.graph.nodes[node].right
            if self.variables[node]:
                self.path.pop_back()
            elif left >= 0 and not self.variables[left >> 1]:
                self.path.push_back(left >> 1)
            elif left >= 0 and not self.variables[right >> 1]:
                self.path.push_back(right >> 1)
            else:
                self.variables[node] = add_variable(self.sat)
                self.nodes.push_back(node)
                if left >= 0:
                    gate = 2 * self.variables[node]
                    left = 2 * self.variables[left >> 1] + (left & 1)
                    right = 2 * self.variables[right >> 1] + (right & 1)
                    self.add_premise(-node, gate ^ 1, left, 0)
                    self.add_premise(-node, gate ^ 1, right, 0)
                    self.add_premise(-node, gate, left ^ 1, right ^ 1)
        return 2 * self.variables[signal >> 1] + (signal & 1)

    def add_premise(
        self, source: cython.int, first: cython.int, second: cython.int, third: cython.int
    ) -> cython.int:
        literals = cython.declare(cython.int[3], [first, second, third])
        self.sources.push_back(source)
        add_premise(self.sat, literals, 1 + (second != 0) + (third != 0))
        return 0
