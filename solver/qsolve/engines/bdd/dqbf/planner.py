"""Decides a DQBF by elimination, propagation and greedy choices.

Only facts can refute it. If they do not, each existential in turn is given a function that its
bound allows, and the last facts must then become TRUE. Where that meets a dead end, the value of
one existential for one move becomes a variable of its own, a *point*. The facts then cover both of
its cases, and the choices start again.
"""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from qsolve.engines.bdd.dqbf.bounds import Bounds
from qsolve.engines.bdd.dqbf.calculator import Calculator
from qsolve.engines.bdd.dqbf.facts import Facts
from qsolve.engines.bdd.dqbf.functions import FALSE, Algebra, Contradiction, Function, Work


def plan_all(calculator: Calculator, counters: Counter[str]) -> Work[None]:
    """It is resumed whenever the search is idle, and leaves that in another state."""
    algebra = Algebra(calculator)
    facts, bounds = Facts(algebra), Bounds(algebra, counters)
    try:
        waiting = [algebra.hold(step) for step in reversed(calculator.take_facts())]
        while waiting:
            yield from facts.add((yield from algebra.evaluate(waiting.pop().step)))
        yield from facts.eliminate()
        yield from bounds.propagate(facts)
        while not (yield from (descent := Descent(facts, bounds)).run()):
            if not (descent.last_free and calculator.spare_points):
                return calculator.give_up()
            variable, cube = descent.last_free
            del descent
            counters["bdd_points"] += 1
            link = yield from algebra.evaluate(calculator.add_point(variable, cube))
            yield from bounds.tighten(algebra.sets[variable], link)
            yield from bounds.propagate(facts, algebra.sets[variable])
    except Contradiction as contradiction:
        return calculator.refute(contradiction.args[0])
    return calculator.satisfy(descent.facts.ends)


class Descent:
    """One pass of choices, the smallest sets first. It never takes back one that has propagated."""

    def __init__(self, facts: Facts, bounds: Bounds) -> None:
        self.algebra = facts.algebra
        self.facts = facts
        self.bounds = bounds
        self.last_free: tuple[int, list[int]] | None = None  # an existential, and a move

    def run(self) -> Work[bool]:
        sets = self.algebra.sets
        while self.facts.open:
            variables = self.facts.existentials()
            for bound in self.bounds.of.values():
                variables.update(each for each in bound.existentials if not sets[each])
            if not (
                yield from self._settle(min(variables, key=lambda x: (sets[x].bit_count(), x)))
            ):
                return False
        return True

    def _settle(self, variable: int) -> Work[bool]:
        """One value wherever it is free, or else the other, or else for a single move at first."""
        algebra, calculator = self.algebra, self.algebra.calculator
        while True:
            may_be_true = yield from self._allowed(2 * variable)
            may_be_false = yield from self._allowed(2 * variable + 1)
            free = yield from algebra.join(may_be_true, may_be_false)
            if free.edge != FALSE and algebra.sets[variable]:
                known = {literal >> 1: literal for literal in calculator.model(free.step)}
                cube = [known.get(x, 2 * x + 1) for x in calculator.universals_of(variable)]
                self.last_free = variable, cube
            if (yield from self._try_function(variable, may_be_true)):
                return True
            if free.edge == FALSE:
                return False
            must_be_true = yield from algebra.evaluate(calculator.negation(may_be_false.step))
            if (yield from self._try_function(variable, must_be_true)):
                return True
            if not algebra.sets[variable] or not (yield from self._try_move(variable, cube)):
                return False

    def _allowed(self, literal: int) -> Work[Function]:
        """The moves for which the bound allows the literal."""
        algebra = self.algebra
        bound = self.bounds.of.get(algebra.sets[literal >> 1])
        case = yield from algebra.evaluate(
            algebra.calculator.cofactor(bound.step, literal) if bound else 0
        )
        return (yield from algebra.exists(case, case.existentials))

    def _try_function(self, variable: int, function: Function) -> Work[bool]:
        facts, bounds = self.facts.copy(), self.bounds.copy()
        self.algebra.calculator.choose(variable, function.step)
        bounds.counters["bdd_choices"] += 1
        with suppress(Contradiction):
            yield from bounds.substitute(variable)
            yield from facts.substitute(variable)
            yield from facts.eliminate()
            if facts.open:
                yield from bounds.propagate(facts)
            self.facts, self.bounds = facts, bounds
        return self.facts is facts

    def _try_move(self, variable: int, cube: list[int]) -> Work[bool]:
        calculator, target = self.algebra.calculator, self.algebra.sets[variable]
        for literal in (2 * variable, 2 * variable + 1):
            step = calculator.literal(literal ^ 1)
            for each in cube:
                step = calculator.join(step, calculator.literal(each))
            demand = yield from self.algebra.evaluate(calculator.negation(step))
            bounds = self.bounds.copy()
            with suppress(Contradiction):
                yield from bounds.tighten(target, demand)
                yield from bounds.propagate(self.facts, target)
                self.bounds = bounds
                return True
        return False
