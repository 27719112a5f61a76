# cython: infer_types=True
"""Has the SAT solver fill in the proof that a strategy wins, where the trace shows no way."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort, unique
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.proof.tracer import Tracer, is_needed, literals_in, payload_in
from cython.cimports.qsolve.sat.solver import (
    NO_LIMIT,
    SATISFIABLE,
    UNSATISFIABLE,
    Sat,
    add_clause,
    add_premise,
    add_variable,
    blamed_clause,
    blamed_step,
    new_solver,
    solve,
    tracer_of,
)
from cython.cimports.qsolve.strategy.graph import FALSE, Graph
from cython.cimports.qsolve.strategy.notes import FOLLOWS, GIVEN, HEAD, SOUGHT, Notes

from qformats.contexts import closing
from qsolve.proof.spool import Spool
from qsolve.strategy.errors import NotExtractable

TICKS = cython.declare(int64_t, 2**60)


def ask_for(notes: Notes, formula: Formula, signals: list[int], answer: bool) -> None:
    """That the signals, by index, satisfy all clauses, or that they cannot."""
    for clause in range(formula.tautology.size()):
        for at in range(formula.starts[clause], formula.starts[clause + 1]):
            literal = formula.literals[at]
            notes.terms.push_back(signals[literal >> 1] ^ (literal & 1))
        notes.commit(SOUGHT if answer else GIVEN, notes.known[clause])
    if not answer:
        notes.commit(SOUGHT, notes.conclusion)


def seek(graph: Graph, notes: Notes, scratch: str | None) -> None:
    """Adds the notes from which the sought facts follow. The graph must have given its circuit."""
    if not notes.sought.empty():
        with closing(Spool(scratch)) as spool:
            seeker: _Seeker = _Seeker(graph, notes, spool)
            seeker.search()
            seeker.take_notes()


@cython.final
@cython.cclass
class _Seeker:
    graph: Graph
    hashed: Graph
    notes: Notes
    sat: Sat
    origins: vector[cython.int]  # by hashed node: a signal of the graph that stands for it
    variables: vector[cython.int]  # by hashed node, or 0
    nodes: vector[cython.int]  # by variable
    sources: vector[cython.int]  # by premise: its support, or 0
    roots: vector[int64_t]  # by sought note: the step that shows it, or 0
    path: vector[cython.int]
    clause: vector[cython.int]

    def __init__(self, graph: Graph, notes: Notes, spool: Spool) -> None:
        self.graph = graph
        self.hashed = graph.hashed
        self.notes = notes
        self.sat = new_solver(Tracer(0, spool), graph.heartbeat)
        self.origins.resize(self.hashed.nodes.size())
        self.variables.resize(self.hashed.nodes.size())
        self.nodes.push_back(0)
        for node in range(graph.copies.size()):
            self.origins[graph.copies[node] >> 1] = 2 * node + (graph.copies[node] & 1)
        self.add_premise(0, self.literal_of(FALSE) ^ 1, 0, 0)

    @cython.cfunc
    def search(self) -> cython.int:
        words = self.notes.words.data()
        for start in self.notes.sought:
            self.graph.heartbeat()
            self.roots.push_back(0)
            if not self.load(words + start + HEAD, words[start + 2]):
                continue
            if words[start] == GIVEN:
                self.sources.push_back(words[start + 1])
                add_premise(self.sat, self.clause.data(), self.clause.size())
                continue
            for place in range(self.clause.size()):
                self.clause[place] ^= 1
            outcome: cython.int = 0
            while outcome != UNSATISFIABLE:
                with cython.nogil:
                    outcome = solve(
                        self.sat, self.clause.data(), self.clause.size(), TICKS, NO_LIMIT
                    )
                if outcome == SATISFIABLE:
                    raise NotExtractable("the trace is no proof: its strategy can be beaten")
            self.roots[self.roots.size() - 1] = blamed_step(self.sat)
            self.clause.assign(blamed_clause(self.sat).begin(), blamed_clause(self.sat).end())
            add_clause(self.sat, self.clause.data(), self.clause.size(), self.roots.back())
        return 0

    @cython.cfunc
    def take_notes(self) -> cython.int:
        notes, tracer = self.notes, tracer_of(self.sat)
        supports = cython.declare(vector[cython.int])  # by step
        supports.resize(tracer.last_id + 1)
        tracer.select(self.roots.data(), self.roots.size())
        premises: cython.size_t = 0
        while (header := tracer.advance()) != cython.NULL:
            if not header.count:
                supports[tracer.current_id] = self.sources[premises]
                premises += 1
            elif is_needed(tracer, tracer.current_id):
                for place in range(header.size):
                    literal = literals_in(header)[place]
                    notes.terms.push_back(self.origins[self.nodes[literal >> 1]] ^ (literal & 1))
                for place in range(header.count, 0, -1):
                    if supports[payload_in(header)[place - 1]]:
                        notes.supports.push_back(supports[payload_in(header)[place - 1]])
                supports[tracer.current_id] = notes.commit(FOLLOWS, 0)
        for index in range(self.roots.size()):
            start = notes.sought[index]
            if self.roots[index]:
                for place in range(notes.words[start + 2]):
                    notes.terms.push_back(notes.words[start + HEAD + place])
                if supports[self.roots[index]]:
                    notes.supports.push_back(supports[self.roots[index]])
                notes.commit(FOLLOWS, notes.words[start + 1])
        return 0

    @cython.cfunc
    def load(self, signals: cython.p_int, size: cython.int) -> cython.bint:
        """Into `clause`. Returns False for a tautology."""
        self.clause.clear()
        for place in range(size):
            signal = signals[place]
            self.clause.push_back(self.literal_of(self.graph.copies[signal >> 1] ^ (signal & 1)))
        sort(self.clause.begin(), self.clause.end())
        self.clause.erase(unique(self.clause.begin(), self.clause.end()), self.clause.end())
        for at in range(1, self.clause.size()):
            if self.clause[at] == self.clause[at - 1] ^ 1:
                return False
        return True

    @cython.cfunc
    def literal_of(self, signal: cython.int) -> cython.int:
        """The SAT solver gets all gates that this signal of the hashed graph reads."""
        self.path.push_back(signal >> 1)
        while not self.path.empty():
            node = self.path.back()
            left, right = self.hashed.nodes[node].left, self.hashed.nodes[node].right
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
                    self.define(node, left, right)
        return 2 * self.variables[signal >> 1] + (signal & 1)

    @cython.cfunc
    def define(self, node: cython.int, left: cython.int, right: cython.int) -> cython.int:
        gate, support = 2 * self.variables[node], -(self.origins[node] & -2)
        left = 2 * self.variables[left >> 1] + (left & 1)
        right = 2 * self.variables[right >> 1] + (right & 1)
        self.add_premise(support, gate ^ 1, left, 0)
        self.add_premise(support, gate ^ 1, right, 0)
        return self.add_premise(support, gate, left ^ 1, right ^ 1)

    @cython.cfunc
    def add_premise(
        self, support: cython.int, first: cython.int, second: cython.int, third: cython.int
    ) -> cython.int:
        literals = cython.declare(cython.int[3], [first, second, third])
        self.sources.push_back(support)
        add_premise(self.sat, literals, 1 + (second != 0) + (third != 0))
        return 0
