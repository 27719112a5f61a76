# cython: infer_types=True
"""Turns the rewrites of a trace into notes for the proof that the strategy wins.

The present formula's clauses are facts about *working copies* of its variables, and two links make
each copy equal to its signal. A repair changes a signal. The copy follows by one RAT step, with the
trace's own hints, and so no clause has to be proved again.

A refutation goes forward: the input's clauses hold if the strategy loses, and so do all later ones.
A proof of truth goes backward: the last formula's clauses hold, and so do all earlier ones. After a
negation it goes forward again, under the guard that the output is false. mirror.pxd explains the
fields.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.matrix import Matrix, is_present, literals_of, size_of
from cython.cimports.qformats.trace import Rewrite
from cython.cimports.qsolve.strategy.graph import Graph, signal_of
from cython.cimports.qsolve.strategy.notes import FLIPS, FOLLOWS, FORGETS, GROUP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cython.cimports.qsolve.strategy.mirror import Change, Partner


class Mirror:
    def __init__(self, graph: Graph, matrix: Matrix, step: Rewrite, answer: bool) -> None:
        self.graph = graph
        self.notes = graph.notes
        self.matrix = matrix
        self.step = step
        self.notes.is_backward = answer
        self.known.push_back(0)
        self.known.insert(self.known.end(), self.notes.known.begin(), self.notes.known.end())

    def start(self) -> cython.int:
        self.copies.resize(1)
        self.links.resize(2)
        while self.copies.size() < self.signals.size():
            self.declare()
        self.facts.clear()
        while self.facts.size() < self.matrix.clauses.size():
            self.facts.push_back(self.notes.new_fact())
        return self.convert(not self.notes.is_backward)

    def finish(self) -> cython.int:
        notes = self.notes
        self.known.resize(self.facts.size())
        notes.known.clear()
        for clause in range(self.facts.size()):
            if is_present(self.matrix, clause):
                self.known[clause] = notes.new_fact()
                notes.known.push_back(self.known[clause])
        for variable in range(1, self.copies.size() if notes.is_backward else 0):
            self.link(variable)
        self.convert(notes.is_backward)
        notes.is_backward = False
        return 0

    def declare(self) -> cython.int:
        self.copies.push_back(2 * self.notes.copies)
        self.notes.copies += 1
        for _ in range(2):
            self.links.push_back(self.notes.new_fact())
        return 0 if self.notes.is_backward else self.link(self.copies.size() - 1)

    def define(self, clauses: cython.pointer[vector[cython.int]]) -> cython.int:
        for clause in clauses[0]:
            self.state_signals(clause)
            self.notes.cite(cython.address(self.graph.touched))
            self.notes.commit(FOLLOWS, self.known[clause])
        return 0

    def before_negation(self, output: cython.int) -> cython.int:
        """The output will follow from the refutation's last fact, which is the guard."""
        notes, graph = self.notes, self.graph
        literal: cython.int
        falsities = cython.declare(vector[cython.int])
        for literal in literals_of(self.matrix, output)[: size_of(self.matrix, output)]:
            falsities.push_back(signal_of(self.signals, literal ^ 1))
        graph.touched.clear()
        guard = graph.conjoin_all(cython.address(falsities)) ^ 1
        notes.is_backward = True
        self.state_signals(output)
        notes.supports.push_back(notes.conclusion)
        notes.cite(cython.address(graph.touched))
        notes.commit(FOLLOWS, self.known[output])
        notes.end_block()
        notes.is_backward, notes.guard = False, guard
        return 0

    def after_negation(self) -> cython.int:
        while self.known.size() < self.matrix.clauses.size():
            self.state_signals(self.known.size())
            self.notes.cite(cython.address(self.graph.touched))
            self.known.push_back(self.notes.commit(FOLLOWS, 0))
        return self.start()

    def follow_hints(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int
    ) -> cython.int:
        self.state(clause, size, left_out)
        self.cite_hints(0)
        return self.notes.commit(FOLLOWS, self.target)

    def repair(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int, source: cython.int
    ) -> cython.int:
        """A literal is left out if it is the universal pivot of the clause numbered `source`."""
        notes, hints, change = self.notes, cython.address(self.step.hints), self.changes.back()
        lemmas = cython.declare(vector[cython.int])  # that no partner is harmed
        self.group_at.resize(self.facts.size())
        for at in range(hints.size()):
            if hints[0][at] < 0 and is_present(self.matrix, -hints[0][at]):
                self.group_at[-hints[0][at]] = at
        for partner in self.partners:
            self.state(clause, size, left_out)
            notes.terms.push_back(partner.harmed ^ 1)
            self.cite_harm(partner)
            self.cite_hints(0)
            at = self.group_at[partner.clause]
            if at < hints.size() and hints[0][at] == -partner.clause:
                self.cite_hints(at + 1)
            lemmas.push_back(notes.commit(FOLLOWS, 0))

        # Going backward, the links from before the step are the ones that the flip makes.
        link = self.links[change.literal ^ (left_out != 0)]
        for turn in range(2):
            if turn == (left_out != 0):
                self.cite_links(clause, size)
                self.relink(change, True)
                link = link if notes.is_backward else self.links[change.literal]
                continue
            self.state(clause, size, left_out)
            self.cite_links(clause, size)
            notes.cite(cython.address(lemmas))
            notes.cite(cython.address(self.condition))
            notes.supports.push_back(change.gate)
            notes.supports.push_back(link)
            notes.supports.push_back(self.facts[source])
            notes.commit(FOLLOWS, self.target)
        for lemma in lemmas:
            notes.commit(FORGETS, lemma)
        self.changes.clear()
        self.partners.clear()
        self.harms.clear()
        return 0

    def reduce(self, clause: cython.int, left_out: cython.int, condition: cython.int) -> cython.int:
        """Without changes, the step goes on with the latest reduction."""
        notes, literals = self.notes, literals_of(self.matrix, clause)
        size = size_of(self.matrix, clause)
        if not self.changes.empty():
            notes.terms.push_back(condition ^ 1)
            notes.cite(cython.address(self.condition))
            for change in self.changes:
                notes.supports.push_back(change.gate)
            self.cite_links(literals, size)
            notes.supports.push_back(self.facts[clause])
            self.never = notes.commit(FOLLOWS, 0)
        for change in self.changes:
            notes.supports.push_back(self.never)
            self.relink(change, False)
        self.changes.clear()
        self.state(literals, size, left_out)
        self.cite_links(literals, size)
        notes.cite(cython.address(self.condition))
        notes.supports.push_back(self.never)
        return notes.commit(FOLLOWS, self.target)

    def add(self) -> cython.int:
        self.facts.push_back(self.target)
        return self.notes.commit(FORGETS, self.target) if self.notes.is_backward else 0

    def forget(self, clause: cython.int) -> cython.int:
        return 0 if self.notes.is_backward else self.notes.commit(FORGETS, self.facts[clause])

    def drop(self, clause: cython.int) -> cython.int:
        notes, longer = self.notes, self.facts[clause]
        self.facts[clause] = self.target
        if not notes.is_backward:
            return notes.commit(FORGETS, longer)
        self.state(literals_of(self.matrix, clause), size_of(self.matrix, clause), 0)
        notes.supports.push_back(self.target)
        notes.commit(FOLLOWS, longer)
        return notes.commit(FORGETS, self.target)

    def link(self, variable: cython.int) -> cython.int:
        literal: cython.int
        for literal in range(2 * variable, 2 * variable + 2):
            self.notes.terms.push_back(self.copy_of(literal))
            self.notes.terms.push_back(signal_of(self.signals, literal ^ 1))
            self.notes.commit(FLIPS, self.links[literal])
        return 0

    def relink(self, change: Change, has_groups: cython.bint) -> cython.int:
        """Moves the copy from the one signal to the other, which is true at least as often.

        The supports so far go to the flip.
        """
        notes, literal = self.notes, change.literal
        given = cython.declare(vector[cython.int])
        given.swap(notes.supports)
        rising, falling = self.links[literal], self.links[literal ^ 1]
        new_rising, new_falling, signal = notes.new_fact(), notes.new_fact(), change.after
        self.links[literal], self.links[literal ^ 1] = new_rising, new_falling
        if notes.is_backward:
            rising, new_rising, falling, new_falling = new_rising, rising, new_falling, falling
            signal = change.before

        notes.terms.push_back(self.copy_of(literal ^ 1))
        notes.terms.push_back(signal)
        notes.supports.push_back(falling)
        notes.supports.push_back(change.gate)
        notes.commit(FOLLOWS, new_falling)
        notes.commit(FORGETS, falling)

        notes.terms.push_back(self.copy_of(literal))
        notes.terms.push_back(signal ^ 1)
        notes.supports.push_back(rising)
        notes.supports.push_back(change.gate)
        if has_groups:
            notes.cite(cython.address(self.condition))
        notes.cite(cython.address(given))
        if has_groups and self.partners.empty():
            self.cite_hints(0)
            for at in range(self.step.hints.size()):
                if self.step.hints[at] < 0 and is_present(self.matrix, -self.step.hints[at]):
                    notes.supports.push_back(GROUP)
                    notes.supports.push_back(self.facts[-self.step.hints[at]])
                    self.cite_hints(at + 1)
        for partner in self.partners:
            notes.supports.push_back(GROUP)
            notes.supports.push_back(self.facts[partner.clause])
            self.cite_harm(partner)
        notes.commit(FLIPS, new_rising)
        return notes.commit(FORGETS, rising)

    def convert(self, to_copies: cython.bint) -> cython.int:
        for clause in range(self.facts.size()):
            if not is_present(self.matrix, clause):
                continue
            literals, size = literals_of(self.matrix, clause), size_of(self.matrix, clause)
            if to_copies:
                self.state(literals, size, 0)
            else:
                self.state_signals(clause)
            self.cite_links(literals, size)
            self.notes.supports.push_back(self.known[clause] if to_copies else self.facts[clause])
            self.notes.commit(FOLLOWS, self.facts[clause] if to_copies else self.known[clause])
        return self.notes.end_block()

    def state(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int
    ) -> cython.int:
        for place in range(size):
            if clause[place] != left_out:
                self.notes.terms.push_back(self.copy_of(clause[place]))
        return 0

    def state_signals(self, clause: cython.int) -> cython.int:
        literal: cython.int
        for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
            self.notes.terms.push_back(signal_of(self.signals, literal))
        return 0

    def cite_links(self, clause: cython.p_const_int, size: cython.int) -> cython.int:
        for place in range(size):
            self.notes.supports.push_back(self.links[clause[place]])
            self.notes.supports.push_back(self.links[clause[place] ^ 1])
        return 0

    def cite_hints(self, at: cython.size_t) -> cython.int:
        """Up to the next group."""
        while at < self.step.hints.size() and self.step.hints[at] > 0:
            if is_present(self.matrix, self.step.hints[at]):
                self.notes.supports.push_back(self.facts[self.step.hints[at]])
            at += 1
        return 0

    def cite_harm(self, partner: Partner) -> cython.int:
        matrix = self.matrix
        self.cite_links(literals_of(matrix, partner.clause), size_of(matrix, partner.clause))
        for at in range(partner.start, partner.end):
            self.notes.supports.push_back(self.harms[at])
        return 0

    def copy_of(self, literal: cython.int) -> cython.int:
        return ~(self.copies[literal >> 1] + (literal & 1))
