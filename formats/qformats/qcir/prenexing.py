"""Numbers a circuit's variables and gates, and moves its quantifier gates into the prefix.

A circuit that is monotone in a quantifier gate keeps its value if that quantifier moves to the
front, to any place after the variables that the gate depends on. So negations are pushed through
every gate that has a quantifier below it, xor and ite being spelled out with and and or. A gate
is copied once for each sign that it is needed in, and for each binding of its variables.
prenexing.pxd explains the fields.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.qcir.circuit import AND, EXISTS, FORALL, ITE, OR, XOR, Circuit, Gate
from cython.cimports.qformats.qcir.prenexing import Bound, Frame, Named
from cython.cimports.qformats.qcir.scopes import Scopes

from qformats.qcir.circuit import KEYWORDS

MOST_COPIED = 1_000_000  # gates, inputs and variables, beyond four times the file's own


class PrenexCircuit:
    def __cinit__(self) -> None:
        self.starts.push_back(0)
        self.add(0, 0)

    def reserve(self, names: cython.size_t, inputs: cython.size_t) -> cython.int:
        self.kinds.reserve(names)
        self.levels.reserve(names)
        self.starts.reserve(names + 1)
        self.inputs.reserve(inputs)
        self.file_gates.reserve(names)
        return 0

    def add(self, kind: cython.int, level: cython.int) -> cython.int:
        self.kinds.push_back(kind)
        self.levels.push_back(level)
        self.starts.push_back(self.inputs.size())
        return self.kinds.size() - 1

    def variable_names(self) -> dict[int, str]:
        named: Named
        names = {}
        for named in self.shown:
            PyErr_CheckSignals()
            names[named.number] = self.names.spelling(named.name)
        return names

    def gate_names(self) -> dict[str, int]:
        named: Named
        numbers = {}
        for named in self.file_gates:
            PyErr_CheckSignals()
            if name := self.names.spelling(named.name):
                numbers[name] = named.number
        return numbers

    def gates(self) -> dict[int, tuple[str, list[int]]]:
        number: cython.size_t
        at: cython.int
        gates = {}
        for number in range(self.kinds.size()):
            PyErr_CheckSignals()
            if self.kinds[number]:
                inputs = []
                for at in range(self.starts[number], self.starts[number + 1]):
                    inputs.append(self.inputs[at])
                gates[number] = KEYWORDS[self.kinds[number]], inputs
        return gates


def prenex(circuit: Circuit) -> PrenexCircuit:
    return _Prenexer(circuit).run()


@cython.final
@cython.cclass
class _Prenexer:
    """A depth-first walk from the output, with stacks of its own."""

    circuit: Circuit
    scopes: Scopes
    result: PrenexCircuit
    frames: vector[Frame]
    literals: vector[cython.int]  # what the inputs that the frames have left became
    bound: vector[Bound]
    copy_counts: vector[cython.int]  # by gate
    settled: vector[cython.int]  # by code: what it became outside all scopes, or 0
    allowance: cython.longlong

    def __init__(self, circuit: Circuit) -> None:
        gate: Gate
        self.circuit = circuit
        self.scopes = Scopes(circuit)
        self.result = PrenexCircuit()
        self.result.names = circuit.names
        self.copy_counts.resize(circuit.gates.size())
        self.settled.resize(2 * circuit.meanings.size())
        self.result.reserve(circuit.meanings.size(), circuit.operands.size())
        self.allowance = 4 * (circuit.gates.size() - 1) + MOST_COPIED
        for gate in circuit.gates:
            self.allowance += 4 * (gate.end - gate.start)

    def run(self) -> PrenexCircuit:
        number: cython.size_t
        level: cython.int = 0
        for number in range(1, self.circuit.prefix.size()):
            level += level & 1 != (self.circuit.prefix[number].kind == FORALL)
            self.result.add(0, level)
            self.result.shown.push_back(Named(self.circuit.prefix[number].name, number))
        self.enter(self.circuit.output, 0, self.circuit.output_line)
        steps: cython.size_t = 0
        while not self.frames.empty():
            if not steps & 0xFF:
                PyErr_CheckSignals()
            steps += 1
            self.step()
        self.result.output = self.literals.back()
        self.place_variables(level)
        self.name_variables()
        self.name_gates()
        return self.result

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def enter(self, code: cython.int, user: cython.int, line: cython.longlong) -> cython.int:
        """Starts on a literal that a copy uses in that line, or finds what it has become."""
        at: cython.int
        literal: cython.int
        if self.scopes.bindings.size() == 1 and self.settled[code]:
            self.literals.push_back(self.settled[code])
            return 0
        name: cython.int = code >> 1
        index: cython.int = self.circuit.meanings[name].gate
        if not index:
            literal = self.scopes.use_variable(name, user)
            if not literal:
                cause = f"variable {self.circuit.quoted(name)} is used outside its quantifier gate"
                raise self.circuit.error(line, cause)
            self.literals.push_back(-literal if code & 1 else literal)
            return 0

        gate: cython.pointer[Gate] = cython.address(self.circuit.gates[index])
        pushed: cython.bint = code & gate.quantified
        negated: cython.bint = code & 1 != pushed
        copy: cython.int = self.scopes.find(index, pushed)
        if copy:
            literal = self.scopes.copies[copy].literal
            self.literals.push_back(-literal if negated else literal)
            return self.scopes.use_copy(copy, user)

        self.allowance -= 1 + gate.end - gate.start
        if self.allowance < 0:
            raise self.circuit.error(
                gate.line,
                "prenexing needs too many copies of shared gates such as"
                f" {self.circuit.quoted(name)}"
                f" (the limit is {MOST_COPIED} more gates, inputs and variables)",
            )
        self.copy_counts[index] += 1
        copy = self.scopes.add(index, pushed)
        self.scopes.use_copy(copy, user)
        self.frames.push_back(Frame(index, copy, 0, pushed, negated))
        for at in range(gate.start, gate.inputs):
            name = self.circuit.operands[at] >> 1
            literal = self.result.add(0, 0)
            self.scopes.bind(name, literal, copy)
            self.bound.push_back(Bound(name, literal, copy, (gate.kind == FORALL) != pushed))
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def step(self) -> cython.int:
        """Enters the next input of the innermost copy, or leaves that copy."""
        frame: Frame = self.frames.back()
        gate: cython.pointer[Gate] = cython.address(self.circuit.gates[frame.gate])
        inputs: cython.p_int = self.circuit.operands.data() + gate.inputs
        count: cython.int = gate.end - gate.inputs
        self.frames[self.frames.size() - 1].step += 1
        if gate.quantified and gate.kind in (XOR, ITE):
            # xor(a, b) is ite(a, -b, b), and the negation of ite(a, b, c) is ite(a, -b, -c).
            if frame.step in (2, 4):
                self.add_gate(AND, 2)
            if frame.step in (0, 2):
                return self.enter(inputs[0] ^ (frame.step == 2), frame.copy, gate.line)
            if frame.step == 1:
                flipped: cython.bint = frame.pushed != (gate.kind == XOR)
                return self.enter(inputs[1] ^ flipped, frame.copy, gate.line)
            if frame.step == 3:
                return self.enter(inputs[count - 1] ^ frame.pushed, frame.copy, gate.line)
            self.add_gate(OR, 2)
        elif frame.step < count:
            return self.enter(inputs[frame.step] ^ frame.pushed, frame.copy, gate.line)
        elif gate.kind in (EXISTS, FORALL):
            self.scopes.close(frame.copy)
        elif frame.pushed:
            self.add_gate(OR if gate.kind == AND else AND, count)
        else:
            self.add_gate(gate.kind, count)
        self.scopes.copies[frame.copy].literal = self.literals.back()
        if self.scopes.bindings.size() == 1:
            self.settled[2 * gate.name + frame.pushed] = self.literals.back()
            if not gate.quantified:
                self.settled[2 * gate.name + 1] = -self.literals.back()
        if frame.negated:
            self.literals[self.literals.size() - 1] *= -1
        self.frames.pop_back()
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_gate(self, kind: cython.int, count: cython.int) -> cython.int:
        """Puts a gate in the place of the last literals."""
        at: cython.size_t
        start: cython.size_t = self.literals.size() - count
        for at in range(start, self.literals.size()):
            self.result.inputs.push_back(self.literals[at])
        self.literals.resize(start)
        self.literals.push_back(self.result.add(kind, 0))
        return 0

    @cython.cfunc
    def place_variables(self, last_of_prefix: cython.int) -> None:
        """A scope's level is the first of its kind from that of the scope that it depends on."""
        variable: Bound
        levels = cython.declare(vector[cython.int])  # by scope
        levels.resize(self.scopes.copies.size())
        levels[0] = last_of_prefix
        for variable in self.bound:
            level: cython.int = levels[self.scopes.copies[variable.scope].ended_by]
            levels[variable.scope] = level + (level & 1 != variable.universal)
            self.result.levels[variable.number] = levels[variable.scope]

    @cython.cfunc
    def name_variables(self) -> None:
        variable: Bound
        uses = cython.declare(vector[cython.int])  # by name
        uses.resize(self.circuit.meanings.size())
        for variable in self.bound:
            uses[variable.name] += 1
        for variable in self.bound:
            if uses[variable.name] == 1 and not self.circuit.meanings[variable.name].variable:
                self.result.shown.push_back(Named(variable.name, variable.number))

    @cython.cfunc
    def name_gates(self) -> None:
        index: cython.size_t
        for index in range(1, self.circuit.gates.size()):
            PyErr_CheckSignals()
            number: cython.int = 0
            if self.copy_counts[index] == 1 and not self.circuit.gates[index].quantified:
                number = self.scopes.copies[self.scopes.latest[2 * index]].literal
            self.result.file_gates.push_back(Named(self.circuit.gates[index].name, number))
