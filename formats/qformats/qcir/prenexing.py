"""Numbers a circuit's variables and gates, and moves its quantifier gates into the prefix.

A circuit that is monotone in a quantifier gate keeps its value if that quantifier moves to the
front, to any place after the variables that the gate depends on. So negations are pushed through
every gate that has a quantifier below it, xor and ite being spelled out with and and or. A gate
is copied once for each sign that it is needed in, and for each binding of its variables.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass, field

from qformats.qcir.circuit import Circuit, Gate, quoted

MOST_COPIED = 1_000_000  # gates, inputs and variables, beyond four times the file's own
MOST_PAIRS = 2**32  # of a gate and a variable of a quantifier gate; each takes a bit of memory
_COST_OF_LEAVING_A_SCOPE = 1 / 16
_QUANTIFIERS = ("exists", "forall")

# Work on one gate. In place of a recursive call of `literal`, it yields that call's arguments.
_Steps = Generator[tuple[str, bool, int], int, int]


@dataclass
class PrenexCircuit:
    """Variables and gates share the numbers from 1. Even levels are existential."""

    levels: dict[int, int] = field(default_factory=dict)  # by variable
    gates: dict[int, tuple[str, list[int]]] = field(default_factory=dict)  # inputs first
    names: dict[int, str] = field(default_factory=dict)
    gate_names: dict[str, int] = field(default_factory=dict)
    output: int = 0


@dataclass(eq=False, slots=True)
class _Scope:
    """One copy of a quantifier gate. `parent` is the innermost scope that it depends on."""

    binds: int  # as a set of bits
    level: int
    parent: _Scope | None


def prenex(circuit: Circuit) -> PrenexCircuit:
    return _Prenexer(circuit).run()


class _Prenexer:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.result = PrenexCircuit()
        self.bindings: dict[str, list[int]] = {}  # by variable: its numbers, innermost last
        self.copies: dict[tuple[str, _Scope, bool], int] = {}
        self.gate_variables: dict[int, str] = {}
        self.allowance: float = MOST_COPIED + 4 * sum(map(_size, circuit.gates.values()))

        level = 0
        for name, universal in circuit.prefix.items():
            level += level % 2 != universal
            self.result.names[self.bind(name, level)] = name
        self.scope = self.outermost = _Scope(0, level, None)

        self.bits = {name: bit for bit, name in enumerate(circuit.bound_by_gates())}
        self.open_variables: dict[str, int] = {}  # by gate: which of `bits` it uses unbound
        self.quantified: set[str] = set()  # the gates with a quantifier in or below them
        self.survey(circuit.inputs_first())

    def survey(self, order: list[str]) -> None:
        if len(order) * len(self.bits) > MOST_PAIRS:
            raise self.circuit.error(
                0,
                f"{len(order)} gates times {len(self.bits)} variables of quantifier gates"
                f" is past the limit of {MOST_PAIRS}",
            )
        for name in order if self.bits else ():
            gate = self.circuit.gates[name]
            inputs = [literal.lstrip("-") for literal in gate.inputs]
            used = self.as_bits(inputs)
            for each in inputs:
                used |= self.open_variables.get(each, 0)
            self.open_variables[name] = used & ~self.as_bits(gate.bound)
            if gate.bound or not self.quantified.isdisjoint(inputs):
                self.quantified.add(name)

    def as_bits(self, names: list[str]) -> int:
        return sum(1 << self.bits[name] for name in set(names) if name in self.bits)

    def run(self) -> PrenexCircuit:
        stack = [self.literal(self.circuit.output, False, self.circuit.output_line)]
        number = None
        while stack:
            try:
                literal, negated, line = stack[-1].send(number)  # type: ignore[arg-type]
            except StopIteration as finished:
                stack.pop()
                number = finished.value
            else:
                stack.append(self.literal(literal, negated, line))
                number = None
        self.result.output = number or 0

        uses = Counter([*self.result.names.values(), *self.gate_variables.values()])
        self.result.names |= {x: name for x, name in self.gate_variables.items() if uses[name] == 1}
        self.result.gate_names = dict.fromkeys(self.circuit.gates, 0)
        copies = Counter(name for name, _, _ in self.copies)
        for (name, _, _), number in self.copies.items():
            if copies[name] == 1 and name not in self.quantified:
                self.result.gate_names[name] = number
        return self.result

    def literal(self, literal: str, negated: bool, line: int) -> _Steps:
        """The signed number of a literal that is used in that line, or of its negation."""
        name = literal.lstrip("-")
        negated ^= name != literal
        gate = self.circuit.gates.get(name)
        if gate is None:
            if not self.bindings.get(name):
                raise self.circuit.error(
                    line, f"variable {quoted(name)} is used outside its quantifier gate"
                )
            return -self.bindings[name][-1] if negated else self.bindings[name][-1]

        pushed = negated and name in self.quantified
        key = name, self.scope_of(name), pushed
        if key not in self.copies:
            self.allowance -= _size(gate)
            outer, self.scope = self.scope, key[1]
            if gate.kind in _QUANTIFIERS:
                self.copies[key] = yield from self.quantifier_gate(gate, pushed)
            elif name in self.quantified:
                self.copies[key] = yield from self.monotone_gate(gate, pushed)
            else:
                self.copies[key] = self.add_gate(gate.kind, (yield from _inputs(gate, False)))
            self.scope = outer
        if self.allowance < 0:
            raise self.circuit.error(
                gate.line,
                f"prenexing needs too many copies of shared gates such as {quoted(name)}"
                f" (the limit is {MOST_COPIED} more gates, inputs and variables)",
            )
        return -self.copies[key] if negated != pushed else self.copies[key]

    def scope_of(self, name: str) -> _Scope:
        """The innermost scope that binds a variable of the gate. Others do not change it."""
        used = self.open_variables.get(name, 0)
        scope = self.scope if used else self.outermost
        while scope.parent and not scope.binds & used:
            scope = scope.parent
            self.allowance -= _COST_OF_LEAVING_A_SCOPE
        return scope

    def quantifier_gate(self, gate: Gate, negated: bool) -> _Steps:
        universal = (gate.kind == "forall") != negated
        level = self.scope.level + (self.scope.level % 2 != universal)
        self.scope = _Scope(self.as_bits(gate.bound), level, self.scope)
        for name in gate.bound:
            self.gate_variables[self.bind(name, level)] = name
        body = yield gate.inputs[0], negated, gate.line
        for name in gate.bound:
            self.bindings[name].pop()
        return body

    def monotone_gate(self, gate: Gate, negated: bool) -> _Steps:
        if gate.kind in ("and", "or"):
            kind = "and" if (gate.kind == "and") != negated else "or"
            return self.add_gate(kind, (yield from _inputs(gate, negated)))
        # xor(a, b) is ite(a, -b, b), and the negation of ite(a, b, c) is ite(a, -b, -c).
        branches = []
        for condition_fails, branch in ((False, gate.inputs[1]), (True, gate.inputs[-1])):
            flipped = gate.kind == "xor" and not condition_fails
            condition = yield gate.inputs[0], condition_fails, gate.line
            value = yield branch, negated != flipped, gate.line
            branches.append(self.add_gate("and", [condition, value]))
        return self.add_gate("or", branches)

    def bind(self, name: str, level: int) -> int:
        number = self.next_number()
        self.result.levels[number] = level
        self.bindings.setdefault(name, []).append(number)
        return number

    def add_gate(self, kind: str, inputs: list[int]) -> int:
        number = self.next_number()
        self.result.gates[number] = kind, inputs
        return number

    def next_number(self) -> int:
        return len(self.result.levels) + len(self.result.gates) + 1


def _inputs(gate: Gate, negated: bool) -> Generator[tuple[str, bool, int], int, list[int]]:
    numbers = []
    for literal in gate.inputs:
        numbers.append((yield literal, negated, gate.line))
    return numbers


def _size(gate: Gate) -> int:
    return 1 + len(gate.inputs) + len(gate.bound)
