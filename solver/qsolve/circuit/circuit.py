# cython: infer_types=True
"""The circuit of a formula: its definitions become gates, and its other clauses the output.

A gate stands at the level of its innermost input, however deep the prefix had put its variable. So
the state of a game is known as soon as the moves that lead to it are made.
"""

from collections.abc import Callable, Sequence

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.circuit.definitions import (
    BY_NAME,
    BY_NAME_REVERSED,
    BY_USES,
    CONSTRAINT,
    Definitions,
    clause_size,
    clause_start,
)
from cython.cimports.qsolve.circuit.graph import Graph, add_input, conjoin
from cython.cimports.qsolve.circuit.play import Play, is_true

from qsolve.circuit.given import given_definitions


@cython.cclass
class Circuit:
    def __init__(
        self, formula: Formula, heartbeat: Callable[[], object], orders: Sequence[int] = ()
    ) -> None:
        """Of these orders of guessing, or of the usual ones, the one with fewest inputs is kept.

        A circuit file needs no guessing.
        """
        self.formula = formula
        self.graph = Graph(heartbeat)
        if formula.is_circuit:
            self.consider(given_definitions(formula, heartbeat))
        else:
            for order in orders or (BY_NAME, BY_NAME_REVERSED, BY_USES):
                self.consider(Definitions(formula, order, heartbeat))
        with cython.nogil:
            build(self, formula, self.definitions)

    def consider(self, trial: Definitions) -> None:
        self.graph.ticks += trial.ticks
        if self.definitions is None or trial.inputs.size() < self.definitions.inputs.size():
            self.definitions = trial

    def cut(self, inputs: list[int]) -> None:
        """Build the graph anew. Each of these inputs opens a further level for its player."""
        self.cuts.clear()
        self.cuts.resize(self.formula.names.size())
        for variable in inputs:
            self.cuts[variable] = True
        old = self.graph
        self.graph = Graph(old.heartbeat)
        self.graph.ticks = old.ticks
        with cython.nogil:
            build(self, self.formula, self.definitions)

    def opening_move(self, play: Play, answer: bool) -> list[int]:
        """The outermost block's values in a play that the winner has opened, if it is theirs."""
        formula = self.formula
        if formula.outermost[0] != ("e" if answer else "a"):
            return []
        move = []
        for variable in range(1, formula.names.size()):
            if formula.levels[variable] == 1:
                value = is_true(play, self.graph, self.terms[2 * variable])
                move.append(formula.literal_of(2 * variable + (not value)))
        return move

    def block_sizes(self) -> list[int]:
        """How many inputs each level has."""
        sizes = [0] * self.depth
        for variable in self.definitions.inputs:
            sizes[self.graph.nodes[variable].level - 1] += 1
        return sizes


def build(c: Circuit, formula: Formula, d: Definitions) -> cython.int:
    c.terms.resize(2)
    for _ in range(1, formula.names.size()):
        c.terms.push_back(add_input(c.graph, 1))
        c.terms.push_back(c.terms.back() ^ 1)
    c.cuts.resize(formula.names.size())
    c.depth = 1
    for variable in d.inputs:
        c.depth += c.depth % 2 == formula.universal[variable]
        c.depth += 2 * c.cuts[variable]
        c.graph.nodes[variable].level = c.depth
    c.rests.resize(d.roles.size())
    parts = cython.declare(vector[cython.int])
    for definition in d.found:
        parts.clear()
        for at in range(definition.start, definition.middle):
            parts.push_back(disjoin_clause(c, d.members[at], definition.literal ^ 1))
        c.terms[definition.literal] = conjoin(c.graph, parts.data(), parts.size())
        c.terms[definition.literal ^ 1] = c.terms[definition.literal] ^ 1
    parts.clear()
    for clause in range(d.roles.size()):
        if d.roles[clause] == CONSTRAINT:
            parts.push_back(disjoin_clause(c, clause, 0))
    c.output = conjoin(c.graph, parts.data(), parts.size())
    return 0


def disjoin_clause(c: Circuit, clause: cython.int, left_out: cython.int) -> cython.int:
    c.draft.clear()
    for index in range(clause_size(c.formula, clause)):
        literal = clause_start(c.formula, clause)[index]
        if literal != left_out:
            c.draft.push_back(c.terms[literal ^ 1])
    c.rests[clause] = conjoin(c.graph, c.draft.data(), c.draft.size()) ^ 1
    return c.rests[clause]
