"""Turns a QRAT file into a trace with a rewrite section, by searching for the hints it lacks.

Nothing here is trusted: the outcome is checked like any other trace.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.unordered_map import unordered_multimap
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.matrix import (
    TAUTOLOGY,
    Matrix,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.proof import scramble
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite, Step, Trace

from qcheck.verdict import Rejection


def possible_answers(records: Trace, expect: bool | None, rewriting: bool) -> list[bool | None]:
    """What to try to prove, the likelier first: a proof of truth ends by deleting."""
    if expect is not None or rewriting:
        return [expect]
    record: Rewrite = Rewrite()
    offset: cython.size_t = 0
    for _ in range(records.rewrite_count):
        offset = records.load_rewrite(offset, record)
    return [True, False] if record.letter == ord("d") else [False, True]


def with_hints(formula: Formula, records: Trace, answer: bool | None, both: bool) -> Trace:
    """A trace that claims `answer`, with hints for what that rests on, or for all if `both`."""
    if formula.is_dqbf:
        raise Rejection("format", "a QRAT file needs a QBF, and this formula has dependency sets")
    translator: _Translator = _Translator(formula, records, answer, both)
    try:
        return translator.translate()
    except Rejection as rejection:
        rejection.line = translator.step.place
        raise


@cython.final
@cython.cclass
class _Search:
    """Unit propagation with two watches. Nothing stays assigned between two tests."""

    matrix: Matrix
    step: Rewrite  # gets the hints
    watches: vector[vector[cython.int]]  # by literal; outdated entries are dropped when met
    units: vector[cython.int]  # likewise
    unit_with: vector[cython.int]  # by literal: the latest unit clause with it
    empty_clause: cython.int

    true: vector[cython.char]  # by literal
    reasons: vector[cython.int]  # by variable; 0 for an assumption
    wanted: vector[cython.char]  # by variable: scratch space of `explain`
    trail: vector[cython.int]
    propagated: cython.size_t
    units_taken: cython.size_t

    def __init__(self, matrix: Matrix, step: Rewrite) -> None:
        self.matrix = matrix
        self.step = step
        self.reasons.resize(matrix.variables.names.size())
        self.wanted.resize(self.reasons.size())
        self.true.resize(2 * self.reasons.size())
        self.unit_with.resize(self.true.size())
        self.watches.resize(self.true.size())

    @cython.cfunc
    def watch(self, clause: cython.int, first: cython.bint, second: cython.bint) -> cython.int:
        """Takes note of a new or shortened clause; the flags say which watches are new."""
        literals: cython.p_int = literals_of(self.matrix, clause)
        size: cython.int = size_of(self.matrix, clause)
        if size == 0:
            self.empty_clause = clause
        elif size == 1:
            self.units.push_back(clause)
            self.unit_with[literals[0]] = clause
        if size > 1 and first:
            self.watches[literals[0]].push_back(clause)
        if size > 1 and second:
            self.watches[literals[1]].push_back(clause)

    @cython.cfunc
    def find_hints(
        self, clause: cython.p_const_int, size: cython.int, left_out: cython.int, pivot: cython.int
    ) -> cython.bint:
        """Searches for what Redundancy.check is going to ask for."""
        partner: cython.int
        literal: cython.int
        self.undo(0)
        self.units_taken = 0
        self.step.hints.clear()
        for literal in clause[:size]:
            if literal != left_out:
                if self.true[literal]:
                    return True
                self.assign(literal ^ 1, 0)
        if pivot and self.is_blocked(pivot):
            return True
        conflict: cython.int = self.propagate()
        if conflict or not pivot:
            return self.explain(conflict)

        common: cython.size_t = self.trail.size()
        for partner in self.matrix.clauses_with(pivot ^ 1)[0]:
            PyErr_CheckSignals()
            literal = self.true_outer_literal(partner, pivot)
            if literal and not self.reasons[literal >> 1]:
                continue
            conflict = self.reasons[literal >> 1] if literal else self.refute(partner, pivot)
            self.step.hints.push_back(-partner)
            if not self.explain(conflict):
                self.step.hints.clear()
                return False
            self.undo(common)
        return True

    @cython.cfunc
    def is_blocked(self, pivot: cython.int) -> cython.bint:
        for partner in self.matrix.clauses_with(pivot ^ 1)[0]:
            if not self.true_outer_literal(partner, pivot):
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_outer(self, literal: cython.int, pivot: cython.int) -> cython.bint:
        return literal != pivot ^ 1 and level_of(self.matrix, literal) <= level_of(
            self.matrix, pivot
        )

    @cython.cfunc
    @cython.exceptval(check=False)
    def true_outer_literal(self, partner: cython.int, pivot: cython.int) -> cython.int:
        literal: cython.int
        for literal in literals_of(self.matrix, partner)[: size_of(self.matrix, partner)]:
            if self.true[literal] and self.is_outer(literal, pivot):
                return literal
        return 0

    @cython.cfunc
    def refute(self, partner: cython.int, pivot: cython.int) -> cython.int:
        literal: cython.int
        for literal in literals_of(self.matrix, partner)[: size_of(self.matrix, partner)]:
            if self.is_outer(literal, pivot):
                self.assign(literal ^ 1, 0)
        return self.propagate()

    @cython.cfunc
    def propagate(self) -> cython.int:
        """Returns a false clause, or 0. Unit clauses come last, as most tests need few of them."""
        conflict: cython.int = (
            self.empty_clause if is_present(self.matrix, self.empty_clause) else 0
        )
        while not conflict:
            if self.propagated < self.trail.size():
                self.propagated += 1
                conflict = self.visit(self.trail[self.propagated - 1] ^ 1)
            elif self.units_taken == self.units.size():
                break
            elif size_of(self.matrix, self.units[self.units_taken]) != 1:
                self.units[self.units_taken] = self.units.back()
                self.units.pop_back()
            else:
                self.units_taken += 1
                conflict = self.imply(self.units[self.units_taken - 1])
        return conflict

    @cython.cfunc
    def visit(self, false: cython.int) -> cython.int:
        conflict: cython.int = self.unit_with[false]
        if size_of(self.matrix, conflict) == 1:
            return conflict
        conflict = 0
        watching: cython.pointer[vector[cython.int]] = cython.address(self.watches[false])
        at: cython.size_t = 0
        while at < watching.size() and not conflict:
            clause: cython.int = watching[0][at]
            if self.stays_watched(clause, false):
                conflict = self.imply(clause)
                at += 1
            else:
                watching[0][at] = watching.back()
                watching.pop_back()
        return conflict

    @cython.cfunc
    @cython.inline
    def stays_watched(self, clause: cython.int, false: cython.int) -> cython.bint:
        """If so, the clause's first literal is true or else the only one that may not be false."""
        literals: cython.p_int = literals_of(self.matrix, clause)
        size: cython.int = size_of(self.matrix, clause)
        at: cython.int
        if size < 2 or (literals[0] != false and literals[1] != false):
            return False
        if literals[0] == false:
            literals[0], literals[1] = literals[1], false
        if self.true[literals[0]]:
            return True
        for at in range(2, size):
            if not self.true[literals[at] ^ 1]:
                self.watches[literals[at]].push_back(clause)
                literals[1], literals[at] = literals[at], false
                return False
        return True

    @cython.cfunc
    @cython.inline
    def imply(self, clause: cython.int) -> cython.int:
        """Makes the clause's first literal true, or returns the clause if that is false."""
        literal: cython.int = literals_of(self.matrix, clause)[0]
        if self.true[literal ^ 1]:
            return clause
        self.assign(literal, clause)
        return 0

    @cython.cfunc
    @cython.inline
    def assign(self, literal: cython.int, reason: cython.int) -> cython.int:
        if not self.true[literal]:
            self.true[literal] = True
            self.reasons[literal >> 1] = reason
            self.trail.push_back(literal)

    @cython.cfunc
    @cython.exceptval(check=False)
    def undo(self, kept: cython.size_t) -> cython.void:
        while self.trail.size() > kept:
            self.true[self.trail.back()] = False
            self.trail.pop_back()
        self.propagated = kept

    @cython.cfunc
    def explain(self, conflict: cython.int) -> cython.bint:
        """Appends the clauses that lead to the conflict, if there is one, to the hints."""
        literal: cython.int
        start: cython.size_t = self.step.hints.size()
        at: cython.size_t = self.trail.size()
        missing: cython.size_t = 0
        clause: cython.int = conflict
        while clause:
            self.step.hints.push_back(clause)
            for literal in literals_of(self.matrix, clause)[: size_of(self.matrix, clause)]:
                if not self.true[literal] and not self.wanted[literal >> 1]:
                    self.wanted[literal >> 1] = True
                    missing += 1
            clause = 0
            while missing and not clause:
                at -= 1
                if self.wanted[self.trail[at] >> 1]:
                    self.wanted[self.trail[at] >> 1] = False
                    missing -= 1
                    clause = self.reasons[self.trail[at] >> 1]
        reverse(self.step.hints.begin() + start, self.step.hints.end())
        return conflict != 0


@cython.final
@cython.cclass
class _Translator:
    records: Trace
    record: Rewrite
    output: Trace
    step: Rewrite
    matrix: Matrix
    search: _Search
    by_hash: unordered_multimap[uint64_t, cython.int]  # the clauses that are present
    clause: vector[cython.int]  # the record's literals as codes, without repeats
    in_clause: vector[cython.char]  # by literal: scratch space of `load_clause`
    hints_additions: cython.bint
    hints_deletions: cython.bint

    def __init__(self, formula: Formula, records: Trace, answer: bool | None, both: bool) -> None:
        self.records = records
        self.record = Rewrite()
        self.output = Trace()
        self.output.format = records.format
        self.output.answer = answer
        self.output.answer_place = records.answer_place
        self.step = Rewrite()
        self.matrix = Matrix(formula)
        self.hints_additions = both or answer is not True
        self.hints_deletions = both or answer is not False

    def translate(self) -> Trace:
        number: cython.size_t
        self.declare_new_variables()
        self.search = _Search(self.matrix, self.step)
        self.in_clause.resize(2 * self.matrix.variables.names.size())
        for number in range(self.matrix.clauses.size()):
            self.enter(number, True, True)

        # A refutation may go on past its conflict, and then delete what the conflict needs.
        refuting: cython.bint = self.output.answer is False
        strengthened: cython.bint = True
        offset: cython.size_t = 0
        for _ in range(self.records.rewrite_count):
            PyErr_CheckSignals()
            offset = self.records.load_rewrite(offset, self.record)
            self.step.place = self.record.place
            deletes: cython.bint = self.record.letter == ord("d")
            if refuting and deletes and strengthened and self.has_conflict():
                break
            strengthened = not deletes
            self.translate_record()
        self.step.place = self.records.answer_place
        if self.output.answer is not None:
            self.conclude()
        return self.output

    @cython.cfunc
    def declare_new_variables(self) -> cython.int:
        """A new variable goes as far in as the clauses with it, up to its first negation."""
        variables: Formula = self.matrix.variables
        first_new: cython.size_t = variables.names.size()
        signs = cython.declare(vector[cython.char])  # by new variable: 1 and 2 for its literals
        offset: cython.size_t = 0
        index: cython.size_t
        named: cython.int
        for _ in range(self.records.rewrite_count):
            offset = self.records.load_rewrite(offset, self.record)
            if self.record.letter != ord("l"):
                continue
            level: cython.int = 1
            for named in self.record.numbers:
                if not variables.code_of(named):
                    self.matrix.declare(max(named, -named), 0)
                    signs.push_back(0)
                level = max(level, level_of(self.matrix, variables.code_of(named)))
            for named in self.record.numbers:
                index = variables.code_of(named) >> 1
                if index >= first_new and signs[index - first_new] != 3:
                    signs[index - first_new] |= 1 + (named < 0)
                    variables.levels[index] = self.existential_level(level)
        for index in range(first_new, variables.names.size()):
            if signs[index - first_new] != 3:
                variables.levels[index] = self.existential_level(
                    variables.universal_level.size() - 1
                )
            self.emit(ord("n"), variables.names[index], variables.levels[index])

    @cython.cfunc
    def existential_level(self, level: cython.size_t) -> cython.int:
        """The first one from `level` inwards, which may open a new block."""
        kinds: cython.pointer[vector[cython.char]] = cython.address(
            self.matrix.variables.universal_level
        )
        level += level < kinds.size() and kinds[0][level]
        if level == kinds.size():
            kinds.push_back(False)
        return level

    @cython.cfunc
    def translate_record(self) -> cython.int:
        key: uint64_t = self.load_clause()
        first: cython.int = 0 if self.clause.empty() else self.clause[0]
        if self.record.letter == ord("l"):
            return self.add(first)
        entry = self.by_hash.find(key)
        if entry == self.by_hash.end():
            raise Rejection("rewrite", "the formula has no such clause")
        number: cython.int = cython.operator.dereference(entry).second
        self.by_hash.erase(entry)
        if (
            first
            and size_of(self.matrix, number) != TAUTOLOGY
            and not self.matrix.holds(number, first)
        ):
            raise Rejection("rewrite", "the formula has no such clause")
        if self.record.letter == ord("u"):
            self.drop(number, first)
        elif is_present(self.matrix, number) and not self.delete(number, first, False):
            raise self.not_redundant("deleted", first)

    @cython.cfunc
    def load_clause(self) -> uint64_t:
        """Returns its hash."""
        key: uint64_t = 0
        self.clause.clear()
        for named in self.record.numbers:
            literal: cython.int = self.matrix.variables.code_of(named)
            if not literal:
                raise Rejection("rewrite", f"the formula has no literal {named}", named)
            if not self.in_clause[literal]:
                self.in_clause[literal] = True
                self.clause.push_back(literal)
                key += scramble(literal)
        for literal in self.clause:
            self.in_clause[literal] = False
        return key

    @cython.cfunc
    def enter(self, number: cython.size_t, first: cython.bint, second: cython.bint) -> cython.int:
        """Files a new or shortened clause. A tautology is filed too, since it may be deleted."""
        literal: cython.int
        size: cython.int = size_of(self.matrix, number)
        if size == TAUTOLOGY:
            last: cython.bint = number + 1 == self.matrix.clauses.size()
            end: cython.size_t = (
                self.matrix.literals.size() if last else self.matrix.clauses[number + 1].start
            )
            size = end - self.matrix.clauses[number].start
        if size >= 0:
            key: uint64_t = 0
            for literal in literals_of(self.matrix, number)[:size]:
                key += scramble(literal)
            self.by_hash.insert(pair[uint64_t, cython.int](key, number))
            self.search.watch(number, first, second)

    @cython.cfunc
    def add(self, first: cython.int) -> cython.int:
        pivot: cython.int = 0 if is_universal(self.matrix, first) else first
        size: cython.int = self.clause.size()
        if self.hints_additions and not self.search.find_hints(self.clause.data(), size, 0, pivot):
            raise self.not_redundant("added", first)
        self.step.numbers.swap(self.record.numbers)
        self.emit(ord("l"), 0, 0)
        self.enter(self.matrix.add(self.clause.data(), size), True, True)

    @cython.cfunc
    def delete(self, number: cython.int, pivot: cython.int, any_pivot: cython.bint) -> cython.bint:
        """`clause` has the clause's literals."""
        size: cython.int = self.clause.size()
        self.matrix.forget(number)
        pivot = 0 if is_universal(self.matrix, pivot) else pivot
        tried: cython.int = 0
        while self.hints_deletions and not self.search.find_hints(
            self.clause.data(), size, 0, pivot
        ):
            if not any_pivot or tried == size:
                return False
            pivot = 0 if is_universal(self.matrix, self.clause[tried]) else self.clause[tried]
            tried += 1
        self.emit(ord("f"), number, self.matrix.variables.literal_of(pivot))
        return True

    @cython.cfunc
    def drop(self, number: cython.int, literal: cython.int) -> cython.int:
        """Tries reduction, then QRAT, and leaves the rest to extended reduction."""
        if not literal or not is_present(self.matrix, number):
            raise Rejection("rewrite", "no literal can be dropped from a tautology or empty clause")
        by_paths: cython.bint = (
            self.hints_additions
            and not self.matrix.is_reducible(number, literal)
            and not self.search.find_hints(self.clause.data(), self.clause.size(), literal, literal)
        )
        self.emit(ord("x") if by_paths else ord("u"), number, self.record.numbers[0])
        literals: cython.p_int = literals_of(self.matrix, number)
        first: cython.bint = literals[0] == literal
        second: cython.bint = not first and literals[1] == literal
        self.matrix.drop(number, literal)
        self.enter(number, first, second)

    @cython.cfunc
    def has_conflict(self) -> cython.bint:
        found: cython.bint = self.search.find_hints(cython.NULL, 0, 0, 0)
        self.step.hints.clear()
        return found

    @cython.cfunc
    def conclude(self) -> cython.int:
        """Leaves the empty clause, or no clause at all, for the one search step."""
        number: cython.size_t
        if self.output.answer:
            for number in range(self.matrix.clauses.size()):
                if is_present(self.matrix, number):
                    PyErr_CheckSignals()
                    literals: cython.p_int = literals_of(self.matrix, number)
                    self.clause.assign(literals, literals + size_of(self.matrix, number))
                    if not self.delete(number, 0, True):
                        left = [self.matrix.variables.literal_of(code) for code in self.clause]
                        raise Rejection("result", f"the clause {left} is left at the end")
        elif self.search.find_hints(cython.NULL, 0, 0, 0):
            self.emit(ord("l"), 0, 0)
        else:
            raise Rejection("result", "unit propagation finds no conflict at the end")
        last: Step = Step()
        last.id, last.place = 1, self.step.place
        self.output.append(last)

    @cython.cfunc
    def emit(self, letter: cython.char, first: cython.int, second: cython.int) -> cython.int:
        """Writes `step`, with those of the two numbers that are not 0, and clears it."""
        self.step.letter = letter
        if first:
            self.step.numbers.push_back(first)
        if second:
            self.step.numbers.push_back(second)
        self.output.append_rewrite(self.step)
        self.step.numbers.clear()
        self.step.hints.clear()

    @cython.cfunc
    def not_redundant(self, action: str, first: cython.int) -> Rejection:
        literal = self.matrix.variables.literal_of(first)
        if not first or is_universal(self.matrix, first):
            return Rejection("at", f"the {action} clause is not AT, and has no existential pivot")
        return Rejection(
            "qrat", f"the {action} clause is neither AT nor QRAT on {literal}", literal
        )
