# cython: infer_types=True
"""The record of an elimination: a straight-line program whose values are diagrams.

It says nothing of the order of variables. So the search can evaluate it while the order changes,
and the proof can rest on a second evaluation in one fixed order.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.engines.bdd.circuit import Circuit, clause_size, clause_start
from cython.cimports.qsolve.engines.bdd.derivation import (
    CHOOSE,
    CLAUSE,
    COFACTOR,
    JOIN,
    LITERAL,
    NEGATION,
    NO_FUNCTION,
    REDUCE,
    RESOLVE,
    Step,
)
from cython.cimports.qsolve.engines.bdd.nodes import (
    FALSE,
    GAVE_UP,
    TRUE,
    Diagrams,
    depth_of,
    node,
)
from cython.cimports.qsolve.engines.bdd.operations import cofactor, conjoin

STEP_TICKS = cython.declare(cython.int, 10)
LITERAL_TICKS = cython.declare(cython.int, 6)


@cython.cclass
class Derivation:
    def __init__(self, circuit: Circuit, diagrams: Diagrams) -> None:
        self.circuit = circuit
        self.formula = circuit.formula
        self.diagrams = diagrams
        self.steps.push_back(Step(JOIN, 0, 0, 0))
        self.edges.push_back(TRUE)
        self.functions.resize(circuit.is_true.size(), NO_FUNCTION)
        self.choices.resize(circuit.chosen.size() if self.formula.is_dqbf else 0)


def plan(
    v: Derivation, kind: cython.int, literal: cython.int, first: cython.int, second: cython.int
) -> cython.int:
    """Append a step, and return its index."""
    v.steps.push_back(Step(kind, literal, first, second))
    return v.steps.size() - 1


def evaluate(v: Derivation, index: cython.int) -> cython.int:
    """The steps that it reads are evaluated, and its variables are placed."""
    step = v.steps[index]
    spend(v.diagrams, STEP_TICKS)
    if step.kind == CLAUSE:
        return disjoin(v, step.first, step.literal)
    if step.kind == JOIN:
        return conjoin(v.diagrams, v.edges[step.first], v.edges[step.second])
    if step.kind == COFACTOR:
        return cofactor(v.diagrams, v.edges[step.first], step.literal)
    if step.kind == REDUCE:
        return v.edges[step.first]
    if step.kind == LITERAL:
        return edge_of(v, step.literal)
    if step.kind == NEGATION:
        return v.edges[step.first] ^ 1
    first, second = v.edges[step.first], v.edges[step.second]
    if step.kind == CHOOSE:
        first = conjoin(v.diagrams, first, v.choices[step.literal >> 1])
        second = conjoin(v.diagrams, second, v.choices[step.literal >> 1] ^ 1)
        if GAVE_UP in (first, second):
            return GAVE_UP
    edge = conjoin(v.diagrams, first ^ 1, second ^ 1)
    return edge if edge == GAVE_UP else edge ^ 1


def disjoin(v: Derivation, clause: cython.int, guard: cython.int) -> cython.int:
    """From the bottom up, so that a plain clause takes linear time."""
    v.by_depth.clear()
    v.literals.clear()
    v.partial.clear()
    spend(v.diagrams, LITERAL_TICKS * clause_size(v.formula, clause))
    for literal in clause_start(v.formula, clause)[: clause_size(v.formula, clause)]:
        if literal != guard ^ 1 and not v.circuit.is_true[literal ^ 1]:
            depth: int64_t = depth_of(v.diagrams, edge_of(v, literal))
            v.by_depth.push_back(literal - (depth << 32))
    sort(v.by_depth.begin(), v.by_depth.end())
    v.partial.push_back(FALSE)
    for entry in v.by_depth:
        v.literals.push_back(cython.cast(cython.int, entry))
        edge = conjoin(v.diagrams, v.partial.back() ^ 1, edge_of(v, v.literals.back()) ^ 1)
        if edge == GAVE_UP:
            return GAVE_UP
        v.partial.push_back(edge ^ 1)
    return v.partial.back()


def edge_of(v: Derivation, literal: cython.int) -> cython.int:
    if v.functions[literal] != NO_FUNCTION:
        return v.edges[v.functions[literal]]
    return node(v.diagrams, literal >> 1, FALSE, TRUE) ^ (literal & 1)


def mark_needed(v: Derivation) -> cython.int:
    """A refutation needs the steps that its false one rests on, and a true QBF all."""
    needs_all: cython.bint = not v.false_step and not v.formula.is_dqbf
    v.is_needed.resize(v.steps.size(), needs_all)
    v.is_needed[v.false_step] = True
    for index in range(0 if needs_all else cython.cast(cython.int, v.steps.size()) - 1, 0, -1):
        step = v.steps[index]
        if not v.is_needed[index]:
            continue
        if step.kind == CLAUSE:
            for literal in clause_start(v.formula, step.first)[
                : clause_size(v.formula, step.first)
            ]:
                if literal != step.literal ^ 1 and v.functions[literal] != NO_FUNCTION:
                    v.is_needed[v.functions[literal]] = True
        else:
            v.is_needed[step.first] = True
            if step.kind in (JOIN, RESOLVE, CHOOSE):
                v.is_needed[step.second] = True
    return spend(v.diagrams, v.steps.size())
