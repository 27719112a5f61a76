"""The formula as a conjunction of diagrams, and the steps that leave its truth as it is."""

from __future__ import annotations

from collections import defaultdict

from qsolve.engines.bdd.dqbf.functions import TRUE, VARIABLE_TICKS, Algebra, Function, Work


class Facts:
    """Each step reads a fact once and replaces it, so a proof of truth can undo them all."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.open: dict[frozenset[int], Function] = {}  # by their existentials
        self.ends: list[int] = []  # the steps at which one has become TRUE

    def copy(self) -> Facts:
        copy = Facts(self.algebra)
        copy.open, copy.ends = dict(self.open), list(self.ends)
        return copy

    def existentials(self) -> set[int]:
        return set().union(*self.open)

    def add(self, fact: Function) -> Work[None]:
        while (fact := (yield from self.algebra.reduce(fact))).existentials in self.open:
            fact = yield from self.algebra.join(self.open.pop(fact.existentials), fact)
        if fact.edge == TRUE:
            self.ends.append(fact.step)
        else:
            self.open[fact.existentials] = fact

    def substitute(self, variable: int) -> Work[None]:
        """Put its choice in its place."""
        for fact in self._take(variable):
            yield from self.add((yield from self.algebra.substitute(fact, variable)))

    def eliminate(self) -> Work[None]:
        """The existentials that see all else in their facts, the cheapest first."""
        while variable := self._cheapest():
            joined, *others = self._take(variable)
            for fact in others:
                joined = yield from self.algebra.join(joined, fact)
            yield from self.add((yield from self.algebra.exists(joined, [variable])))

    def _take(self, variable: int) -> list[Function]:
        return [self.open.pop(key) for key in list(self.open) if variable in key]

    def _cheapest(self) -> int:
        sets, blind = self.algebra.sets, set()
        costs: dict[int, int] = defaultdict(int)
        for existentials, fact in self.open.items():
            union = sets.union(existentials)
            for variable in existentials:
                costs[variable] += fact.size
                if sets[variable] != union:
                    blind.add(variable)
        self.algebra.calculator.charge(2 * VARIABLE_TICKS * sum(map(len, self.open)))
        return min(costs.keys() - blind, key=lambda each: (costs[each], each), default=0)
