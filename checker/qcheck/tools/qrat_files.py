"""Turns a QRAT file into a trace with a rewrite section, with the hints that it lacks.

Nothing here is trusted: the outcome is checked like any other trace.
"""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libcpp.unordered_map import unordered_multimap
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.qcheck.rules.input_clauses import scramble
from cython.cimports.qcheck.rules.matrix import (
    TAUTOLOGY,
    Matrix,
    is_present,
    is_universal,
    level_of,
    literals_of,
    size_of,
)
from cython.cimports.qcheck.tools.qrat_hints import HintSearch
from cython.cimports.qformats.formula import Formula
from cython.cimports.qformats.trace import Rewrite, Step, Trace

from qcheck.rules.verdict import Rejection


def possible_answers(records: Trace, expect: bool | None, rewriting: bool) -> list[bool | None]:
    """What to try to prove, the likelier first.

    A proof of truth ends by deleting, has no empty clause, and is seldom binary.
    """
    if expect is not None:
        return [expect]
    if rewriting:
        return [None, False]  # a refutation need not leave the empty clause behind
    record: Rewrite = Rewrite()
    offset: cython.size_t = 0
    for _ in range(0 if records.binary else records.rewrite_count):
        PyErr_CheckSignals()
        offset = records.load_rewrite(offset, record)
        if record.numbers.empty():
            return [False, True]
    return [True, False] if record.letter == ord("d") else [False, True]


def with_hints(formula: Formula, records: Trace, answer: bool | None, both: bool) -> Trace:
    """A trace that claims `answer`, with hints for what that rests on, or for all if `both`."""
    if formula.is_dqbf:
        raise Rejection("format", "a QRAT file needs a QBF, and this formula has dependency sets")
    translator: _Translator = _Translator(formula, records, answer, both)
    try:
        return translator.translate()
    except Rejection as rejection:
        setattr(rejection, "offset" if records.binary else "line", translator.step.place)
        raise


@cython.final
@cython.cclass
class _Translator:
    records: Trace
    record: Rewrite
    output: Trace
    step: Rewrite
    matrix: Matrix
    search: HintSearch
    by_hash: unordered_multimap[uint64_t, cython.int]  # the clauses that are present
    clause: vector[cython.int]  # the record's literals as codes, without repeats
    in_clause: vector[cython.char]  # by literal: scratch space of `load_clause`
    hints_additions: cython.bint
    hints_deletions: cython.bint
    refuting: cython.bint
    refuted: cython.bint  # whether the output has reached the empty clause
    universal_clause: cython.int  # one without existential literals, or 0
    # If deletions go unchecked, what propagation implies stays true, as in DRAT checkers. That
    # takes these unit clauses, which the file has deleted or never added.
    spare_units: vector[cython.int]

    def __init__(self, formula: Formula, records: Trace, answer: bool | None, both: bool) -> None:
        self.records = records
        self.record = Rewrite()
        self.output = Trace()
        self.output.format = records.format
        self.output.binary = records.binary
        self.output.answer = answer
        self.output.answer_place = records.answer_place
        self.step = Rewrite()
        self.matrix = Matrix(formula)
        self.hints_additions = both or answer is not True
        self.hints_deletions = both or answer is not False
        self.refuting = answer is False

    def translate(self) -> Trace:
        number: cython.size_t
        self.declare_new_variables()
        self.search = HintSearch(self.matrix, self.step)
        self.in_clause.resize(2 * self.matrix.variables.names.size())
        for number in range(self.matrix.clauses.size()):
            PyErr_CheckSignals()
            self.enter(number)

        strengthened: cython.bint = True
        offset: cython.size_t = 0
        for _ in range(self.records.rewrite_count):
            PyErr_CheckSignals()
            offset = self.records.load_rewrite(offset, self.record)
            self.step.place = self.record.place
            deletes: cython.bint = self.record.letter == ord("d")
            # A refutation may go on past its conflict, and then delete what the conflict needs.
            if self.refuting and strengthened and (deletes or not self.hints_deletions):
                self.propagate()
            if self.refuted:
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
            PyErr_CheckSignals()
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
        unchecked: cython.bint = self.record.letter == ord("d") and not self.hints_deletions
        for named in self.record.numbers:
            if not self.matrix.variables.code_of(named):
                if unchecked:
                    return 0
                raise Rejection("rewrite", f"the formula has no literal {named}", named)
        key: uint64_t = self.load_clause()
        first: cython.int = 0 if self.clause.empty() else self.clause[0]
        if self.record.letter == ord("l"):
            return self.add(first)
        number: cython.int = self.take_clause(key, first)
        if not number and not unchecked:
            raise Rejection("rewrite", "the formula has no such clause")
        if self.record.letter == ord("u"):
            self.drop(number, first)
        elif unchecked and size_of(self.matrix, number) == 1:
            self.spare_units.push_back(number)
        elif is_present(self.matrix, number) and not self.delete(number, first):
            raise self.not_redundant("deleted", first)

    @cython.cfunc
    def load_clause(self) -> uint64_t:
        """Returns its hash."""
        key: uint64_t = 0
        self.clause.clear()
        for named in self.record.numbers:
            literal: cython.int = self.matrix.variables.code_of(named)
            if not self.in_clause[literal]:
                self.in_clause[literal] = True
                self.clause.push_back(literal)
                key += scramble(literal)
        for literal in self.clause:
            self.in_clause[literal] = False
        return key

    @cython.cfunc
    def take_clause(self, key: uint64_t, first: cython.int) -> cython.int:
        """Takes the record's clause out of `by_hash`, and returns its number or 0."""
        entry = self.by_hash.find(key)
        if entry == self.by_hash.end():
            return 0
        number: cython.int = cython.operator.dereference(entry).second
        if first and is_present(self.matrix, number) and not self.matrix.holds(number, first):
            return 0
        self.by_hash.erase(entry)
        return number

    @cython.cfunc
    def enter(self, number: cython.size_t) -> cython.int:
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
            universal: cython.bint = True
            for literal in literals_of(self.matrix, number)[:size]:
                key += scramble(literal)
                universal &= is_universal(self.matrix, literal)
            self.by_hash.insert(pair[uint64_t, cython.int](key, number))
            if is_present(self.matrix, number):
                self.search.watch(number)
                self.universal_clause = number if universal else self.universal_clause

    @cython.cfunc
    def add(self, first: cython.int) -> cython.int:
        pivot: cython.int = 0 if is_universal(self.matrix, first) else first
        size: cython.int = self.clause.size()
        if self.hints_additions and not self.justify(pivot):
            if self.refuting and self.reduce_all():
                return 0
            raise self.not_redundant("added", first)
        self.step.numbers.swap(self.record.numbers)
        self.emit(ord("l"), 0, 0)
        self.enter(self.matrix.add(self.clause.data(), size))

    @cython.cfunc
    def justify(self, pivot: cython.int) -> cython.bint:
        """Finds the hints for adding `clause`."""
        size: cython.int = self.clause.size()
        if not self.hints_deletions:
            # A SAT solver's clauses are AT, and have more partners than are worth listing.
            if self.search.find_hints(self.clause.data(), size, 0, 0):
                return True
            if pivot and self.search.is_fixed(pivot ^ 1):
                self.forget_spare_units()  # one of them may be a partner that the file lacks
        return self.search.find_hints(self.clause.data(), size, 0, pivot)

    @cython.cfunc
    def delete(self, number: cython.int, pivot: cython.int) -> cython.bint:
        """`clause` has the clause's literals. They are all tried if `pivot` fails."""
        size: cython.int = self.clause.size()
        self.matrix.forget(number)
        pivot = 0 if is_universal(self.matrix, pivot) else pivot
        tried: cython.int = 0
        while self.hints_deletions and not self.search.find_hints(
            self.clause.data(), size, 0, pivot
        ):
            if tried == size:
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
        named: cython.int = self.record.numbers[0]
        if not is_universal(self.matrix, literal):
            raise Rejection("rewrite", f"{named} is not universal", named)
        by_paths: cython.bint = (
            self.hints_additions
            and not self.matrix.is_reducible(number, literal)
            and not self.search.find_hints(self.clause.data(), self.clause.size(), literal, literal)
        )
        self.emit(ord("x") if by_paths else ord("u"), number, named)
        self.matrix.drop(number, literal)
        self.enter(number)

    @cython.cfunc
    def propagate(self) -> cython.bint:
        """Derives the empty clause if that takes only unit propagation and one reduced clause."""
        search: HintSearch = self.search
        at: cython.size_t
        if search.explain(search.propagate_units()):
            self.universal_clause = self.derive(0)
        for at in range(search.fixed, search.trail.size()):
            if is_present(self.matrix, self.universal_clause):
                break
            literal: cython.int = search.trail[at]
            if is_universal(self.matrix, literal):
                search.explain(search.reasons[literal >> 1])
                self.universal_clause = self.derive(literal)
            elif not self.hints_deletions:
                self.fix(literal)
        if is_present(self.matrix, self.universal_clause):
            self.reduce(self.universal_clause)
            self.refuted = True
        return self.refuted

    @cython.cfunc
    def fix(self, literal: cython.int) -> cython.int:
        """Gives an implied literal a unit clause, so that no later test has to derive it again."""
        unit: cython.int = self.search.reasons[literal >> 1]
        if size_of(self.matrix, unit) != 1:
            self.search.explain(unit)
            unit = self.derive(literal)
            self.spare_units.push_back(unit)
        self.search.fix(unit)

    @cython.cfunc
    def forget_spare_units(self) -> cython.int:
        self.step.hints.clear()
        for unit in self.spare_units:
            self.matrix.forget(unit)
            self.emit(ord("f"), unit, 0)
        self.spare_units.clear()
        self.search.release()

    @cython.cfunc
    def derive(self, literal: cython.int) -> cython.int:
        """Adds the unit clause, or for 0 the empty one, by the hints in `step`."""
        self.emit(ord("l"), self.matrix.variables.literal_of(literal), 0)
        return self.matrix.add(cython.address(literal), literal != 0)

    @cython.cfunc
    def reduce(self, number: cython.int) -> cython.bint:
        """Drops the clause's reducible literals, and says whether there were any."""
        literals: cython.p_int = literals_of(self.matrix, number)
        size: cython.int = size_of(self.matrix, number)
        literal: cython.int
        at: cython.int
        depth: cython.int = 0
        for literal in literals[:size]:
            if not is_universal(self.matrix, literal):
                depth = max(depth, level_of(self.matrix, literal))
        self.step.hints.clear()
        for at in range(size - 1, -1, -1):
            if level_of(self.matrix, literals[at]) > depth:
                self.emit(ord("u"), number, self.matrix.variables.literal_of(literals[at]))
                self.matrix.drop(number, literals[at])
        return size_of(self.matrix, number) < size

    @cython.cfunc
    def reduce_all(self) -> cython.bint:
        """The last try to reach a conflict, since Bloqqer leaves out its last reductions."""
        number: cython.size_t
        for number in range(self.matrix.clauses.size()):
            PyErr_CheckSignals()
            if is_present(self.matrix, number) and self.reduce(number):
                self.search.watch(number)
        return self.propagate()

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
                    if not self.delete(number, 0):
                        left = [self.matrix.variables.literal_of(code) for code in self.clause]
                        raise Rejection("result", f"the clause {left} is left at the end")
        elif not (self.refuted or self.propagate() or self.reduce_all()):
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
