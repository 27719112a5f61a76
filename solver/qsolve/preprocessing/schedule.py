"""The order in which the techniques run, and how much work each may do."""

from __future__ import annotations

from qsolve.base.accounts import Accounts
from qsolve.preprocessing import NAME, SHARED_PASSES, TECHNIQUES
from qsolve.preprocessing.budgets import (
    HEAVY,
    LARGEST_SIZE,
    LIGHT,
    MEDIUM,
    MOST_ROUNDS,
    PROPAGATING,
    SMALLEST_SIZE,
)
from qsolve.preprocessing.store.journal import Journal, Sequel
from qsolve.preprocessing.store.outermost import pin_outermost, pinned_universals
from qsolve.preprocessing.store.snapshot import Snapshot
from qsolve.preprocessing.techniques.sat_questions import SatQuestions
from qsolve.preprocessing.workbench import Workbench
from qsolve.proof.fresh_names import fresh_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from qformats.formula import Formula
    from qsolve.base.options import Settings
    from qsolve.proof.spool import Spool

PROGRESS = 0.98  # another round follows if one has shrunk the formula to this share
SLACKS = (4, 16)  # how many clauses an elimination may add, once those that add none are done

# Each expansion may double the formula, so round limits end it where it is unlikely to finish.
EXPANSION_TICKS = 1_500_000_000  # for all expansions and the simplification between them
EXPANSION_CEILING = 1_000_000  # literals that expansion may add
PROMISING_SIZE = 50_000  # up to here, expansion goes on however fast the formula grows
HOPELESS_SIZE = 50_000_000  # it then stops if its latest rate of growth would lead past this
RATE_SPAN = 6  # the expansions over which that rate is taken, since single ones vary widely
HORIZON = 30  # and the most over which it is projected, since it is only a guess
REGROWTH = 1.15  # a large formula gets all eliminations only after growing by this factor
TOLERABLE_GROWTH = 2  # an unfinished expansion is kept if it grew by no more, or is small


class Preprocessor:
    """Rewrites one formula. `new_spool` gives scratch space for proof steps, if they are wanted.

    With a `base`, the formula is that stage's, and the proof goes on from there.
    """

    # What a return changes: how much further expansion may get, and what it must stay within.
    scale = 1
    most_expansion_ticks = most_literals = 2**60

    def __init__(
        self,
        formula: Formula,
        options: Settings,
        new_spool: Callable[[], Spool | None],
        heartbeat: Callable[[], object],
        base: Snapshot | None = None,
    ) -> None:
        self.options = options
        self.new_spool = new_spool
        self.heartbeat = heartbeat
        enabled = [getattr(options, name) for name in TECHNIQUES]
        if base is None:
            journal, names = Journal(formula.clause_count, new_spool()), fresh_names(formula)
        else:
            journal = Sequel(base.journal, base.steps, base.last_number, new_spool())
            names = base.fresh_names
        self.bench = Workbench(formula, enabled, journal, names, heartbeat)
        if base is not None:
            self.bench.renumber(base.numbers)
        self.base = base
        self.journal = journal
        self.store = self.bench.store
        if options.keep_outermost:
            pin_outermost(self.store)
        self.clocks = Accounts()  # by pass

    def accounts(self) -> Accounts:
        """The time and the counters of each pass."""
        passes = {member: name for name, members in SHARED_PASSES.items() for member in members}
        accounts = Accounts()
        names = [*TECHNIQUES, "dependency_expansions"]
        for name, count in zip(names, self.bench.counts(), strict=True):
            accounts.credit(f"{NAME}/{passes.get(name, name)}", {name: count})
        for name, clock in list(self.clocks.items()):
            accounts[f"{NAME}/{name}"].seconds = clock.seconds
        return accounts

    def stages(self, most_copies: int) -> Iterator[Snapshot | int]:
        """Yields the formula when it is worth solving, and in between the ticks spent since.

        That is after the cheap techniques, after the costly ones, and after blocks are expanded.
        A DQBF is expanded to a QBF if that takes at most so many copies of its existentials.
        """
        if not self.bench.is_linear:
            from qsolve.preprocessing.dqbf_schedule import DqbfSchedule

            yield from DqbfSchedule(self).reduce(most_copies)
        if self.bench.is_linear and self.options.preprocess:
            self.simplify()
        stage = Snapshot(self.store, self.base)
        yield stage
        if not self.bench.is_linear or not self.options.preprocess or stage.is_decided:
            return
        changes = self.store.changes
        self.deepen()
        if self.store.changes != changes:
            stage = Snapshot(self.store, self.base)
        yield stage
        room = max(TOLERABLE_GROWTH * self.store.literal_count, SMALLEST_SIZE)
        ticks = self.store.ticks
        for finished_block in self._expand():
            finished_all = self.is_decided() or not self.bench.universals()[0]
            if finished_all or (finished_block and self.store.literal_count <= room):
                yield Snapshot(self.store, self.base)
            if not finished_all:
                yield self.store.ticks - ticks
                ticks = self.store.ticks

    def finish(self, last: Snapshot | None) -> None:
        """Give back the memory and the disk space that the stages up to this one do not need."""
        self.bench.release()
        self.journal.keep(last.chunks if last else 0)

    def simplify(self) -> None:
        """HQSpre's loop, less its costly steps. Gates come first, while they are still whole."""
        options, bench = self.options, self.bench
        if options.preserve_gates:
            bench.freeze_gates()
        self.settle()
        self.apply("equivalences", bench.replace_equivalent_literals, MEDIUM)
        self.apply("gate_merging", bench.merge_gates, MEDIUM)
        self.apply("blocked_elimination", bench.eliminate_blocked_clauses, MEDIUM)
        self.apply("gate_substitution", bench.substitute_gates, HEAVY)
        if not options.preserve_gates:
            self.apply("gate_rewriting", bench.rewrite_gates, MEDIUM)
        self.run_rounds()

    def deepen(self) -> None:
        """The steps that are worth one try, and eliminations that let the formula grow a little."""
        options, bench = self.options, self.bench
        if not bench.universals()[0] and options.sat_finish:
            return
        self.apply("trivially_true", self._check_trivially_true, MEDIUM, costly=True)
        self.apply("trivially_false", self._check_trivially_false, MEDIUM, costly=True)
        self.apply("sat_constants", self._find_sat_constants, MEDIUM, costly=True)
        if options.qrat_clauses or options.qrat_literals:
            self.apply("qrat", bench.eliminate_by_qrat, PROPAGATING, costly=True)
        for slack in SLACKS:
            bench.start_afresh(slack)
            self.run_rounds()

    def run_rounds(self) -> None:
        options, bench = self.options, self.bench
        for _ in range(MOST_ROUNDS):
            size = self.store.literal_count
            self._eliminate()
            if options.hidden_literals or options.covered_literals:
                self.apply(
                    "extended_clauses", bench.eliminate_extended_clauses, PROPAGATING, costly=True
                )
            self.apply("chain_constants", bench.find_chain_constants, LIGHT, costly=True)
            if self.is_decided() or self.store.literal_count > PROGRESS * size:
                break

    def _eliminate(self) -> None:
        bench = self.bench
        self.apply("equivalences", bench.replace_equivalent_literals, MEDIUM)
        self.apply("blocked_elimination", bench.eliminate_blocked_clauses, MEDIUM)
        self.apply("blocked_literals", bench.eliminate_blocked_literals, LIGHT)
        self.apply("binary_elimination", bench.eliminate_binary_occurrences, MEDIUM)
        self.apply("variable_elimination", bench.eliminate_variables, HEAVY)

    def _expand(self) -> Iterator[bool]:
        """Expand a variable at a time. Yields after each whether that was the last of its block."""
        options, bench, store = self.options, self.bench, self.store
        ticks = min(EXPANSION_TICKS * options.effort // 100, self.most_expansion_ticks)
        tick_limit = store.ticks + ticks
        growth = EXPANSION_CEILING * options.effort // 100
        ceiling = min(store.literal_count + growth, self.most_literals)
        sizes = [store.literal_count]
        simplified_size = store.literal_count
        total, block = self._expandable()
        bench.start_afresh(SLACKS[0])  # expansion would multiply what a looser elimination adds
        while options.expansion and total and not self.is_decided() and store.ticks < tick_limit:
            rate = (sizes[-1] / sizes[-1 - RATE_SPAN :][0]) ** (1 / RATE_SPAN)
            projected = sizes[-1] * rate ** min(total, HORIZON)
            if sizes[-1] > PROMISING_SIZE * self.scale and projected > HOPELESS_SIZE * self.scale:
                return
            bench.allow(self._budget(MEDIUM))
            with self.clocks["expansion"]:
                if not bench.expand_cheapest(ceiling - sizes[-1]):
                    return
            self.settle()
            if not bench.universals()[0] and options.sat_finish:
                pass  # the SAT solver does better on its own
            elif store.literal_count > REGROWTH * simplified_size or sizes[-1] < SMALLEST_SIZE:
                self.apply("gate_merging", bench.merge_gates, MEDIUM)
                self._eliminate()
                simplified_size = store.literal_count
            else:
                self.apply("variable_elimination", bench.eliminate_variables, HEAVY)
            simplified_size = min(simplified_size, store.literal_count)
            sizes.append(store.literal_count)
            before = block
            total, block = self._expandable()
            yield block >= before or not total

    def _expandable(self) -> tuple[int, int]:
        """How many universals could be expanded, and how many of them are in the last block."""
        total, block = self.bench.universals()
        if self.options.keep_outermost:
            total -= pinned_universals(self.store)
        return total, min(total, block)

    def _check_trivially_true(self) -> None:
        SatQuestions(self.store, None, with_universals=False).check_trivially_true()

    def _check_trivially_false(self) -> None:
        SatQuestions(self.store, self.new_spool()).check_trivially_false()

    def _find_sat_constants(self) -> None:
        SatQuestions(self.store, self.new_spool()).find_constants()

    def is_decided(self) -> bool:
        return self.store.refuted or not self.store.clause_count

    def _budget(self, weight: int, costly: bool = False) -> int:
        size = max(self.store.literal_count, SMALLEST_SIZE)
        return weight * (min(size, LARGEST_SIZE) if costly else size) * self.options.effort // 100

    def apply(
        self, name: str, technique: Callable[[], object], weight: int, costly: bool = False
    ) -> None:
        """Run a pass, unless it is one technique's own and that is off, and then the cheap ones."""
        if (name in SHARED_PASSES or getattr(self.options, name)) and not self.is_decided():
            self.bench.allow(self._budget(weight, costly))
            with self.clocks[name]:
                technique()
            self.settle(even_if_decided=True)

    def settle(self, even_if_decided: bool = False) -> None:
        if even_if_decided or not self.is_decided():
            self.bench.allow(self._budget(MEDIUM))
            with self.clocks["simplification"]:
                self.bench.settle()
