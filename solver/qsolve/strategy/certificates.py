"""Writes a strategy as QuAbS and CADET do: by the file's names, with the answer as an output."""

from __future__ import annotations

from qformats.aiger import RESULT, Circuit, dump_with_symbols

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

    from qformats.reading import Problem

_FALSE, _TRUE = 0, 1


def dump_certificate(
    problem: Problem, answer: bool, circuit: Circuit, stream: IO[bytes], binary: bool
) -> None:
    circuit = without_gates(problem, circuit)
    names = problem.names or {}
    # Only the copies of a variable in a quantifier gate lack a name in a circuit.
    mark = "" if problem.names is None else "#"
    symbols = [names.get(x, f"{mark}{x}") for x in (*circuit.inputs, *circuit.outputs)]
    outputs = [*circuit.outputs.values(), _TRUE if answer else _FALSE]
    dump_with_symbols(circuit, outputs, [*symbols, RESULT], stream, binary)


def without_gates(problem: Problem, circuit: Circuit) -> Circuit:
    """The strategy over the file's variables alone. It computes the gates that it used to read."""
    gates = problem.gates()
    if not gates:
        return circuit
    builder = _Builder([x for x in circuit.inputs if x not in gates])
    # A Herbrand function may read a gate, which may read other Herbrand functions.
    first_gate = 1 + len(circuit.inputs)
    signals = {0: _FALSE}  # by node of the old circuit, and by negated number of a variable
    signals |= {-x: 2 * node for node, x in enumerate(builder.inputs, 1)}

    def parts(key: int) -> tuple[str, list[tuple[int, int]]]:
        """What something is made of: an operation, and keys with 1 if they are negated."""
        if key >= first_gate:
            at = 2 * (key - first_gate)
            return "and", [divmod(signal, 2) for signal in circuit.gates[at : at + 2]]
        if key > 0:
            return "and", [(-circuit.inputs[key - 1], 0)]
        if -key in gates:
            return gates[-key][0], [(-abs(x), x < 0) for x in gates[-key][1]]
        return "and", [divmod(circuit.outputs[-key], 2)]

    wanted = [x for x in circuit.outputs if x not in gates]
    stack = [-x for x in wanted]
    while stack:
        if stack[-1] in signals:
            stack.pop()
            continue
        kind, operands = parts(stack[-1])
        if missing := [key for key, _ in operands if key not in signals]:
            stack += missing
        else:
            inputs = [signals[key] ^ negated for key, negated in operands]
            signals[stack.pop()] = builder.gate(kind, inputs)
    return Circuit(builder.inputs, {x: signals[-x] for x in wanted}, builder.gates)


class _Builder:
    def __init__(self, inputs: list[int]) -> None:
        self.inputs = inputs
        self.gates: list[int] = []

    def gate(self, kind: str, signals: Sequence[int]) -> int:
        if kind == "or":
            return self.gate("and", [signal ^ 1 for signal in signals]) ^ 1
        if kind == "xor":
            return self.gate("ite", [signals[0], signals[1] ^ 1, signals[1]])
        if kind == "ite":
            condition, then, otherwise = signals
            branches = [condition, then], [condition ^ 1, otherwise]
            return self.gate("or", [self.gate("and", branch) for branch in branches])
        result = _TRUE
        for signal in signals:
            if result != _TRUE:
                self.gates += (result, signal)
                signal = 2 * len(self.inputs) + len(self.gates)
            result = signal
        return result
