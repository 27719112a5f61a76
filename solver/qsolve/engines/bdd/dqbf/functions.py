"""Functions as values. An operation is a generator, which yields while the search evaluates it.

A set of universals is an integer with a bit for each. A diagram lives as long as its Function.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import TypeVar

from qsolve.engines.bdd.dqbf.calculator import Calculator

_T = TypeVar("_T")
Work = Generator[None, None, _T]

TRUE, FALSE = 0, 1  # edges
OPERATION_TICKS = 3000  # what the interpreter adds to one
VARIABLE_TICKS = 40


class Function:
    edge: int
    size: int
    existentials: frozenset[int]
    universals: list[int]  # from the top of the diagram

    def __init__(self, step: int) -> None:
        self.step = step


class Contradiction(Exception):
    """Its argument is the step whose function is FALSE."""


class Sets(dict[int, int]):
    """The dependency sets, by existential."""

    def __init__(self, calculator: Calculator) -> None:
        self._calculator = calculator
        self._bits: dict[int, int] = {}

    def __missing__(self, variable: int) -> int:
        self[variable] = sum(map(self.bit, self._calculator.universals_of(variable)))
        return self[variable]

    def bit(self, universal: int) -> int:
        return self._bits.setdefault(universal, 1 << len(self._bits))

    def union(self, existentials: Iterable[int]) -> int:
        union = 0
        for variable in existentials:
            union |= self[variable]
        return union


class Algebra:
    def __init__(self, calculator: Calculator) -> None:
        self.calculator = calculator
        self.sets = Sets(calculator)

    def hold(self, step: int) -> Function:
        function = Function(step)
        self.calculator.held.add(function)
        return function

    def evaluate(self, step: int) -> Work[Function]:
        function = self.hold(step)
        self.calculator.resume()
        yield
        function.edge, function.size, own, function.universals = self.calculator.describe(step)
        function.existentials = frozenset(own)
        self.calculator.charge(OPERATION_TICKS + VARIABLE_TICKS * len(own + function.universals))
        return function

    def join(self, first: Function, second: Function) -> Work[Function]:
        return self.evaluate(self.calculator.join(first.step, second.step))

    def exists(self, function: Function, variables: Iterable[int]) -> Work[Function]:
        step = function.step
        for variable in sorted(function.existentials.intersection(variables)):
            step = self.calculator.exists(step, variable)
        return self.evaluate(step)

    def substitute(self, function: Function, variable: int) -> Work[Function]:
        return self.evaluate(self.calculator.substitute(function.step, variable))

    def reduce(self, fact: Function) -> Work[Function]:
        """Less the universals that none of its existentials sees. It may raise Contradiction."""
        while True:
            seen, step = self.sets.union(fact.existentials), fact.step
            for universal in fact.universals:
                if not seen & self.sets.bit(universal):
                    step = self.calculator.for_all(step, universal)
            if fact.edge == FALSE:
                raise Contradiction(fact.step)
            if step == fact.step:
                return fact
            fact = yield from self.evaluate(step)
