"""Tells the walk over a circuit when it may use the copy of a gate again.

A copy lasts until the innermost scope that it depends on closes. That scope is not worked out
beforehand, which would take a set of variables for each gate. A closing scope follows the links up
from its variables, and ends every copy that it meets. From then on it stands for all of those, so
that each link is followed once. scopes.pxd explains the fields.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.qformats.qcir.circuit import Circuit
from cython.cimports.qformats.qcir.rebinding import Rebinding, Span
from cython.cimports.qformats.qcir.scopes import Binding, Copy, Link


class Scopes:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.copies.reserve(circuit.gates.size())
        self.copies.resize(1)
        self.links.resize(1)
        self.bindings.resize(1)
        self.hiding.resize(1)
        self.latest.resize(2 * circuit.gates.size())
        self.binding_of.resize(circuit.meanings.size())

    def find(self, gate: cython.int, negated: cython.bint) -> cython.int:
        copy: cython.int = self.latest[2 * gate + negated]
        while self.copies[copy].ended_by:
            copy = self.copies[copy].earlier
            self.latest[2 * gate + negated] = copy
        if copy and self.copies[copy].checked < self.hiding.back():
            if self.is_hidden(gate, copy):
                return 0
            self.copies[copy].checked = self.hiding.back()
        return copy

    def is_hidden(self, gate: cython.int, copy: cython.int) -> cython.int:
        """Whether one of the gate's variables has been bound again since the copy was made."""
        at: cython.int
        if self.rebinding is None:
            self.rebinding = Rebinding(self.circuit)
        self.rebinding.find_set(gate)
        used: Span = self.rebinding.sets[gate]
        PyErr_CheckSignals()
        for at in range(used.start, used.end):
            if self.bindings[self.binding_of[self.rebinding.members[at]]].scope > copy:
                return True
        return False

    def add(self, gate: cython.int, negated: cython.bint) -> cython.int:
        copy: cython.int = self.copies.size()
        self.copies.push_back(Copy(0, self.latest[2 * gate + negated], 0, 0, 0, copy))
        self.latest[2 * gate + negated] = copy
        return copy

    def use_copy(self, copy: cython.int, user: cython.int) -> cython.int:
        if self.bindings.size() > 1:  # or else no scope is open that the copy could depend on
            self.copies[copy].users = self.link(user, self.copies[copy].users)
        return 0

    def use_variable(self, name: cython.int, user: cython.int) -> cython.int:
        binding: cython.int = self.binding_of[name]
        if not binding:
            return self.circuit.meanings[name].variable
        self.bindings[binding].users = self.link(user, self.bindings[binding].users)
        return self.bindings[binding].number

    def link(self, user: cython.int, next: cython.int) -> cython.int:
        self.links.push_back(Link(user, next))
        return self.links.size() - 1

    def bind(self, name: cython.int, number: cython.int, scope: cython.int) -> cython.int:
        earlier: cython.int = self.binding_of[name]
        if (earlier or self.circuit.meanings[name].variable) and self.hiding.back() != scope:
            self.hiding.push_back(scope)
        self.binding_of[name] = self.bindings.size()
        self.bindings.push_back(Binding(name, number, scope, earlier, 0))
        return 0

    def close(self, scope: cython.int) -> cython.int:
        link: cython.int
        user: cython.int
        if self.hiding.back() == scope:
            self.hiding.pop_back()
        while self.bindings.back().scope == scope:
            binding: Binding = self.bindings.back()
            self.binding_of[binding.name] = binding.earlier
            self.to_visit.push_back(binding.users)
            self.bindings.pop_back()
        while not self.to_visit.empty():
            PyErr_CheckSignals()
            link = self.to_visit.back()
            self.to_visit.pop_back()
            while link:
                user = self.enclosing(self.links[link].user)
                if user != scope:
                    self.copies[user].ended_by = scope
                    self.copies[user].inside = scope
                    self.to_visit.push_back(self.copies[user].users)
                link = self.links[link].next
        return 0

    def enclosing(self, copy: cython.int) -> cython.int:
        """The copy itself if it has not ended, and else the scope that stands for it."""
        while self.copies[copy].inside:
            outer: cython.int = self.copies[copy].inside
            self.copies[copy].inside = self.copies[outer].inside or outer
            copy = self.copies[copy].inside
        return copy
