"""The steps that turn a DQBF into a QBF, and their order."""

from __future__ import annotations

from functools import partial

from qsolve.preprocessing.chain import cheapest_chain, is_chain
from qsolve.preprocessing.schedule import HEAVY, MEDIUM, MOST_ROUNDS, Preprocessor


class DqbfSchedule:
    def __init__(self, preprocessor: Preprocessor) -> None:
        self.preprocessor = preprocessor
        self.options = preprocessor.options
        self.heartbeat = preprocessor.heartbeat
        self.bench = preprocessor.bench
        self.store = preprocessor.store

    def reduce(self, most_copies: int) -> None:
        """Simplify a DQBF until its sets form a chain, or else expand it until they do."""
        to_qbf = most_copies > 0
        options, bench = self.options, self.bench
        steps = [
            lambda: self.preprocessor.apply(
                options.gate_lifting and to_qbf, bench.lift_gates, MEDIUM
            ),
            self.preprocessor.simplify,
            self.preprocessor.deepen,
            partial(self._expand_dependencies, most_copies) if to_qbf else self._prune_dependencies,
        ]
        bench.retire()
        if not options.preprocess:
            steps = steps[-1:] if to_qbf else []
        for step in steps:
            if self.preprocessor.is_decided() or is_chain(bench.dependency_sets()):
                break
            step()
        if self.preprocessor.is_decided() or is_chain(bench.dependency_sets()):
            bench.linearize()

    def _prune_dependencies(self) -> None:
        bench = self.bench
        for _ in range(MOST_ROUNDS):
            changes = self.store.changes
            self._remove_pseudo_dependencies(bench.dependency_sets())
            if self.store.changes == changes or is_chain(bench.dependency_sets()):
                break
            self.preprocessor.run_rounds()

    def _expand_dependencies(self, most_copies: int) -> None:
        """Pseudo-dependencies go first, but only those in the way: others may complete a chain."""
        if self.options.preprocess:
            self._remove_pseudo_dependencies(self._obstacles())
        obstacles = self._obstacles() if not self.preprocessor.is_decided() else {}
        if sum(len(group) << mask.bit_count() for mask, group in obstacles.items()) > most_copies:
            return
        for mask, group in obstacles.items():
            for index in group:
                self.bench.eliminate_dependencies(index, mask)
        self.bench.retire()

    def _obstacles(self) -> dict[int, list[int]]:
        """The existentials that are in the way of the cheapest chain, by what they have to lose."""
        sets = self.bench.dependency_sets()
        kept = cheapest_chain({mask: len(group) for mask, group in sets.items()}, self.heartbeat)
        obstacles: dict[int, list[int]] = {}
        for mask, group in sets.items():
            if mask != kept[mask]:
                obstacles.setdefault(mask & ~kept[mask], []).extend(group)
        return obstacles

    def _remove_pseudo_dependencies(self, unwanted: dict[int, list[int]]) -> None:
        technique = partial(self.bench.remove_pseudo_dependencies, unwanted)
        self.preprocessor.apply(self.options.pseudo_dependencies, technique, 10 * HEAVY)
