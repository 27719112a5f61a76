"""A circuit as its file states it, and the conditions that the grammar cannot express.

circuit.pxd explains the fields.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.qcir.circuit import (
    DEPEND,
    EXISTS,
    FORALL,
    FREE,
    HENKIN,
    ITE,
    MAX_SIZE,
    ON_PATH,
    OUTPUT,
    QUANTIFIED,
    WAITING,
    XOR,
    Gate,
    Meaning,
    Variable,
)
from cython.cimports.qformats.qcir.names import Names

from qformats.errors import FormatError
from qformats.qcir.complaints import quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qformats.doubts import Doubts

KEYWORDS = ("", "and", "or", "xor", "ite", "exists", "forall", "free", "depend", "henkin", "output")
_LONGEST_CYCLE_SHOWN = 6
_TOO_LARGE = f"the circuit is past the limit of {cython.cast(int, MAX_SIZE)} gates and literals"


class Circuit:
    """Filled statement by statement, in the file's order."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.names = Names()
        self.meanings.resize(1)
        self.prefix.resize(1)
        self.gates.resize(1)

    def add_statement(
        self, keyword: str, gate: str | None, bound: list[str], literals: list[str], line: int
    ) -> None:
        """For readers that are not compiled. A negated literal has "-" in front."""
        text: bytes
        for literal in bound + literals:
            text = literal.removeprefix("-").encode()
            self.push(2 * self.name_of(text, len(text)) + literal.startswith("-"), line)
        kind: cython.int = KEYWORDS.index(keyword.lower())
        if gate is not None:
            text = gate.encode()
            self.add_gate(self.name_of(text, len(text)), kind, len(bound), line)
        elif kind == OUTPUT:
            self.set_output(line)
        else:
            self.add_block(kind, line)

    def note_missing_comma(self, line: int) -> None:
        self.missing_comma = self.missing_comma or line

    def finish(self, doubts: Doubts) -> None:
        if self.missing_comma and not self.is_dqbf:
            raise self.error(self.missing_comma, "a comma is missing between two literals")
        self.output = self.resolved(self.output)
        self.check_names()
        if self.redefinitions:
            first = self.quoted(self.redefined_name)
            doubts.report_redefinitions(self.redefinition_line, first, self.redefinitions)
        self.walk_gates()

    def name_of(self, text: cython.p_const_char, size: cython.size_t) -> cython.int:
        name: cython.size_t = self.names.find_or_add(text, size)
        if name == self.meanings.size():
            self.meanings.push_back(Meaning(0, 0, 0, 0))
        return name

    def new_name(self, text: bytes) -> cython.int:
        self.meanings.push_back(Meaning(0, 0, 0, 0))
        return self.names.add(text, len(text))

    def push(self, code: cython.int, line: cython.longlong) -> cython.int:
        if self.operands.size() + self.gates.size() > cython.cast(cython.size_t, MAX_SIZE):
            raise self.error(line, _TOO_LARGE)
        self.operands.push_back(code)
        return 0

    def add_block(self, kind: cython.int, line: cython.longlong) -> cython.int:
        at: cython.int
        end: cython.int = self.operands.size()
        if kind == FREE and self.past_free:
            raise self.error(line, "free(...) must come before the quantifier blocks")
        self.past_free = kind != FREE
        if kind in (DEPEND, HENKIN):
            return self.add_dependent(line)
        self.check_variables(end, line)
        for at in range(self.pending, end):
            PyErr_CheckSignals()
            self.add_variable(self.operands[at] >> 1, kind, line)
        self.pending = end
        return 0

    def add_variable(self, name: cython.int, kind: cython.int, line: cython.longlong) -> cython.int:
        if self.meanings[name].variable:
            raise self.error(line, f"variable {self.quoted(name)} is bound twice")
        self.meanings[name].variable = self.prefix.size()
        self.prefix.push_back(Variable(name, kind, 0, 0))
        return 0

    def add_dependent(self, line: cython.longlong) -> cython.int:
        at: cython.int
        code: cython.int
        size: cython.int = self.operands.size()
        start: cython.int = self.pending + 1
        end: cython.int = start
        if size < start:
            raise self.error(line, "depend(...) needs the variable that it declares")
        self.check_variables(start, line)
        for at in range(start, size):
            code = self.operands[at]
            if not code & 1 and self.prefix[self.meanings[code >> 1].variable].kind == FORALL:
                self.operands[end] = code
                end += 1
            elif (text := "-" * (code & 1) + self.names.spelling(code >> 1)) != "0":
                raise self.error(line, f"{quoted(text)} is not a universal variable bound earlier")
        self.add_variable(self.operands[self.pending] >> 1, DEPEND, line)
        self.prefix[self.prefix.size() - 1].start = start
        self.prefix[self.prefix.size() - 1].end = end
        self.operands.resize(end)
        self.pending = end
        self.is_dqbf = True
        return 0

    def set_output(self, line: cython.longlong) -> cython.int:
        count: cython.int = self.operands.size() - self.pending
        if count != 1:
            raise self.error(line, f"output takes 1 literal, not {count}")
        self.output, self.output_line = self.operands.back(), line
        self.operands.pop_back()
        return 0

    def add_gate(
        self, name: cython.int, kind: cython.int, bound: cython.int, line: cython.longlong
    ) -> cython.int:
        at: cython.int
        gate: Gate = Gate(
            name, self.pending, self.pending + bound, self.operands.size(), line, kind, False
        )
        found: cython.int = gate.end - gate.inputs
        wanted: cython.int = 2 if kind == XOR else 3 if kind == ITE else found
        if self.meanings[name].variable:
            raise self.error(line, f"{self.quoted(name)} is both a variable and a gate")
        if kind in (EXISTS, FORALL):
            if self.is_dqbf:
                raise self.error(line, "a file with depend(...) cannot have quantifier gates")
            wanted = 1
        if found != wanted:
            inputs = "1 input" if wanted == 1 else f"{wanted} inputs"
            raise self.error(line, f"{KEYWORDS[kind]} takes {inputs}, not {found}")
        if self.operands.size() + self.gates.size() > cython.cast(cython.size_t, MAX_SIZE):
            raise self.error(line, _TOO_LARGE)
        if bound:
            self.check_variables(gate.inputs, line)
        if self.redefinitions:
            for at in range(gate.inputs, gate.end):
                self.operands[at] = self.resolved(self.operands[at])

        earlier: cython.int = self.meanings[self.resolved(2 * name) >> 1].gate
        if earlier:
            if self.repeats(cython.address(gate), cython.address(self.gates[earlier])):
                self.operands.resize(self.pending)
                return 0
            if not self.redefinitions:
                self.redefinition_line, self.redefined_name = line, name
            self.redefinitions += 1
            gate.name = self.new_name(f"{self.names.spelling(name)}#{self.redefinitions}".encode())
            self.meanings[name].latest = gate.name
        for at in range(gate.start, gate.inputs):
            self.meanings[self.operands[at] >> 1].binders += 1
        self.meanings[gate.name].gate = self.gates.size()
        self.gates.push_back(gate)
        self.pending = gate.end
        return 0

    def check_variables(self, end: cython.int, line: cython.longlong) -> cython.int:
        """The pending operands before `end` must be different names without signs."""
        at: cython.int
        name: cython.int
        self.marks.resize(self.meanings.size())
        for at in range(self.pending, end):
            name = self.operands[at] >> 1
            if self.operands[at] & 1:
                found = quoted("-" + self.names.spelling(name))
                raise self.error(line, f"expected a variable, found {found}")
            if self.marks[name]:
                raise self.error(line, f"variable {self.quoted(name)} is bound twice")
            self.marks[name] = True
        for at in range(self.pending, end):
            self.marks[self.operands[at] >> 1] = False
        return 0

    def resolved(self, code: cython.int) -> cython.int:
        latest: cython.int = self.meanings[code >> 1].latest
        return 2 * latest + (code & 1) if latest else code

    def repeats(self, gate: cython.pointer[Gate], earlier: cython.pointer[Gate]) -> cython.bint:
        at: cython.int
        if gate.kind != earlier.kind or gate.end - gate.start != earlier.end - earlier.start:
            return False
        for at in range(gate.end - gate.start):
            if self.operands[gate.start + at] != self.operands[earlier.start + at]:
                return False
        return True

    def check_names(self) -> cython.int:
        """Every name is a variable or a gate, and none is both."""
        at: cython.int
        gate: Gate
        meaning: Meaning
        odd: cython.int = 0
        for meaning in self.meanings:
            odd += (meaning.gate != 0) == (meaning.variable + meaning.binders != 0)
        if odd == 1:  # just the unused entry 0
            return 0
        for gate in self.gates:
            PyErr_CheckSignals()
            for at in range(gate.start, gate.inputs):
                if self.meanings[self.operands[at] >> 1].gate:
                    name = self.quoted(self.operands[at] >> 1)
                    raise self.error(gate.line, f"{name} is both a variable and a gate")
        self.check_known(self.output, self.output_line)
        for gate in self.gates:
            PyErr_CheckSignals()
            for at in range(gate.inputs, gate.end):
                self.check_known(self.operands[at], gate.line)
        return 0

    def check_known(self, code: cython.int, line: cython.longlong) -> cython.int:
        meaning: Meaning = self.meanings[code >> 1]
        if not meaning.gate | meaning.variable | meaning.binders:
            name = self.quoted(code >> 1)
            raise self.error(line, f"{name} is neither a gate nor a quantified or free variable")
        return 0

    def walk_gates(self) -> cython.int:
        """Sets each gate's `quantified`, unless there is a cycle."""
        root: cython.int
        used: cython.int
        gate: cython.pointer[Gate]
        path = cython.declare(vector[cython.int])
        progress = cython.declare(vector[cython.int])  # by gate on the path: its next operand
        states = cython.declare(vector[cython.char])  # by name
        states.resize(self.meanings.size())
        for root in range(1, cython.cast(cython.int, self.gates.size())):
            states[self.gates[root].name] = WAITING
        for root in range(1, cython.cast(cython.int, self.gates.size())):
            if states[self.gates[root].name] == WAITING:
                path.push_back(root)
                progress.push_back(self.gates[root].inputs)
            while not path.empty():
                PyErr_CheckSignals()
                gate = cython.address(self.gates[path.back()])
                states[gate.name] = ON_PATH
                at: cython.int = progress.back()
                while at < gate.end and states[self.operands[at] >> 1] <= QUANTIFIED:
                    gate.quantified |= states[self.operands[at] >> 1]
                    at += 1
                if at == gate.end:
                    gate.quantified |= gate.start != gate.inputs
                    states[gate.name] = gate.quantified
                    path.pop_back()
                    progress.pop_back()
                    continue
                used = self.meanings[self.operands[at] >> 1].gate
                if states[self.operands[at] >> 1] == ON_PATH:
                    cycle: list = path
                    raise self.cycle_error([*cycle[cycle.index(used) :], used])
                progress[progress.size() - 1] = at
                path.push_back(used)
                progress.push_back(self.gates[used].inputs)
        return 0

    def cycle_error(self, cycle: list) -> FormatError:
        if len(cycle) > _LONGEST_CYCLE_SHOWN:
            cycle[_LONGEST_CYCLE_SHOWN - 2 : len(cycle) - 1] = [0]
        path = [self.quoted(self.gates[gate].name) if gate else "..." for gate in cycle]
        return self.error(self.gates[cycle[0]].line, f"the gates form a cycle: {' -> '.join(path)}")

    def error(self, line: cython.longlong, cause: str) -> FormatError:
        return FormatError(self.source, line, cause)

    def quoted(self, name: cython.int) -> str:
        return quoted(self.names.spelling(name))
