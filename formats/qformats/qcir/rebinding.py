"""Finds the gates whose meaning changes where a quantifier gate binds a bound variable again.

rebinding.pxd explains the fields.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.qcir.circuit import Circuit, Gate, Meaning
from cython.cimports.qformats.qcir.rebinding import Span

MOST_PAIRS = 2**28  # of a gate and a variable in its set


class Rebinding:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.sets.resize(circuit.gates.size())
        self.surveyed.resize(circuit.gates.size())
        self.surveyed[0] = True
        self.seen.resize(circuit.meanings.size())
        self.choose_deputies()

    def find_set(self, root: cython.int) -> cython.int:
        circuit: Circuit = self.circuit
        at: cython.int
        waiting = cython.declare(vector[cython.int])
        if not self.surveyed[root]:
            waiting.push_back(root)
        while not waiting.empty():
            index: cython.int = waiting.back()
            if self.surveyed[index]:
                waiting.pop_back()
                continue
            for at in range(circuit.gates[index].inputs, circuit.gates[index].end):
                used: cython.int = circuit.meanings[circuit.operands[at] >> 1].gate
                if not self.surveyed[used]:
                    waiting.push_back(used)
            if waiting.back() == index:
                self.survey(index)
        return 0

    def choose_deputies(self) -> cython.int:
        """One variable stands for all that the very same quantifier gates bind."""
        circuit: Circuit = self.circuit
        at: cython.int
        name: cython.int
        group: cython.int
        gate: Gate
        meaning: Meaning
        groups = cython.declare(vector[cython.int])  # by name
        parts = cython.declare(vector[cython.int])  # by group: the last that was split from it
        firsts = cython.declare(vector[cython.int])  # by group: its first name
        groups.resize(circuit.meanings.size())
        parts.resize(1)
        for gate in circuit.gates:
            PyErr_CheckSignals()
            first_new: cython.int = parts.size()
            for at in range(gate.start, gate.inputs):
                name = circuit.operands[at] >> 1
                meaning = circuit.meanings[name]
                if meaning.binders + (meaning.variable != 0) > 1:
                    group = groups[name]
                    if parts[group] < first_new:
                        parts[group] = parts.size()
                        parts.push_back(0)
                    groups[name] = parts[group]
        firsts.resize(parts.size())
        self.deputies.resize(groups.size())
        for name in range(cython.cast(cython.int, groups.size())):
            if groups[name]:
                firsts[groups[name]] = firsts[groups[name]] or name
                self.deputies[name] = firsts[groups[name]]
        return 0

    def survey(self, index: cython.int) -> cython.int:
        """Makes a gate's set from those of its inputs, and shares the largest if it is the same."""
        circuit: Circuit = self.circuit
        at: cython.int
        member: cython.int
        used: Span
        largest: Span = Span(0, 0)
        gate: Gate = circuit.gates[index]
        start: cython.int = self.members.size()
        for at in range(gate.start, gate.inputs):
            self.seen[self.deputies[circuit.operands[at] >> 1]] = index
        for at in range(gate.inputs, gate.end):
            PyErr_CheckSignals()
            self.take(self.deputies[circuit.operands[at] >> 1], index)
            used = self.sets[circuit.meanings[circuit.operands[at] >> 1].gate]
            for member in range(used.start, used.end):
                self.take(self.members[member], index)
            if used.end - used.start > largest.end - largest.start:
                largest = used
        end: cython.int = self.members.size()
        if gate.start == gate.inputs and end - start == largest.end - largest.start:
            self.members.resize(start)
            self.sets[index] = largest
        else:
            self.sets[index] = Span(start, end)
        self.surveyed[index] = True
        if self.members.size() > MOST_PAIRS:
            raise circuit.error(
                gate.line,
                "too many gates use too many variables that are bound more than once"
                f" (the limit is {MOST_PAIRS} such pairs)",
            )
        return 0

    def take(self, deputy: cython.int, index: cython.int) -> cython.int:
        if deputy and self.seen[deputy] != index:
            self.seen[deputy] = index
            self.members.push_back(deputy)
        return 0
