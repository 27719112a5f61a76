"""The order in which the techniques run, and how much work each may do."""

from __future__ import annotations

import os
import sys

from qsolve.options import LARGEST_NUMBER, TECHNIQUES
from qsolve.preprocess.journal import Journal
from qsolve.preprocess.oracle import Oracle
from qsolve.preprocess.snapshot import Snapshot
from qsolve.preprocess.workbench import Workbench

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from qformats.formula import Formula
    from qsolve.options import Options
    from qsolve.spool import Spool

T = {k: float(v) for k, v in (p.split("=") for p in os.environ.get("STUNE", "").split())}
SMALLEST_SIZE = 20_000  # budgets are at least those of a formula with so many literals


class Preprocessor:
    """Rewrites one formula. `new_spool` gives scratch space for proof steps, if they are wanted."""

    def __init__(
        self,
        formula: Formula,
        options: Options,
        new_spool: Callable[[], Spool | None],
        heartbeat: Callable[[], object],
    ) -> None:
        self.options = options
        self.new_spool = new_spool
        self.journal = Journal(formula.clause_count, new_spool())
        enabled = [getattr(options, name) for name in TECHNIQUES]
        self.bench = Workbench(formula, enabled, self.journal, _fresh_names(formula), heartbeat)
        self.store = self.bench.store

    def stages(self) -> Iterator[Snapshot]:
        self.simplify()
        yield Snapshot(self.store)
        self.deepen()
        yield Snapshot(self.store)
        yield from self.expand()
        yield Snapshot(self.store)

    def counts(self) -> dict[str, int]:
        return dict(zip(TECHNIQUES, self.bench.counts(), strict=True))

    @property
    def is_decided(self) -> bool:
        return self.store.refuted or not self.store.clause_count

    def simplify(self) -> None:
        options, bench = self.options, self.bench
        if options.preserve_gates:
            bench.freeze_gates()
        self.apply(True, lambda: None, 50)
        self.apply(options.equivalences, bench.replace_equivalent_literals, 50)
        self.apply(options.gate_merging, bench.merge_gates, 50)
        self.apply(
            options.blocked_elimination and not T.get("latebce"),
            bench.eliminate_blocked_clauses,
            50,
        )
        self.apply(options.gate_substitution, bench.substitute_gates, 300)
        self.apply(options.gate_rewriting and not options.preserve_gates, bench.rewrite_gates, 50)
        self.rounds(10)

    def rounds(self, most: int) -> None:
        options, bench = self.options, self.bench
        for _ in range(most):
            size = self.store.literal_count
            self.cheap_round()
            extended = options.hidden_literals or options.covered_literals
            self.apply(extended, bench.eliminate_extended_clauses, T.get("hid", 100))
            self.apply(options.chain_constants, bench.find_chain_constants, T.get("ch", 20))
            if self.is_decided or self.store.literal_count > 0.98 * size:
                break

    def cheap_round(self) -> None:
        options, bench = self.options, self.bench
        self.apply(options.equivalences, bench.replace_equivalent_literals, 50)
        self.apply(options.blocked_elimination, bench.eliminate_blocked_clauses, 50)
        self.apply(options.blocked_literals, bench.eliminate_blocked_literals, 30)
        self.apply(options.binary_elimination, bench.eliminate_binary_occurrences, 50)
        eliminates = options.variable_elimination or options.depth_monotonic
        self.apply(
            eliminates or options.gate_substitution, bench.eliminate_variables, T.get("ve", 300)
        )

    def deepen(self) -> None:
        options, bench = self.options, self.bench
        if self.is_decided or not bench.universals()[0]:
            return
        self.apply(options.trivially_false, self.check_trivially_false, T.get("tf", 50))
        self.apply(options.sat_constants, self.find_sat_constants, T.get("sc", 50))
        self.apply(
            options.qrat_clauses or options.qrat_literals, bench.eliminate_by_qrat, T.get("qr", 100)
        )
        for slack in (T.get("s1", 4), T.get("s2", 16)):
            bench.start_afresh(int(slack))
            self.rounds(5)

    def check_trivially_false(self) -> None:
        Oracle(self.store, self.new_spool()).check_trivially_false()

    def find_sat_constants(self) -> None:
        Oracle(self.store, self.new_spool()).find_constants()

    def expand(self):
        options, bench, store = self.options, self.bench, self.store
        sizes = [store.literal_count]
        tidied = start = store.literal_count
        last = 0
        while options.expansion and not self.is_decided:
            total, block = bench.universals()
            size = store.literal_count
            if not total or store.ticks > T.get("xt", 8e8):
                break
            if last and block >= last and size < max(4 * start, 30000):
                yield Snapshot(store)
            last = block
            rate = (size / sizes[-3:][0]) ** 0.5
            if size > 50000 and size * rate ** min(total, 30) > 5e7:
                break
            if T.get("x"):
                print(f"{total}/{block}:{size//1000}k", end=" ", file=sys.stderr)
            bench.allow(self.budget(50))
            if not bench.expand_cheapest(int(T.get("cap", 1e6)) - size):
                break
            self.apply(True, lambda: None, 50)
            if store.literal_count > 1.15 * tidied or store.literal_count < 10000:
                self.apply(options.gate_merging and T.get("xm", 1), bench.merge_gates, 50)
                self.cheap_round()
                tidied = store.literal_count
            else:
                self.apply(True, bench.eliminate_variables, 300)
            tidied = min(tidied, store.literal_count)
            sizes.append(store.literal_count)

    def budget(self, ticks_per_literal: float) -> int:
        size = max(self.store.literal_count, SMALLEST_SIZE)
        return int(ticks_per_literal * size * self.options.effort / 100)

    def apply(
        self, enabled: object, technique: Callable[[], object], ticks_per_literal: float
    ) -> None:
        if enabled and not self.is_decided:
            import time

            t, k, ch = time.process_time(), self.store.ticks, self.store.changes
            self.bench.allow(self.budget(ticks_per_literal))
            technique()
            self.bench.allow(self.budget(50))
            self.bench.settle()
            P[technique.__name__] = P.get(technique.__name__, 0) + time.process_time() - t
            if T.get("v"):
                print(
                    f"{technique.__name__:32} {time.process_time() - t:.3f}s {(self.store.ticks - k) / 1e6:6.1f}M ch {self.store.changes - ch} cl {self.store.clause_count} lit {self.store.literal_count} u {self.bench.universals()}",
                    file=sys.stderr,
                )


P = {}


def _fresh_names(formula: Formula) -> Iterator[int]:
    """Numbers above the formula's; should they run out, the unused ones below."""
    largest = formula.largest_variable
    yield from range(largest + 1, LARGEST_NUMBER + 1)
    used = {name for _, block in formula.prefix for name in block}
    yield from (name for name in range(1, largest) if name not in used)
