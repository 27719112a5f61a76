# cython: infer_types=True
"""The compiled techniques behind one Python object, for the schedule to call."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.checks import CHECKED
from cython.cimports.qsolve.preprocessing.dqbf.dependencies import (
    eliminate_dependencies,
    linearize,
    remove_pseudo_dependencies,
)
from cython.cimports.qsolve.preprocessing.dqbf.gate_lifting import lift_gates
from cython.cimports.qsolve.preprocessing.store.counters import TECHNIQUE_COUNT
from cython.cimports.qsolve.preprocessing.store.journal import Journal
from cython.cimports.qsolve.preprocessing.store.prefix import (
    forms_chain,
    is_innermost,
    is_universal,
)
from cython.cimports.qsolve.preprocessing.store.store import (
    TRIED_HIDDEN,
    TRIED_QRAT,
    Store,
    may_go_on,
    tidy,
    touch,
)
from cython.cimports.qsolve.preprocessing.techniques.blocked import eliminate_blocked
from cython.cimports.qsolve.preprocessing.techniques.elimination import (
    Eliminator,
    eliminate_binary_occurrences,
    eliminate_variables,
)
from cython.cimports.qsolve.preprocessing.techniques.equivalences import (
    Components,
    replace_equivalent_literals,
)
from cython.cimports.qsolve.preprocessing.techniques.expansion import Expander, expand_cheapest
from cython.cimports.qsolve.preprocessing.techniques.gate_merging import merge_gates
from cython.cimports.qsolve.preprocessing.techniques.gate_rewriting import rewrite_gates
from cython.cimports.qsolve.preprocessing.techniques.gates import Gate, freeze_gates
from cython.cimports.qsolve.preprocessing.techniques.hidden import eliminate_extended_clauses
from cython.cimports.qsolve.preprocessing.techniques.implication_chains import find_chain_constants
from cython.cimports.qsolve.preprocessing.techniques.propagation import Propagator
from cython.cimports.qsolve.preprocessing.techniques.qrat import eliminate_by_qrat
from cython.cimports.qsolve.preprocessing.techniques.simplify import simplify

CHECK_SPACING = cython.declare(int64_t, 4)  # ticks for each literal: about what a check costs


@cython.final
@cython.cclass
class Workbench:
    """Set a budget with `allow`, call a technique, and then `settle`."""

    store = cython.declare(Store, visibility="readonly")
    gate: Gate
    other_gate: Gate
    components: Components
    eliminator: Eliminator
    propagator: Propagator
    expander: Expander
    next_check: int64_t  # the ticks at which the bounds-checked build checks invariants

    def __init__(
        self,
        formula: Formula,
        enabled: Sequence[bool],
        journal: Journal,
        fresh_names: Iterator[int],
        heartbeat: Callable[[], object],
    ) -> None:
        self.store = Store(formula, journal, fresh_names, heartbeat)
        for technique, wanted in enumerate(enabled):
            self.store.enabled[technique] = wanted
        self.gate, self.other_gate = Gate(), Gate()
        self.components = Components()
        self.eliminator = Eliminator()
        self.propagator = Propagator()
        self.expander = Expander()

    def renumber(self, numbers: Sequence[int]) -> None:
        """Before any change: the formula's clauses have these numbers in the proof."""
        for clause in range(1, self.store.clauses.size()):
            self.store.clauses[clause].number = numbers[self.store.clauses[clause].number - 1]

    def counts(self) -> list[int]:
        return [self.store.counts[technique] for technique in range(TECHNIQUE_COUNT)]

    def universals(self) -> tuple[int, int]:
        """How many are left, and how many of them are in the innermost universal block."""
        total: cython.int = 0
        innermost: cython.int = 0
        for index in self.store.variables:
            if is_universal(self.store.prefix, 2 * index):
                total += 1
                innermost += is_innermost(self.store.prefix, 2 * index)
        return total, innermost

    @property
    def is_linear(self) -> bool:
        return self.store.prefix.linear

    def forms_chain(self) -> bool:
        return forms_chain(self.store.prefix, cython.address(self.store.variables)) != 0

    def dependency_sets(self) -> dict[tuple[int, ...], list[int]]:
        """A DQBF's existentials by their sets' bounds. Places hold until a universal is retired."""
        prefix = self.store.prefix
        sets: dict[tuple[int, ...], list[int]] = {}
        for index in self.store.variables:
            PyErr_CheckSignals()
            if not is_universal(prefix, 2 * index):
                bounds: list = prefix.bounds[index]
                sets.setdefault(tuple(bounds), []).append(index)
        return sets

    def allow(self, ticks: int64_t) -> None:
        self.store.limit = self.store.ticks + ticks

    def settle(self) -> None:
        with cython.nogil:
            simplify(self.store)
            tidy(self.store)
        if CHECKED:
            self._check()

    def release(self) -> None:
        """End all work, and give back the memory that the snapshots do not need."""
        self.store.clauses.clear()
        self.store.clauses.shrink_to_fit()
        self.store.literals.clear()
        self.store.literals.shrink_to_fit()
        self.store.lists.clear()
        self.store.lists.shrink_to_fit()

    def retire(self) -> None:
        """Tidy up without simplifying."""
        tidy(self.store)
        if CHECKED:
            self._check()

    def _check(self) -> None:
        from qsolve.preprocessing.store.invariants import check_store

        if self.store.ticks >= self.next_check:
            check_store(self.store)
            self.next_check = self.store.ticks + CHECK_SPACING * self.store.literal_count

    def start_afresh(self, slack: int) -> None:
        """Have every technique look at everything again, and let elimination add clauses."""
        self.eliminator.slack = slack
        for index in self.store.variables:
            touch(self.store, 2 * index)
        for clause in range(self.store.clauses.size()):
            self.store.clauses[clause].flags &= ~(TRIED_HIDDEN | TRIED_QRAT)

    def freeze_gates(self) -> None:
        with cython.nogil:
            freeze_gates(self.store, self.gate)

    def replace_equivalent_literals(self) -> None:
        with cython.nogil:
            replace_equivalent_literals(self.store, self.components, self.gate)

    def merge_gates(self) -> None:
        with cython.nogil:
            merge_gates(self.store, self.gate, self.other_gate)

    def substitute_gates(self) -> None:
        with cython.nogil:
            eliminate_variables(self.store, self.eliminator, True)

    def rewrite_gates(self) -> None:
        with cython.nogil:
            rewrite_gates(self.store, self.gate)

    def eliminate_variables(self) -> None:
        with cython.nogil:
            eliminate_variables(self.store, self.eliminator, False)

    def eliminate_binary_occurrences(self) -> None:
        with cython.nogil:
            eliminate_binary_occurrences(self.store, self.eliminator)

    def eliminate_blocked_clauses(self) -> None:
        with cython.nogil:
            eliminate_blocked(self.store, False)

    def eliminate_blocked_literals(self) -> None:
        with cython.nogil:
            eliminate_blocked(self.store, True)

    def eliminate_extended_clauses(self) -> None:
        with cython.nogil:
            eliminate_extended_clauses(self.store, self.propagator)

    def eliminate_by_qrat(self) -> None:
        with cython.nogil:
            eliminate_by_qrat(self.store, self.propagator)

    def find_chain_constants(self) -> None:
        with cython.nogil:
            find_chain_constants(self.store, self.propagator)

    def expand_cheapest(self, most_growth: int64_t) -> bool:
        with cython.nogil:
            expanded = expand_cheapest(self.store, self.expander, most_growth)
        return expanded != 0

    def lift_gates(self, most_listed: int64_t) -> bool:
        with cython.nogil:
            lifted = lift_gates(self.store, self.gate, most_listed)
        return lifted != 0

    def remove_pseudo_dependencies(self, place: cython.int, existentials: Iterable[int]) -> bool:
        """Try the universal at this place for the existentials. False if the budget is used up."""
        candidates = cython.declare(vector[cython.int])
        if not may_go_on(self.store):
            return False
        for index in existentials:
            candidates.push_back(index)
        universal = 2 * self.store.prefix.universals[place]
        remove_pseudo_dependencies(
            self.store, self.expander.paths, universal, cython.address(candidates)
        )
        return True

    def eliminate_dependencies(self, index: cython.int, places: Iterable[int]) -> None:
        universals = cython.declare(vector[cython.int])
        for place in places:
            universals.push_back(self.store.prefix.universals[place])
        with cython.nogil:
            eliminate_dependencies(self.store, self.expander, index, cython.address(universals))

    def linearize(self) -> None:
        with cython.nogil:
            linearize(self.store)
