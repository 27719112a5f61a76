"""A circuit as its file states it, and the conditions that the grammar cannot express."""

from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from qformats.errors import FormatError

_LONGEST_NAME_SHOWN = 40
_LONGEST_CYCLE_SHOWN = 6
_INPUT_COUNTS = {"xor": 2, "ite": 3, "exists": 1, "forall": 1}


class Gate(NamedTuple):
    """Inputs are names, with "-" in front if negated. Only a quantifier gate binds variables."""

    kind: str
    inputs: list[str]
    bound: list[str]
    line: int


class Circuit:
    """Filled statement by statement, in the file's order."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.prefix: dict[str, bool] = {}  # by variable, outermost first: whether it is universal
        self.gates: dict[str, Gate] = {}
        self.output = ""
        self.output_line = 0
        self.redefinitions: list[tuple[int, str]] = []  # their lines and names
        self._latest: dict[str, str] = {}  # by redefined name: the key of its latest gate
        self._quantified = False

    def add_block(self, kind: str, variables: list[str], line: int) -> None:
        if kind == "free" and self._quantified:
            raise self.error(line, "free(...) must come before the quantifier blocks")
        self._quantified = kind != "free"
        self._check_variables(variables, line)
        for variable in variables:
            if variable in self.prefix:
                raise self.error(line, f"variable {quoted(variable)} is bound twice")
            self.prefix[variable] = kind == "forall"

    def set_output(self, literals: list[str], line: int) -> None:
        if len(literals) != 1:
            raise self.error(line, f"output takes 1 literal, not {len(literals)}")
        self.output, self.output_line = literals[0], line

    def add_gate(self, name: str, gate: Gate) -> None:
        if name in self.prefix:
            raise self.error(gate.line, f"{quoted(name)} is both a variable and a gate")
        found = len(gate.inputs)
        if (wanted := _INPUT_COUNTS.get(gate.kind, found)) != found:
            inputs = "1 input" if wanted == 1 else f"{wanted} inputs"
            raise self.error(gate.line, f"{gate.kind} takes {inputs}, not {found}")
        self._check_variables(gate.bound, gate.line)
        if self._latest:
            gate = gate._replace(inputs=[self._resolve(literal) for literal in gate.inputs])
        earlier = self.gates.get(self._resolve(name))
        if earlier is None:
            self.gates[name] = gate
        elif earlier._replace(line=gate.line) != gate:
            self.redefinitions.append((gate.line, name))
            self._latest[name] = f"{name}#{len(self.redefinitions)}"
            self.gates[self._latest[name]] = gate

    def finish(self) -> None:
        self.output = self._resolve(self.output)
        self._check_names()

    def bound_by_gates(self) -> list[str]:
        """The variables of all quantifier gates, each once."""
        return list(dict.fromkeys(name for gate in self.gates.values() for name in gate.bound))

    def _check_names(self) -> None:
        """Every name is a variable or a gate, and none is both."""
        known = {*self.prefix, *self.gates, *self.bound_by_gates()}
        uses = [(self.output_line, [self.output])]
        for gate in self.gates.values():
            uses.append((gate.line, gate.inputs))
            for name in gate.bound:
                if name in self.gates:
                    raise self.error(gate.line, f"{quoted(name)} is both a variable and a gate")
        for line, literals in uses:
            for literal in literals:
                if (name := literal.lstrip("-")) not in known:
                    raise self.error(
                        line, f"{quoted(name)} is neither a gate nor a quantified or free variable"
                    )

    def inputs_first(self) -> list[str]:
        """The gates, each after those that it uses."""
        graph = {
            name: [used for literal in gate.inputs if (used := literal.lstrip("-")) in self.gates]
            for name, gate in self.gates.items()
        }
        try:
            return list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
        path = [quoted(name) for name in cycle]
        if len(path) > _LONGEST_CYCLE_SHOWN:
            path[_LONGEST_CYCLE_SHOWN - 2 : -1] = ["..."]
        raise self.error(self.gates[cycle[0]].line, f"the gates form a cycle: {' -> '.join(path)}")

    def error(self, line: int, cause: str) -> FormatError:
        return FormatError(self.source, line, cause)

    def _resolve(self, literal: str) -> str:
        name = literal.lstrip("-")
        return literal.removesuffix(name) + self._latest.get(name, name)

    def _check_variables(self, variables: list[str], line: int) -> None:
        seen = set()
        for variable in variables:
            if variable.startswith("-"):
                raise self.error(line, f"expected a variable, found {quoted(variable)}")
            if variable in seen:
                raise self.error(line, f"variable {quoted(variable)} is bound twice")
            seen.add(variable)


def quoted(text: str) -> str:
    """A piece of the file for a message: short, and with unprintable characters escaped."""
    return ascii(text if len(text) <= _LONGEST_NAME_SHOWN else text[:_LONGEST_NAME_SHOWN] + "...")
