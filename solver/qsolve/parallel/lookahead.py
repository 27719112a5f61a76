# cython: infer_types=True
"""Chooses the variables to split on: outermost ones whose values both shorten many clauses."""

from collections.abc import Callable

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.meter import Meter, spend

MOST_CANDIDATES = 200  # of a block: those in the most short clauses
PROBE_TICKS = cython.declare(int64_t, 100_000)  # for one literal; by then it is plainly a good one


def choose_variables(formula: Formula, count: int, heartbeat: Callable[[], object]) -> list[int]:
    """Up to so many, negated if universal. It goes on to a block only once it has all before it."""
    prober = _Prober(formula, heartbeat)
    chosen: list[int] = []
    for kind, block in formula.prefix:
        if len(chosen) == count:
            break
        candidates = sorted(block, key=prober.weight, reverse=True)[: max(MOST_CANDIDATES, count)]
        best = sorted(candidates, key=prober.score, reverse=True)[: count - len(chosen)]
        chosen += [-name if kind == "a" else name for name in best]
    return chosen


@cython.final
@cython.cclass
class _Prober(Meter):
    formula: Formula
    occurrences: vector[vector[cython.int]]  # by literal
    weights: vector[cython.double]  # likewise
    is_true: vector[cython.char]  # likewise
    trail: vector[cython.int]

    def __init__(self, formula: Formula, heartbeat: Callable[[], object]) -> None:
        self.formula = formula
        self.heartbeat = heartbeat
        self.occurrences.resize(2 * formula.names.size())
        self.weights.resize(2 * formula.names.size())
        self.is_true.resize(2 * formula.names.size())
        for clause in range(formula.tautology.size()):
            size = formula.starts[clause + 1] - formula.starts[clause]
            for at in range(formula.starts[clause], formula.starts[clause + 1]):
                self.occurrences[formula.literals[at]].push_back(clause)
                self.weights[formula.literals[at]] += 1.0 / size / size
            spend(self, size)

    def weight(self, name: int) -> float:
        positive = self.formula.code_of(name)
        return (1 + self.weights[positive]) * (1 + self.weights[positive + 1])

    def score(self, name: int) -> float:
        positive = self.formula.code_of(name)
        return self.effect(positive) * self.effect(positive + 1)

    @cython.cfunc
    def effect(self, literal: cython.int) -> cython.double:
        """Of propagating it. A conflict counts as nothing: that side would keep no core busy."""
        f = self.formula
        total: cython.double = 1
        limit = self.ticks + PROBE_TICKS
        self.trail.push_back(literal)
        self.is_true[literal] = True
        done: cython.size_t = 0
        while total and done < self.trail.size() and self.ticks < limit:
            done += 1
            for clause in self.occurrences[self.trail[done - 1] ^ 1]:
                left: cython.int = 0
                last: cython.int = 0
                spend(self, f.starts[clause + 1] - f.starts[clause])
                for at in range(f.starts[clause], f.starts[clause + 1]):
                    if self.is_true[f.literals[at]]:
                        break
                    if not self.is_true[f.literals[at] ^ 1]:
                        left, last = left + 1, f.literals[at]
                else:
                    if not left or (left == 1 and f.universal[last >> 1]):
                        total = 0
                        break
                    total += 1.0 / left / left
                    if left == 1:
                        self.trail.push_back(last)
                        self.is_true[last] = True
        for member in self.trail:
            self.is_true[member] = False
        self.trail.clear()
        return total
