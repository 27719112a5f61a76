"""Propagation between dependency sets, as arc consistency does it between variables.

A set's *bound* is a fact over just its universals and the existentials that see no more. A fact is
*projected* onto a set by eliminating the other existentials, each with its own bound, and reducing
the universals that this frees. That is repeated until no bound gets tighter.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from qsolve.engines.bdd.dqbf.facts import Facts
from qsolve.engines.bdd.dqbf.functions import TRUE, VARIABLE_TICKS, Algebra, Function, Work

Source = frozenset[int] | int  # a fact by its existentials, or a bound by its set
Arc = tuple[Source, int]  # with the set to project it onto


class Bounds:
    def __init__(self, algebra: Algebra, counters: Counter[str]) -> None:
        self.algebra = algebra
        self.counters = counters
        self.of: dict[int, Function] = {}  # by set; a missing one is TRUE
        self._misses: Counter[Arc] = Counter()  # projections that have told nothing new

    def copy(self) -> Bounds:
        copy = Bounds(self.algebra, self.counters)
        copy.of, copy._misses = dict(self.of), self._misses
        return copy

    def tighten(self, target: int, fact: Function) -> Work[bool]:
        """Returns whether the bound has changed."""
        old = self.of.get(target)
        if old:
            fact = yield from self.algebra.join(old, fact)
        if fact.edge == (old.edge if old else TRUE):
            return False
        self.of[target] = yield from self.algebra.reduce(fact)
        self.counters["bdd_narrowings"] += 1
        return True

    def substitute(self, variable: int) -> Work[None]:
        for target, bound in list(self.of.items()):
            if variable in bound.existentials:
                del self.of[target]
                yield from self.tighten(
                    target, (yield from self.algebra.substitute(bound, variable))
                )

    def propagate(self, facts: Facts, changed: int | None = None) -> Work[None]:
        """From all facts and bounds, or from the bound of one set."""
        due = dict.fromkeys(self._arcs(facts, changed))
        while due:
            sources = self._sources(facts)
            arc = min(due, key=lambda each: (self._misses[each], sources[each[0]].size))
            self.algebra.calculator.charge(2 * VARIABLE_TICKS * len(due))
            del due[arc]
            source, target = arc
            projection = yield from self._project(sources.pop(source), target)
            if (yield from self.tighten(target, projection)):
                due.update(dict.fromkeys(self._arcs(facts, target)))
            else:
                self._misses[arc] += 1

    def _sources(self, facts: Facts) -> dict[Source, Function]:
        return {**facts.open, **self.of}  # type: ignore[dict-item]

    def _project(self, fact: Function, target: int) -> Work[Function]:
        sets = self.algebra.sets
        while hidden := {sets[each] for each in fact.existentials if sets[each] & ~target}:
            largest = max(hidden, key=lambda each: (each.bit_count(), each))
            if largest in self.of:
                fact = yield from self.algebra.join(fact, self.of[largest])
            group = [each for each in fact.existentials if sets[each] == largest]
            fact = yield from self.algebra.reduce((yield from self.algebra.exists(fact, group)))
        return fact

    def _arcs(self, facts: Facts, changed: int | None) -> Iterable[Arc]:
        """Only onto a source's largest sets, since their bounds pass it on to the smaller ones."""
        sets = self.algebra.sets
        for source, function in self._sources(facts).items():
            present = {sets[each] for each in function.existentials}
            self.algebra.calculator.charge(VARIABLE_TICKS * (10 + len(present) ** 2))
            if changed is None or source == changed or any(_within(changed, x) for x in present):
                present -= {source}
                for target in sorted(present):
                    is_largest = sum(_within(target, other) for other in present) == 1
                    if is_largest and (changed is None or not _within(changed, target)):
                        yield source, target


def _within(small: int, large: int) -> bool:
    return not small & ~large
