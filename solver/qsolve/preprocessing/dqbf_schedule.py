"""The steps that turn a DQBF into a QBF, and their order.

A block of n existentials behind n universals has n * n dependencies, and a proof has to name those
that it declares or ends. So each step that does either has an allowance, counted in dependencies.
"""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from itertools import chain as joined
from itertools import repeat

from qsolve.preprocessing.budgets import HEAVY, MEDIUM, MOST_ROUNDS
from qsolve.preprocessing.dqbf.universal_order import MOST_LOST, choose_chain, members, size_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    from qsolve.preprocessing.dqbf.universal_order import Bounds, Chain
    from qsolve.preprocessing.schedule import Preprocessor

    Sets = dict[Bounds, list[int]]  # the existentials, by their dependency sets

SMALLEST_ALLOWANCE = 2**21  # some megabytes of proof, which any formula can afford
PER_LITERAL = 16  # the allowance for each literal, and for each dependency that a file must list
PER_COPY = 256  # so many dependencies take about the room of one copy of an existential
PER_LISTED = 2  # past the allowance, the proof may still grow in proportion to the file
COPY_TICKS = 10_000  # to make a copy, and to simplify its clauses
BATCH = 500  # copies, whose ticks are yielded together
PATHS_WEIGHT = (
    10 * HEAVY
)  # each universal takes a pass, and each success halves a variable's copies


class DqbfSchedule:
    def __init__(self, preprocessor: Preprocessor) -> None:
        self.preprocessor = preprocessor
        self.options = preprocessor.options
        self.heartbeat = preprocessor.heartbeat
        self.bench = preprocessor.bench
        self.store = preprocessor.store
        self.listed = 0  # the dependencies that no block can express
        self.allowance = 0
        self.lifting_is_due = False
        self.plan: tuple[Sets, Chain, int] | None = None  # of an expansion, with its copies

    def reduce(self, most_copies: int) -> Iterator[int]:
        """Simplify a DQBF until its sets form a chain, or else expand it until they do.

        An expansion cannot pause, so the ticks that it is likely to take are yielded beforehand.
        """
        to_qbf = most_copies > 0
        options, bench = self.options, self.bench
        self.lifting_is_due = options.preprocess and options.gate_lifting and to_qbf
        steps = [
            self._set_allowance,
            lambda: self._lift_gates(self.allowance),
            self.preprocessor.simplify,
            self.preprocessor.deepen,
            partial(self._plan_expansion, most_copies) if to_qbf else self._prune_dependencies,
        ]
        bench.retire()
        if not options.preprocess:
            steps = steps[-1:] if to_qbf else []
        for step in steps:
            if self._is_done():
                break
            step()
        if self.plan:
            obstacles, chain, copies = self.plan
            yield from repeat(BATCH * COPY_TICKS, copies // BATCH)
            with self.preprocessor.clocks["dependency_expansions"]:
                self._split(obstacles, chain)
        if self._is_done():
            bench.linearize()

    def _is_done(self) -> bool:
        return self.preprocessor.is_decided() or self.bench.forms_chain()

    def _set_allowance(self) -> None:
        for bounds, group in self.bench.dependency_sets().items():
            if len(bounds) > 2 or (bounds and bounds[0]):
                self.listed += size_of(bounds) * len(group)
        size = self.store.literal_count + self.listed
        self.allowance = max(SMALLEST_ALLOWANCE, PER_LITERAL * size)

    def _lift_gates(self, allowance: int) -> None:
        def lift() -> None:
            self.lifting_is_due = not self.bench.lift_gates(allowance)

        if self.lifting_is_due:
            self.preprocessor.apply("gate_lifting", lift, MEDIUM)

    def _prune_dependencies(self) -> None:
        for _ in range(MOST_ROUNDS):
            changes = self.store.changes
            self._remove_pseudo_dependencies(self.bench.dependency_sets(), size_of, members)
            if self.store.changes == changes or self.bench.forms_chain():
                break
            self.preprocessor.run_rounds()

    def _plan_expansion(self, most_copies: int) -> None:
        """Pseudo-dependencies go first, but only those in the way: others may complete a chain.

        Gates that were too costly to lift get their turn if their copies would cost more.
        """
        chain, obstacles = self._obstacles()
        if self.options.preprocess:
            self._remove_pseudo_dependencies(obstacles, chain.loss, chain.lost)
            if self._is_done():
                return
            chain, obstacles = self._obstacles()
        copies = sum(
            len(group) * (1 + size_of(bounds) // PER_COPY) << min(chain.loss(bounds), MOST_LOST)
            for bounds, group in obstacles.items()
        )
        if self.lifting_is_due:
            changes = self.store.changes
            self._lift_gates(PER_LITERAL * min(copies, most_copies))
            self.lifting_is_due = False
            if self._is_done():
                return
            if self.store.changes != changes:
                self._plan_expansion(most_copies)
                return
        if copies <= most_copies:
            self.plan = obstacles, chain, copies

    def _split(self, obstacles: Sets, chain: Chain) -> None:
        for lost, group in self._by_places(obstacles, chain.lost).items():
            for index in group:
                self.bench.eliminate_dependencies(index, lost)
        self.bench.retire()

    def _obstacles(self) -> tuple[Chain, Sets]:
        """The cheapest chain, and the existentials that are in its way."""
        sets = self.bench.dependency_sets()
        chain = choose_chain({bounds: len(group) for bounds, group in sets.items()}, self.heartbeat)
        return chain, {bounds: group for bounds, group in sets.items() if chain.loss(bounds)}

    def _remove_pseudo_dependencies(
        self, sets: Sets, count: Callable[[Bounds], int], places: Callable[[Bounds], Iterable[int]]
    ) -> None:
        """Try the places of each set, so many, for its existentials."""

        def remove() -> None:
            groups = defaultdict(list)  # by place
            for unwanted, group in self._by_places(self._affordable(sets, count), places).items():
                self.heartbeat()
                for place in unwanted:
                    groups[place].append(group)
            for place in sorted(groups):
                if not self.bench.remove_pseudo_dependencies(place, joined(*groups[place])):
                    break

        self.preprocessor.apply("pseudo_dependencies", remove, PATHS_WEIGHT)

    def _affordable(self, sets: Sets, count: Callable[[Bounds], int]) -> Sets:
        """All of them, or else the cheapest ones, for as many dependencies as the input lists."""
        costs = {
            bounds: max(size_of(bounds), count(bounds) * len(group))
            for bounds, group in sets.items()
        }
        if sum(costs.values()) <= self.allowance:
            return sets
        chosen, left = {}, PER_LISTED * self.listed
        for bounds in sorted(costs, key=costs.__getitem__):
            left -= costs[bounds]
            if left < 0:
                break
            chosen[bounds] = sets[bounds]
        return chosen

    def _by_places(
        self, sets: Sets, places: Callable[[Bounds], Iterable[int]]
    ) -> dict[tuple[int, ...], list[int]]:
        groups: dict[tuple[int, ...], list[int]] = {}
        for bounds, group in sets.items():
            self.heartbeat()
            groups.setdefault(tuple(places(bounds)), []).extend(group)
        return groups
