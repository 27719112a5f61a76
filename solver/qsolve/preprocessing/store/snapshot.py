# cython: infer_types=True
"""The formula as it stands at one moment of preprocessing, and the way back to the input.

A winning opening move for the rewritten formula is repaired into one for the input, by undoing the
QRAT steps on outermost pivots from newest to oldest. Each left an entry in the store's `repairs`:
some clauses, their length in words, a literal, and SET_IF. If the move satisfies all those clauses,
the literal is made true. Extended reduction of an outermost universal cannot be undone like this.
It leaves a literal and LOST; the variable stays open, and so does any that is repaired from it. The
input is then false under the values that remain.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.preprocessing.store.journal import commit
from cython.cimports.qsolve.preprocessing.store.store import (
    LOST,
    Store,
    is_gone,
    literals_of,
    size_of,
    tidy,
)


@cython.cclass
class Snapshot:
    formula = cython.declare(Formula, visibility="readonly")
    steps = cython.declare(object, visibility="readonly")  # how many rewrite steps lead to it
    universals = cython.declare(cython.int, visibility="readonly")
    is_decided = cython.declare(cython.bint, visibility="readonly")  # empty, or refuted
    journal = cython.declare(object, visibility="readonly")
    # For rewrites that go on from here: each clause's number, the last one used, and spare names.
    numbers = cython.declare(vector[cython.int], visibility="readonly")
    last_number = cython.declare(cython.int, visibility="readonly")
    fresh_names = cython.declare(object, visibility="readonly")
    chunks = cython.declare(object, visibility="readonly")  # of the journal, that hold its steps
    base: Snapshot | None  # the stage that the store was filled from, or None for the input
    store: Store
    originals: vector[cython.int]  # by the formula's variable: the store's
    repairs: cython.size_t
    keeps_outermost: cython.bint

    def __init__(self, s: Store, base: Snapshot | None = None) -> None:
        tidy(s)
        commit(s.journal, ord("m"))
        self.store = s
        self.base = base
        self.chunks = s.journal.chunks
        self.journal = s.journal
        self.steps = s.journal.steps
        self.last_number = s.journal.last_number
        self.fresh_names = s.fresh_names
        self.repairs = s.repairs.size()
        self.keeps_outermost = s.keeps_outermost
        self.is_decided = s.refuted or not s.clause_count
        self.formula = formula = Formula()

        indices = cython.declare(vector[cython.int])
        indices.resize(s.names.size())
        self.originals.push_back(0)
        blocks = cython.declare(vector[vector[cython.int]])
        blocks.resize(s.prefix.depth + 1)
        for index in s.variables:
            level: cython.int = s.prefix.levels[index]
            if not s.prefix.linear and level > 1:  # by its last universal, as a file can say it
                level = 1 + s.prefix.bounds[index].back()
            blocks[level].push_back(index)
            self.universals += s.prefix.universal[index]
        for block in range(blocks.size()):  # a DQBF's universals come first
            for index in blocks[block]:
                self.originals.push_back(index)
                if s.prefix.linear or s.prefix.universal[index]:
                    indices[index] = formula.bind(s.names[index], s.prefix.universal[index])
                else:
                    bounds = cython.address(s.prefix.bounds[index])
                    indices[index] = formula.declare_runs(s.names[index], bounds)
        literals = cython.declare(vector[cython.int])
        for clause in range(s.clauses.size()):
            if not is_gone(s, clause):
                literals.clear()
                for place in range(size_of(s, clause)):
                    literal = literals_of(s, clause)[place]
                    literals.push_back(2 * indices[literal >> 1] + (literal & 1))
                formula.add_clause(literals.data(), literals.size())
                self.numbers.push_back(s.clauses[clause].number)
                spend(s, literals.size())

    def opening_move(self, move: list[int], original: Formula) -> list[int]:
        """Repair a winning move of this formula. Variables that stay open are left out."""
        stage, opened = self, cython.declare(list, [])
        while stage.base is not None:
            earlier: Formula = stage.base.formula
            move = stage.repaired(move, opened, earlier)
            fixed = set(map(abs, move))
            opened = [name for name in earlier.outermost[1] if name not in fixed]
            stage = stage.base
        return stage.repaired(move, opened, original)

    @cython.cfunc
    def repaired(self, move: list[int], opened: list[int], original: Formula) -> list[int]:
        """For the formula that the store was filled from. The `opened` variables have no value."""
        s = self.store
        values = cython.declare(
            vector[cython.int]
        )  # by the store's variable: its true literal, or 0 if open
        for index in range(s.names.size()):
            values.push_back(2 * index + 1)
        for number in move if self.keeps_outermost else ():
            index = self.originals[self.formula.index_of(abs(number))]
            values[index] = 2 * index + (number < 0)
        for name in opened if self.keeps_outermost else ():
            values[self.originals[self.formula.index_of(name)]] = 0

        end = self.repairs
        while end:
            literal: cython.int = s.repairs[end - 2]
            if s.repairs[end - 1] == LOST:
                values[literal >> 1] = 0
                end -= 2
                continue
            start = end - 3 - s.repairs[end - 3]
            known: cython.bint = values[literal >> 1] != 0
            all_satisfied: cython.bint = True
            satisfied: cython.bint = False
            for place in range(start, end - 3):
                member: cython.int = s.repairs[place]
                if member:
                    known &= values[member >> 1] != 0
                    satisfied |= values[member >> 1] == member
                else:
                    all_satisfied &= satisfied
                    satisfied = False
            if not known:
                values[literal >> 1] = 0
            elif all_satisfied:
                values[literal >> 1] = literal
            end = start

        repaired = []
        for index in range(1, original.names.size()):
            is_first: cython.bint = original.levels[index] == 1
            if original.is_dqbf:
                is_first = not original.universal[index] and original.bounds[index].empty()
            if is_first and values[index]:
                repaired.append(original.literal_of(values[index]))
        return sorted(repaired, key=abs)
