# cython: infer_types=True
"""Removes the last two blocks from a circuit in which they only replay the game.

Some encoders keep no position between the moves. At the end the universal player names one cell of
the board, and the existential player gives that cell's history. Nothing can then be learned about
positions. So each input of the last block gets a function of the earliest moves that will do, and
the circuit is copied for each cell. The copies' gates then hold the position after each move.

The functions are guesses. A SAT solver shows that they satisfy the output whenever any values do.
"""

from collections.abc import Callable

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.factors import Factor, Factors
from cython.cimports.qsolve.circuit.graph import (
    FALSE,
    TRUE,
    conjoin,
    level_of,
    operands_of,
    size_of,
)
from cython.cimports.qsolve.circuit.play import Play, substitute_again
from cython.cimports.qsolve.circuit.questions import Questions
from cython.cimports.qsolve.proof.tracer import Tracer
from cython.cimports.qsolve.sat.solver import SATISFIABLE, UNSATISFIABLE

from qsolve.circuit.ties import Ties

SAT_TICKS = 50_000_000  # for each of the two solvers; a few times what the largest games need


@cython.cclass
class Grounding:
    """The circuit's last universal block must be the one level `last_move`, and not its first.

    Unless it `is_found`, the circuit stays as it is, but for some unused gates.
    """

    def __init__(
        self, circuit: Circuit, last_move: int, tracer: Tracer, heartbeat: Callable[[], object]
    ) -> None:
        self.circuit = circuit
        g = self.graph = circuit.graph
        self.tracer, self.last_move = tracer, last_move
        self.factors = Factors(g, circuit.output, last_move)
        self.if_won = Questions(g, circuit.output, tracer, heartbeat, SAT_TICKS)
        self.always = Questions(g, TRUE, tracer, heartbeat, SAT_TICKS)
        self.is_found = self.find()
        self.ticks = 2 * SAT_TICKS - self.if_won.ticks_left - self.always.ticks_left

    def find(self) -> bool:
        g, c = self.graph, self.circuit
        self.images.resize(g.nodes.size(), -1)
        kept = cython.declare(vector[cython.int])
        place: cython.int
        for place in range(self.factors.order.size()):
            if place:
                self.find_function(place)
            if not self.keep_factors(place, cython.address(kept)):
                return False
        self.rest = conjoin(g, kept.data(), kept.size())
        for node in c.definitions.inputs:
            if level_of(g, 2 * node) == self.last_move:
                self.cases.push_back(node)
            elif level_of(g, 2 * node) > self.last_move:
                self.functions.push_back(node)
                self.functions.push_back(FALSE if self.images[node] < 0 else self.images[node])
        self.play = Play(g, c.depth + 1, Ties(g, c.output, False))
        self.played = self.put_in(c.output, self.last_move + 1, cython.address(self.functions))
        if self.if_won.can_hold(self.rest ^ 1, TRUE) != UNSATISFIABLE:
            return False
        if self.always.can_hold(self.rest, self.played ^ 1) != UNSATISFIABLE:
            return False
        for case in range(1 << self.cases.size()):
            self.list_moves(case)
            instance = self.put_in(self.rest, self.last_move, cython.address(self.moves))
            self.instances.push_back(instance)
        self.output = conjoin(g, self.instances.data(), self.instances.size())
        return True

    def find_function(self, place: cython.int) -> cython.int:
        """The input is true only where a factor needs that.

        The factors come in the order of time, and one is passed over if it holds anyway in each
        play that can be won. So a later test of the input does not make it wait for later moves.
        """
        ready = cython.address(self.factors.ready[place])
        needs = cython.declare(vector[cython.int])
        self.try_out(place, FALSE)
        for index in range(ready.size()):
            needs.push_back(self.breach_of(ready.data() + index))
        self.try_out(place, TRUE)
        for index in range(ready.size()):
            if self.breach_of(ready.data() + index) == needs[index]:
                needs[index] = FALSE
        function: cython.int = FALSE
        excuses = cython.declare(vector[cython.int])
        for need in needs:
            if self.if_won.can_hold(need, function ^ 1) == SATISFIABLE:
                excuses.push_back(need ^ 1)
                function = conjoin(self.graph, excuses.data(), excuses.size()) ^ 1
        return self.try_out(place, function)

    def keep_factors(
        self, place: cython.int, kept: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        """Those that the functions can break. Says whether they do so only in lost plays."""
        for index in range(self.factors.ready[place].size()):
            breach = self.breach_of(self.factors.ready[place].data() + index)
            if place and self.always.can_hold(breach, TRUE) == UNSATISFIABLE:
                continue
            if place and self.if_won.can_hold(breach, TRUE) != UNSATISFIABLE:
                return False
            kept.push_back(breach ^ 1)
        return True

    def try_out(self, place: cython.int, function: cython.int) -> cython.int:
        g = self.graph
        self.images[self.factors.order[place]] = function
        for gate in self.factors.gates[place]:
            self.draft.clear()
            for index in range(size_of(g, 2 * gate)):
                operand = operands_of(g, 2 * gate)[index]
                image = self.images[operand >> 1]
                self.draft.push_back(operand if image < 0 else image ^ (operand & 1))
            self.images[gate] = conjoin(g, self.draft.data(), self.draft.size())
        return 0

    def breach_of(self, factor: cython.pointer[Factor]) -> cython.int:
        image = self.images[factor.leaf >> 1]
        leaf: cython.int = factor.leaf if image < 0 else image ^ (factor.leaf & 1)
        pair = cython.declare(cython.int[2], [factor.guard, leaf ^ 1])
        return conjoin(self.graph, pair, 2)

    def put_in(
        self, term: cython.int, level: cython.int, moves: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        self.draft.clear()
        self.draft.push_back(term)
        substitute_again(self.play, cython.address(self.draft), level, moves.data(), moves.size())
        return FALSE if self.draft.empty() else self.draft[0]

    def list_moves(self, case: cython.int) -> cython.int:
        self.moves.clear()
        for index in range(self.cases.size()):
            self.moves.push_back(self.cases[index])
            self.moves.push_back(TRUE if case >> index & 1 else FALSE)
        return 0
