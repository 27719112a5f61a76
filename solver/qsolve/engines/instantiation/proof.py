# cython: infer_types=True
"""Writes either answer as rewrites.

A refutation has the matrix's lemmas, the copies with their instances, and the lemmas about those.
A proof of truth defines the candidate's gates, and derives the formula's clauses from them.
"""

import cython
from cython.cimports.libc.stdint import INT64_MAX, int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.circuit.definitions import clause_size, clause_start
from cython.cimports.qsolve.circuit.views import list_universals
from cython.cimports.qsolve.engines.instantiation.candidate import Gate
from cython.cimports.qsolve.engines.instantiation.conflicts import Conflicts
from cython.cimports.qsolve.engines.instantiation.copies import Copies, Instance
from cython.cimports.qsolve.engines.ledger import Ledger
from cython.cimports.qsolve.proof.tracer import Tracer, is_needed, literals_in, payload_in
from cython.cimports.qsolve.sat.solver import (
    NO_LIMIT,
    UNSATISFIABLE,
    add_premise,
    blamed_step,
    solve,
    tracer_of,
)


@cython.final
@cython.cclass
class _Lemmas:
    """Those of one SAT solver."""

    ledger: Ledger
    tracer: Tracer
    names: vector[cython.int]  # by the solver's variable
    numbers: vector[cython.int]  # by step
    draft: vector[cython.int]

    def __init__(self, ledger: Ledger, tracer: Tracer, names: list[int], roots: list[int]) -> None:
        self.ledger = ledger
        self.tracer = tracer
        for name in names:
            self.names.push_back(name)
        steps = cython.declare(vector[int64_t])
        for root in roots:
            steps.push_back(root)
        tracer.select(steps.data(), steps.size())
        self.numbers.resize(tracer.last_id + 1)

    @cython.cfunc
    def put(self, literal: cython.int) -> cython.int:
        self.draft.push_back(-self.names[literal >> 1] if literal & 1 else self.names[literal >> 1])
        return 0

    @cython.cfunc
    def add(self) -> cython.int:
        number = self.ledger.add(self.draft.data(), self.draft.size(), 0)
        self.draft.clear()
        return number

    @cython.cfunc
    def write(self, reductions: dict) -> cython.int:
        """The premises have their numbers. A chain, read backwards, propagates."""
        t = self.tracer
        while (header := t.advance()) != cython.NULL:
            if not header.count or not is_needed(t, t.current_id):
                continue
            for at in range(header.count - 1, -1, -1):
                self.ledger.cite(self.numbers[payload_in(header)[at]])
            for literal in literals_in(header)[: header.size]:
                self.put(literal)
            dropped: list = []
            if t.current_id in reductions:
                kept = {literals_in(header)[at] for at in range(header.size)}
                for each in reductions[t.current_id]:
                    if each not in kept:
                        self.put(each)
                        dropped.append(self.draft.back())
            self.numbers[t.current_id] = number = self.add()
            for each in dropped:
                self.ledger.write(ord("u"), number, each)
        return 0


def write_refutation(matrix: Conflicts, copies: Copies, by_copies: bool, ledger: Ledger) -> int:
    """Returns the number of steps."""
    needed = cython.declare(vector[Instance])
    last: int64_t = 0
    roots = [matrix.step]
    if by_copies:
        last = blamed_step(copies.sat)
        values: _Lemmas = _Lemmas(ledger, tracer_of(copies.sat), [0] * copies.all.size(), [last])
        for instance in copies.instances:
            if is_needed(values.tracer, instance.step):
                needed.push_back(instance)
        roots = [instance.source for instance in needed]
    lemmas: _Lemmas = _Lemmas(ledger, tracer_of(matrix.sat), list(matrix.formula.names), roots)
    for clause in range(ledger.numbers.size()):
        lemmas.numbers[clause + 1] = ledger.numbers[clause]
    lemmas.write(matrix.reductions)
    if not by_copies:
        return ledger.finish(lemmas.numbers[matrix.step])
    links: dict[int, int] = {}
    for instance in needed:
        source = lemmas.numbers[instance.source]
        values.numbers[instance.step] = _instantiate(values, copies, instance, source, links)
    values.write({})
    return ledger.finish(values.numbers[last])


@cython.cfunc
def _instantiate(
    values: _Lemmas, copies: Copies, instance: Instance, source: cython.int, links: dict
) -> cython.int:
    """`links` has the clause by which each copy's literal follows from the original's."""
    ledger: Ledger = values.ledger
    formula: Formula = copies.views.formula
    move = {
        -formula.literal_of(copies.literals[at]) for at in range(instance.start, instance.middle)
    }
    cube = cython.declare(vector[cython.int])
    for at in range(instance.middle, instance.end):
        index: cython.int = copies.literals[at] >> 1
        copy = copies.all[index]
        cube.clear()
        for place in range(copy.cube, copy.cube + copies.views.levels[copy.original] - 1):
            cube.push_back(formula.literal_of(copies.literals[place]))
        move.update(cube)
        if not values.names[index]:
            values.names[index] = next(ledger.fresh_names)
            ledger.define_copy(
                values.names[index], formula.names[copy.original], cython.address(cube)
            )
            links[2 * index], links[2 * index + 1] = ledger.last_number - 1, ledger.last_number
        ledger.cite(links[copies.literals[at]])
        values.put(copies.literals[at])
    ledger.cite(source)
    for literal in sorted(move):
        values.draft.push_back(-literal)
    number = values.add()
    for literal in sorted(move):
        ledger.write(ord("u"), number, -literal)
    return number


def write_satisfaction(copies: Copies, constants: list[int], ledger: Ledger) -> int:
    """The constants are the assumptions under which no move was left."""
    c, formula = copies.candidate, copies.views.formula
    literal: cython.int
    units = [add_premise(c.sat, cython.address(literal), 1) for literal in constants]
    assumed = cython.declare(vector[cython.int])
    steps: dict[int, int] = {}  # by clause
    for clause in range(formula.tautology.size()):
        if not formula.tautology[clause]:
            assumed.clear()
            for literal in clause_start(formula, clause)[: clause_size(formula, clause)]:
                assumed.push_back(literal ^ 1)
            outcome = solve(c.sat, assumed.data(), assumed.size(), INT64_MAX // 2, NO_LIMIT)
            assert outcome == UNSATISFIABLE, "a clause does not follow from the candidate"
            steps[clause] = blamed_step(c.sat)

    lemmas: _Lemmas = _Lemmas(ledger, tracer_of(c.sat), list(formula.names), list(steps.values()))
    lemmas.names.resize(c.gates.size())
    assumed.clear()
    for literal, step in zip(constants, units, strict=True):
        lemmas.names[literal >> 1] = ledger.declare_dependent(cython.address(assumed))
        lemmas.put(literal)
        lemmas.numbers[step] = lemmas.add()
    _define_gates(lemmas, copies)
    lemmas.write({})
    for clause, step in steps.items():
        ledger.cite(lemmas.numbers[step])
        ledger.forget_later(ledger.numbers[clause], 0, 0)
    return ledger.finish(0)


@cython.cfunc
def _define_gates(lemmas: _Lemmas, copies: Copies) -> cython.int:
    """Each after its operands, so that its clauses are blocked."""
    c = copies.candidate
    stack = cython.declare(vector[cython.int])  # a negated variable has its operands above it
    is_met = cython.declare(vector[cython.char])
    is_met.resize(c.gates.size())
    for root in range(1, c.gates.size()):
        stack.push_back(root)
        while not stack.empty():
            variable: cython.int = stack.back()
            stack.pop_back()
            gate = c.gates[abs(variable)]
            if variable < 0:
                _define(lemmas, copies, gate)
            elif gate.output and not is_met[variable]:
                is_met[variable] = True
                stack.push_back(-variable)
                for at in range(gate.start, gate.start + gate.size):
                    stack.push_back(c.operands[at] >> 1)
    return 0


@cython.cfunc
def _define(lemmas: _Lemmas, copies: Copies, gate: Gate) -> cython.int:
    c, views = copies.candidate, copies.views
    if not lemmas.names[gate.output >> 1]:
        universals = cython.declare(vector[cython.int])
        if gate.owner:
            list_universals(views, gate.owner, cython.address(universals))
        else:
            universals.assign(views.sets.universals.begin(), views.sets.universals.end())
        for at in range(universals.size()):
            universals[at] = views.formula.names[universals[at]]
        lemmas.names[gate.output >> 1] = lemmas.ledger.declare_dependent(cython.address(universals))
    for place in range(gate.size):
        lemmas.put(gate.output ^ 1)
        lemmas.put(c.operands[gate.start + place])
        lemmas.numbers[c.premises[gate.premise + place]] = lemmas.add()
    if step := c.premises[gate.premise + gate.size]:
        lemmas.put(gate.output)
        for place in range(gate.size):
            lemmas.put(c.operands[gate.start + place] ^ 1)
        lemmas.numbers[step] = lemmas.add()
    return 0
