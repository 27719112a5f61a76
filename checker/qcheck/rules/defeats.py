"""The propositional formula whose models are the plays that a strategy loses.

Stored proofs of strategies rest on every number and on the order of the clauses, which
docs/strategies.md therefore fixes.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    from qformats.aiger import Circuit

_TRUE = cython.declare(cython.int, 2)  # the literal of variable 1


@cython.final
@cython.cclass
class Defeats:
    """Of a strategy that claims `answer`. The `gates` that it has no function for are computed.

    From `first_clause` on, there is a clause for each of the game's. If the claim is truth, each
    starts with its *selector*, which says that it is false.
    """

    formula = cython.declare(Formula, visibility="readonly")
    answer = cython.declare(cython.bint, visibility="readonly")
    first_clause = cython.declare(cython.int, visibility="readonly")
    clause_count = cython.declare(cython.int, visibility="readonly")  # the game's
    first_selector = cython.declare(cython.int, visibility="readonly")
    codes = cython.declare(dict, visibility="readonly")  # by variable of the game
    nodes: vector[cython.int]  # by node of the circuit: its code
    clause: vector[cython.int]

    def __init__(
        self,
        game: Formula,
        circuit: Circuit,
        answer: bool,
        gates: Mapping[int, tuple[str, Sequence[int]]],
    ) -> None:
        self.formula = Formula()
        self.answer = answer
        self.clause_count = game.clause_count
        self.add(self.new_variable(), 0, 0)
        free = {*game.variables, *circuit.inputs}.difference(circuit.outputs)
        self.codes = {}
        for variable in sorted(free):
            self.codes[variable] = self.new_variable()
        self.add_circuit(circuit)
        for variable, (kind, inputs) in gates.items():
            if variable not in circuit.outputs:
                codes = [self.codes[abs(literal)] ^ (literal < 0) for literal in inputs]
                self.define(self.codes[variable], kind, codes)
        self.first_clause = self.formula.clause_count + 1
        self.first_selector = self.formula.names.size()
        self.add_game(game)

    def node_codes(self) -> list[int]:
        return self.nodes

    @cython.cfunc
    def add_circuit(self, circuit: Circuit) -> cython.int:
        left: cython.size_t
        right: cython.size_t
        self.nodes.push_back(_TRUE ^ 1)
        for variable in circuit.inputs:
            self.nodes.push_back(self.codes[variable])
        for left, right in circuit.operands():
            PyErr_CheckSignals()
            first: cython.int = max(self.code_of(left), self.code_of(right))
            second: cython.int = min(self.code_of(left), self.code_of(right))
            gate: cython.int = first
            if second != _TRUE:
                gate = self.new_variable()
                self.add(gate ^ 1, first, 0)
                self.add(gate ^ 1, second, 0)
                self.add(gate, first ^ 1, second ^ 1)
            self.nodes.push_back(gate)
        for variable, left in circuit.outputs.items():
            self.codes[variable] = self.code_of(left)

    @cython.cfunc
    def define(self, gate: cython.int, kind: str, inputs: list) -> cython.int:
        if kind == "or":
            self.define(gate ^ 1, "and", [code ^ 1 for code in inputs])
        elif kind == "and":
            for code in inputs:
                self.add(gate ^ 1, code, 0)
            self.clause = [gate, *[code ^ 1 for code in inputs]]
            self.end_clause()
        elif kind == "xor":
            self.define(gate, "ite", [inputs[0], inputs[1] ^ 1, inputs[1]])
        else:
            for unless, value in ((inputs[0] ^ 1, inputs[1]), (inputs[0], inputs[2])):
                self.add(unless, gate ^ 1, value)
                self.add(unless, gate, value ^ 1)

    @cython.cfunc
    def add_game(self, game: Formula) -> cython.int:
        clause: cython.size_t
        at: cython.size_t
        codes: vector[cython.int] = [0, *[self.codes[name] for name in game.variables]]
        literals = cython.declare(vector[cython.int])
        for at in range(game.literals.size()):
            literals.push_back(codes[game.literals[at] >> 1] ^ (game.literals[at] & 1))
        for clause in range(game.tautology.size()):
            PyErr_CheckSignals()
            if self.answer:
                self.clause.push_back(self.new_variable())
            for at in range(game.starts[clause], game.starts[clause + 1]):
                self.clause.push_back(literals[at])
            self.end_clause()
        if not self.answer:
            return 0
        for clause in range(game.tautology.size()):
            for at in range(game.starts[clause], game.starts[clause + 1]):
                self.add(2 * (self.first_selector + clause) + 1, literals[at] ^ 1, 0)
        for clause in range(game.tautology.size()):
            self.clause.push_back(2 * (self.first_selector + clause))
        self.end_clause()

    @cython.cfunc
    def code_of(self, signal: cython.size_t) -> cython.int:
        return self.nodes.at(signal >> 1) ^ (signal & 1)

    @cython.cfunc
    def new_variable(self) -> cython.int:
        return 2 * self.formula.bind(self.formula.names.size(), False)

    @cython.cfunc
    def add(self, first: cython.int, second: cython.int, third: cython.int) -> cython.int:
        """A clause of up to three literals; 0 stands for none."""
        codes = cython.declare(cython.int[3], [first, second, third])
        return self.formula.add_clause(codes, 1 + (second != 0) + (third != 0))

    @cython.cfunc
    def end_clause(self) -> cython.int:
        self.formula.add_clause(self.clause.data(), self.clause.size())
        self.clause.clear()
