"""Searches for a play that beats a strategy, with a SAT solver in a process of its own.

The solver cannot share a process: it aborts when memory runs out, and python-sat's handler of
SIGINT jumps out of it from whichever thread gets the signal.
"""

from __future__ import annotations

import os
import time

from qcheck.rules.children import Child

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import Any

    from qformats.aiger import Circuit

    Gates = Mapping[int, tuple[str, Sequence[int]]]
    Defeat = tuple[int, list[int]]

_TRUE = 1  # a variable of the SAT solver
_SLICE = 0.25  # seconds of solving between two looks at whether anyone still waits, roughly


def find_defeat(
    circuit: Circuit, variables: list[int], gates: Gates, clauses: list[list[int]], answer: bool
) -> Defeat | None:
    """A play that the strategy for this answer loses, or None if there is none.

    The play is the number of a false clause, or 0 if all are true, and the opponent's moves. A gate
    that has no function in the circuit takes the value of its definition.
    """
    try:
        from pysat.solvers import Cadical195
    except ImportError as error:
        if isinstance(error, ModuleNotFoundError):
            raise
        raise MemoryError from error  # the library is there, but no room to map it
    parent = os.getpid()

    def search() -> Defeat | None:
        return _Plays(Cadical195(), circuit, variables, gates, parent).defeat(clauses, answer)

    child = Child()
    try:
        child.start(search)
        defeat: Defeat | None = child.result()
    finally:
        child.end()
    return defeat


class _Plays:
    """A SAT solver whose models are the plays that follow the circuit."""

    def __init__(
        self, solver: Any, circuit: Circuit, variables: list[int], gates: Gates, parent: int
    ) -> None:
        self.solver = solver
        self.parent = parent
        self.moves = [x for x in variables if x not in circuit.outputs and x not in gates]
        solver.add_clause([_TRUE])
        free = {*variables, *circuit.inputs}.difference(circuit.outputs)
        self.literals = {variable: number for number, variable in enumerate(sorted(free), 2)}
        self.last = len(free) + 1
        signals = [-_TRUE, _TRUE]
        for variable in circuit.inputs:
            signals += (self.literals[variable], -self.literals[variable])
        for left, right in circuit.operands():
            gate = signals[left]
            if signals[right] != _TRUE:
                self.last += 1
                self._define(self.last, "and", [gate, signals[right]])
                gate = self.last
            signals += (gate, -gate)
        for variable, output in circuit.outputs.items():
            self.literals[variable] = signals[output]
        for variable, (kind, inputs) in gates.items():
            if variable not in circuit.outputs:
                self._define(self.literals[variable], kind, self._translated(inputs))

    def defeat(self, clauses: list[list[int]], answer: bool) -> Defeat | None:
        for number, clause in enumerate(clauses, 1):
            literals = [-_TRUE, *self._translated(clause)]
            if _TRUE in literals:
                continue
            if answer and self._exists([-literal for literal in literals]):
                return number, self._moves()
            self.solver.add_clause(literals)  # if it always holds, that helps with the rest
        return (0, self._moves()) if not answer and self._exists([]) else None

    def _translated(self, literals: Sequence[int]) -> list[int]:
        return [self.literals[x] if x > 0 else -self.literals[-x] for x in literals]

    def _define(self, gate: int, kind: str, inputs: list[int]) -> None:
        add = self.solver.add_clause
        if kind == "or":
            self._define(-gate, "and", [-x for x in inputs])
        elif kind == "and":
            for literal in inputs:
                add([-gate, literal])
            add([gate, *(-x for x in inputs)])
        elif kind == "xor":
            self._define(gate, "ite", [inputs[0], -inputs[1], inputs[1]])
        else:
            condition, then, otherwise = inputs
            for unless, value in ((-condition, then), (condition, otherwise)):
                add([unless, -gate, value])
                add([unless, gate, -value])

    def _moves(self) -> list[int]:
        true = set(self.solver.get_model())
        return [x if self.literals[x] in true else -x for x in self.moves]

    def _exists(self, assumptions: list[int]) -> bool:
        conflicts = 32
        while os.getppid() == self.parent:
            started = time.process_time()
            self.solver.conf_budget(conflicts)
            outcome: bool | None = self.solver.solve_limited(assumptions)
            if outcome is not None:
                return outcome
            if time.process_time() - started < _SLICE:
                conflicts *= 2
        raise ProcessLookupError("nobody waits for the answer")
