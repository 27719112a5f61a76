"""Resolution paths, for extended universal reduction.

A path leaves a clause by an existential literal that depends on the universal one, and enters a
clause by that literal's negation. It never leaves a clause by the variable that it entered by.
Paths can be walked both ways, so one search from all clauses with the negated universal literal
answers for every clause with the literal itself. Only an added clause can make a new path.
"""

from __future__ import annotations

import cython
from cython.cimports.qcheck.rules.matrix import Matrix, depends_on, literals_of, size_of

_ALL_EXITS_TAKEN = cython.declare(cython.int, -1)


class Paths:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix

    def link(self, clause: cython.int, universal: cython.int) -> cython.int:
        self.is_exit.resize(2 * self.matrix.variables.names.size())
        # An old search may have gone through clauses that are gone now.
        if self.universal != universal or self.entrance(clause):
            self.explore(universal)
        return self.entrance(clause)

    def entrance(self, clause: cython.int) -> cython.int:
        literal: cython.int
        for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
            if self.is_exit[literal ^ 1]:
                return literal
        return 0

    def explore(self, universal: cython.int) -> cython.int:
        for literal in self.exits:
            self.is_exit[literal] = False
        for clause in self.visited:
            self.entry[clause] = 0
        self.exits.clear()
        self.visited.clear()
        self.is_exit.resize(2 * self.matrix.variables.names.size())
        self.entry.resize(self.matrix.clauses.size())
        self.universal = universal

        for clause in self.matrix.clauses_with(universal ^ 1)[0]:
            self.enter(clause, universal ^ 1)
        done: cython.size_t = 0
        while done < self.exits.size():
            entry: cython.int = self.exits[done] ^ 1
            done += 1
            for clause in self.matrix.clauses_with(entry)[0]:
                self.enter(clause, entry)

    def enter(self, clause: cython.int, entry: cython.int) -> cython.int:
        """No clause is entered twice by one literal, so a second visit takes the last exit."""
        matrix: Matrix = self.matrix
        literal: cython.int
        if self.entry[clause] == _ALL_EXITS_TAKEN:
            return 0
        if not self.entry[clause]:
            self.visited.push_back(clause)
        self.entry[clause] = _ALL_EXITS_TAKEN if self.entry[clause] else entry
        for literal in literals_of(matrix, clause)[: size_of(matrix, clause)]:
            if (
                literal != entry
                and not self.is_exit[literal]
                and depends_on(matrix, literal, self.universal)
            ):
                self.is_exit[literal] = True
                self.exits.push_back(literal)
