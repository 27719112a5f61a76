"""A winning strategy that is played by name."""

from collections.abc import Mapping
from typing import Any

from qformats.aiger import Circuit, write_aiger
from qformats.qcir.complaints import quoted
from qformats.reading import Problem
from qsolve.api.library import Path
from qsolve.api.modelling.netlist import value_of
from qsolve.api.modelling.prefix import Declaration, Values, values_of


class Strategy:
    """How the winner plays: the existential player if the model is true, else the universal one."""

    def __init__(
        self, circuit: Circuit, problem: Problem, blocks: list[list[Declaration]], answer: bool
    ) -> None:
        self.circuit = circuit
        """Its functions, by the numbers of `Model.formula()`."""
        self._problem = problem
        self._blocks = blocks
        self._is_universal = not answer
        self._numbers = {name: number for number, name in (problem.names or {}).items()}

    def play(self, moves: Mapping[str, Any] | None = None) -> Values:
        """The winner's values, up to the first block of the opponent that `moves` does not fill.

        `moves` goes by declared names. Values that it has for the winner's own are ignored.
        """
        given = self._spread(moves or {})
        true: set[int] = set()
        due: list[Declaration] = []
        for block in self._blocks:
            names = [name for declaration in block for name in declaration.members()]
            if block[0].is_universal == self._is_universal:
                due += block
                if self._is_universal:  # its later functions may read gates on this move
                    self._reply(names, true)
            elif all(name in given for name in names):
                true.update(self._numbers[name] * (1 if given[name] else -1) for name in names)
            else:
                break
        names = [name for declaration in due for name in declaration.members()]
        if not self._is_universal:
            self._reply(names, true)
        return values_of(due, {name: self._numbers[name] in true for name in names})

    def save(self, path: Path) -> None:
        """Write it as AIGER, binary if the ending is .aig. qcheck verifies that file."""
        write_aiger(self.circuit, path, names=self._problem.names)

    def __repr__(self) -> str:
        return f"<Strategy of the {'universal' if self._is_universal else 'existential'} player>"

    def _spread(self, moves: Mapping[str, Any]) -> dict[str, bool]:
        declarations = {each.name: each for block in self._blocks for each in block}
        given: dict[str, bool] = {}
        for name, value in moves.items():
            if name not in declarations:
                raise ValueError(f"the model declares no {quoted(str(name))}")
            given |= declarations[name].spread(value)
        return given

    def _reply(self, names: list[str], true: set[int]) -> None:
        """Add the literals of these variables to the `true` ones."""
        for gate, (keyword, inputs) in self._problem.gates().items() if self._is_universal else ():
            if all(literal in true or -literal in true for literal in inputs):
                true.add(gate if value_of(keyword, [x in true for x in inputs]) else -gate)
        replies = set(self.circuit.play(true))
        numbers = (self._numbers[name] for name in names)
        true.update(number if number in replies else -number for number in numbers)
