"""Tells which variables the inputs and outputs of a strategy file stand for."""

from __future__ import annotations

from qcheck.rules.verdict import Rejection
from qformats.aiger import RESULT, circuit_of, leading_number, variable_by_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qformats.aiger_reader import AigerFile
    from qformats.reading import Problem

_LONGEST_NAME_SHOWN = 40


class Reading:
    """A strategy in the numbers of the problem's clauses. Raises Rejection or FormatError.

    A circuit's variables have other numbers in its clauses than in its file, and other tools know
    only the file. So a symbol of one word is a name of the file, and without a symbol the name is
    half the literal. In a symbol of two words the second is the name; QAIGER has a level in front,
    and qsolve the number in the clauses. qsolve gives just that number for a variable that only the
    clauses have, and it always lists all variables.

    `is_complete` says whether the file has to give each variable a function, and `last_variable` is
    the greatest number that may stand for a variable which the clauses lack.
    """

    def __init__(self, problem: Problem, file: AigerFile) -> None:
        self.names = problem.names
        self.last_variable = problem.formula.declared_variables
        self.notes: list[str] = []
        symbols = [text for text, _ in file.symbols.values()]
        self.is_complete = any(leading_number(text) is not None for text in symbols)
        if self.names is None:
            self.circuit = circuit_of(file)
            return
        self.is_complete = any(text != RESULT for text in symbols)
        self.numbers = {name: number for number, name in self.names.items()}
        if self._is_written_by_qsolve(problem, file, self.names):
            self.circuit = circuit_of(file)
            return
        self.gates = dict(problem.gate_names())
        self.labels = {number: name for name, number in self.gates.items()} | self.names
        try:
            self.circuit = circuit_of(file, self._variable_by_name, self.labels.__getitem__)
        except Rejection:
            # From Python, a strategy can be written without the names.
            if not self._is_written_by_qsolve(problem, file, {}):
                raise
            self.circuit = circuit_of(file)
            self.notes = ["the symbols were read as numbers in the clauses, not as names"]

    @staticmethod
    def _is_written_by_qsolve(problem: Problem, file: AigerFile, names: dict[int, str]) -> bool:
        """Whether the symbols are those of all variables of the clauses, with these names."""
        numbers = range(1, problem.formula.variable_count + 1)
        if not len(file.symbols) == file.input_count + len(file.outputs) == len(numbers):
            return False
        expected = {(str(number), *names.get(number, "").split()) for number in numbers}
        return expected == {tuple(text.split()) for text, _ in file.symbols.values()}

    def _variable_by_name(self, file: AigerFile, side: str, position: int) -> int | None:
        if (side, position) in file.symbols:
            name = file.symbols[side, position][0]
            if name not in self.numbers and leading_number(name) is not None:
                name = name.split(None, 1)[-1]
        else:
            name = str(variable_by_number(file, side, position))
        is_last_output = (side, position + 1) == ("o", len(file.outputs))
        if name == RESULT and is_last_output and self._is_extra(file):
            return None
        if name in self.numbers:
            return self.numbers[name]
        if name not in self.gates:
            raise Rejection("strategy", f"the formula has no variable {name[:_LONGEST_NAME_SHOWN]}")
        if side == "o":
            return None  # a gate's value follows from its inputs
        if not self.gates[name]:
            self.last_variable += 1
            self.gates[name] = self.last_variable
            self.labels[self.last_variable] = name
        return self.gates[name]

    def _is_extra(self, file: AigerFile) -> bool:
        """Whether a last output called `result` is the answer, and not a variable of that name."""
        return RESULT not in self.numbers or sum(t == RESULT for t, _ in file.symbols.values()) > 1
