"""Turns a prenex circuit into clauses, as Plaisted and Greenbaum do.

Stored proofs of QCIR files rest on every number and on the order of the clauses, which
docs/qcir.md therefore fixes.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdlib import abs as magnitude
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.qcir.circuit import AND, DEPEND, FORALL, ITE, XOR, Circuit, Variable
from cython.cimports.qformats.qcir.prenexing import PrenexCircuit


def to_formula(circuit: Circuit, prenexed: PrenexCircuit) -> Formula:
    """`circuit` is asked only for its dependencies."""
    encoder: _Encoder = _Encoder(prenexed)
    if circuit.is_dqbf:
        encoder.bind_with_dependencies(circuit)
    else:
        encoder.bind_by_level()
    encoder.add_clauses()
    return encoder.formula


@cython.final
@cython.cclass
class _Encoder:
    circuit: PrenexCircuit
    count: cython.int  # of variables and gates
    formula: Formula
    indices: vector[cython.int]  # by number: the formula's index
    used: vector[cython.char]  # by code in the formula: whether a clause holds it
    clause: vector[cython.int]

    def __init__(self, circuit: PrenexCircuit) -> None:
        self.circuit = circuit
        self.count = circuit.kinds.size() - 1
        self.formula = Formula()
        self.indices.resize(self.count + 1)
        self.used.resize(2 * self.count + 2)

    @cython.cfunc
    def bind_by_level(self) -> None:
        """Each gate is existential, and as far out as its inputs allow."""
        number: cython.int
        level: cython.int
        at: cython.int
        circuit: PrenexCircuit = self.circuit
        levels: cython.p_int = circuit.levels.data()
        # A constant in front of a universal first block would take the witness from its player.
        first: cython.int = -1
        for number in range(1, self.count + 1):
            if not circuit.kinds[number] and not 0 <= first <= levels[number]:
                first = levels[number]
        for number in range(1, self.count + 1):
            PyErr_CheckSignals()
            if circuit.kinds[number]:
                level = max(first, 0)
                for at in range(circuit.starts[number], circuit.starts[number + 1]):
                    level = max(level, levels[magnitude(circuit.inputs[at])])
                levels[number] = level + (level & 1)

        lowest = cython.declare(vector[cython.int])  # by level: its first number, or 0
        following = cython.declare(vector[cython.int])  # by number: the next of its level, or 0
        lowest.resize(self.count + 2)
        following.resize(self.count + 1)
        for number in range(self.count, 0, -1):
            following[number] = lowest[levels[number]]
            lowest[levels[number]] = number
        for level in range(self.count + 2):
            number = lowest[level]
            while number:
                PyErr_CheckSignals()
                self.indices[number] = self.formula.bind(number, level & 1)
                number = following[number]

    @cython.cfunc
    def bind_with_dependencies(self, circuit: Circuit) -> None:
        """The gates come after the file's prefix, and so depend on every universal."""
        number: cython.int
        at: cython.int
        universals = cython.declare(vector[cython.int])
        for number in range(1, self.count + 1):
            PyErr_CheckSignals()
            variable: Variable = circuit.prefix[0 if self.circuit.kinds[number] else number]
            if variable.kind != DEPEND:
                self.indices[number] = self.formula.bind(number, variable.kind == FORALL)
                continue
            universals.clear()
            for at in range(variable.start, variable.end):
                place: cython.int = circuit.meanings[circuit.operands[at] >> 1].variable
                universals.push_back(self.indices[place])
            index: cython.int = self.formula.declare(number, universals.data(), universals.size())
            self.indices[number] = index

    @cython.cfunc
    def add_clauses(self) -> None:
        """A gate's literal implies its meaning, but only if some clause holds that literal."""
        gate: cython.int
        sign: cython.int
        output: cython.int = self.code_of(self.circuit.output)
        self.used[output] = True
        for gate in range(self.count, 0, -1):
            PyErr_CheckSignals()
            for sign in range(2):
                if self.used[2 * self.indices[gate] + sign]:
                    self.mark_inputs(gate, sign)
        for gate in range(1, self.count + 1):
            PyErr_CheckSignals()
            for sign in range(2):
                if self.circuit.kinds[gate] and self.used[2 * self.indices[gate] + sign]:
                    self.define(gate, sign)
        self.formula.add_clause(cython.address(output), 1)
        self.formula.is_circuit = True
        self.formula.declared_variables = self.count
        self.formula.declared_clauses = self.formula.clause_count

    @cython.cfunc
    @cython.exceptval(check=False)
    def mark_inputs(self, gate: cython.int, sign: cython.int) -> cython.void:
        at: cython.int
        kind: cython.int = self.circuit.kinds[gate]
        start: cython.int = self.circuit.starts[gate]
        for at in range(start, self.circuit.starts[gate + 1]):
            code: cython.int = self.code_of(self.circuit.inputs[at]) ^ sign
            self.used[code] = True
            if kind == XOR or (kind == ITE and at == start):
                self.used[code ^ 1] = True

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def define(self, gate: cython.int, sign: cython.int) -> cython.int:
        """Adds the clauses by which the gate, or its negation if `sign` is 1, holds."""
        at: cython.int
        kind: cython.int = self.circuit.kinds[gate]
        inputs: cython.p_int = self.circuit.inputs.data() + self.circuit.starts[gate]
        count: cython.int = self.circuit.starts[gate + 1] - self.circuit.starts[gate]
        codes = cython.declare(cython.int[3])
        codes[0] = (2 * self.indices[gate] + sign) ^ 1
        if kind in (XOR, ITE):
            codes[1] = self.code_of(inputs[0]) ^ 1
            codes[2] = self.code_of(inputs[1]) ^ sign ^ (kind == XOR)
            self.formula.add_clause(codes, 3)
            codes[1] ^= 1
            codes[2] = self.code_of(inputs[count - 1]) ^ sign
            self.formula.add_clause(codes, 3)
        elif (kind == AND) != sign:
            for at in range(count):
                codes[1] = self.code_of(inputs[at]) ^ sign
                self.formula.add_clause(codes, 2)
        else:
            self.clause.clear()
            self.clause.push_back(codes[0])
            for at in range(count):
                self.clause.push_back(self.code_of(inputs[at]) ^ sign)
            self.formula.add_clause(self.clause.data(), self.clause.size())
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def code_of(self, literal: cython.int) -> cython.int:
        return 2 * self.indices[magnitude(literal)] + (literal < 0)
