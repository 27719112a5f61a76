# cython: infer_types=True
"""The QCDCL loop: propagate, decide, learn, backtrack, restart."""

from __future__ import annotations

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.base.checks import CHECKED
from cython.cimports.qsolve.base.luby import luby
from cython.cimports.qsolve.base.meter import spend
from cython.cimports.qsolve.base.variable_heap import Order
from cython.cimports.qsolve.engines.qcdcl.analyze import Analysis, analyze
from cython.cimports.qsolve.engines.qcdcl.decide import (
    decide,
    order_variables,
    rephase,
    reward,
    undo_decisions,
)
from cython.cimports.qsolve.engines.qcdcl.initial_cube import CubeFinder, find_initial_cube
from cython.cimports.qsolve.engines.qcdcl.layout import EXISTS, FORALL, QBCE_OFF
from cython.cimports.qsolve.engines.qcdcl.learned import Learned, arrange, keep, make_room
from cython.cimports.qsolve.engines.qcdcl.matrix import Matrix, is_empty, load, revive, sweep
from cython.cimports.qsolve.engines.qcdcl.minimize import Minimizer, minimize
from cython.cimports.qsolve.engines.qcdcl.notify import notify
from cython.cimports.qsolve.engines.qcdcl.propagate import assign, propagate
from cython.cimports.qsolve.engines.qcdcl.pure import assign_pure_literals, watch_purity
from cython.cimports.qsolve.engines.qcdcl.qbce import watch_blocking
from cython.cimports.qsolve.engines.qcdcl.qu_resolution import probe, strengthen
from cython.cimports.qsolve.engines.qcdcl.resolvent import conclude
from cython.cimports.qsolve.engines.qcdcl.root import assign_input_units, derive_units
from cython.cimports.qsolve.engines.qcdcl.state import State, constraint, id_of
from cython.cimports.qsolve.engines.qcdcl.witness import opening_move
from cython.cimports.qsolve.proof.tracer import Tracer

from qsolve.engines.protocol import Gauges
from qsolve.engines.qcdcl import QBCE_MODES
from qsolve.proof.steps import write_steps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qformats.trace_writer import TraceWriter
    from qsolve.base.options import Settings

RESTART_UNIT = cython.declare(int64_t, 100)  # backtracks for each unit of Luby's, as in MiniSat
# Phases are reset after so many restarts, and after one more for each so many resets: often at
# first, to meet a quick win, and later seldom enough for a long line to be finished.
REPHASE_GAP = cython.declare(int64_t, 2)
REPHASES_PER_GAP = cython.declare(int64_t, 16)
ROUND_TICKS = cython.declare(int64_t, 20)  # for the calls of a round of `settle`, however idle
CHECK_SPACING = cython.declare(int64_t, 8)  # the ticks grow by one part in so many between checks
BYTES_PER_WORD = 8  # of the learned constraints, with their watches and the arena's spare room


@cython.cclass
class Search:
    """One run of the search on one formula. `heartbeat` is called often, and may raise to stop."""

    def __init__(
        self, formula: Formula, options: Settings, tracer: Tracer, heartbeat: Callable[[], object]
    ) -> None:
        settings = {
            **options._asdict(),
            "qbce": QBCE_MODES.index(options.qbce),
            "traditional": options.learning == "traditional",
            "single_steps": options.plain_qrp,
        }
        self.formula = formula
        self.state = State(formula, settings, tracer, heartbeat)  # type: ignore[arg-type]
        self.matrix = Matrix()
        self.order = Order()
        self.analysis = Analysis(self.state)
        self.minimizer = Minimizer(self.state)
        self.cube_finder = CubeFinder()
        self.learned = Learned()
        self.next_restart = RESTART_UNIT

    def run(self, ticks: int64_t, conflicts: int64_t) -> bool | None:
        """Go on for about so many ticks, and at most so many conflicts and solutions.

        With an answer, `last_step` is the proof's empty step.
        """
        self.conflicts_left = conflicts
        with cython.nogil:
            decided = search(self, self.state, self.matrix, self.state.ticks + ticks)
        if decided:
            return self.analysis.resolvent.player == FORALL
        if self.allowance is not None:
            self._tidy_up(self.allowance())
        return None

    def _tidy_up(self, allowance: int) -> None:
        if self.legacy is None:
            from qsolve.engines.qcdcl.legacy import Legacy

            self.legacy = Legacy(self.state)
        self.learned.most_words = allowance // BYTES_PER_WORD
        self.legacy.update(allowance)

    def gauges(self) -> Gauges:
        words = self.state.arena.size() - self.state.first_learned
        return Gauges(BYTES_PER_WORD * words, self.legacy.history(), self.learned.progress)

    def lemmas(self, longest: int) -> tuple[Tracer, list[tuple[int, list[int]]]]:
        return self.state.tracer, self.legacy.short_clauses(longest) if self.legacy else []

    def inherit(self) -> cython.int:
        """Take in what is known before the first assignment. Returns a lost constraint, or 0."""
        return 0

    @property
    def conflicts(self) -> int:
        return self.state.statistics.conflicts + self.state.statistics.solutions

    @property
    def is_exhausted(self) -> bool:
        """Never, since it forgets learned constraints as it goes."""
        return False

    def write_proof(self, writer: TraceWriter) -> int:
        answer = self.analysis.resolvent.player == FORALL
        return write_steps(writer, self.state.tracer, self.formula, answer, self.last_step)

    def opening_move(self) -> list[int]:
        return opening_move(self.state, self.matrix, self.analysis.resolvent, self.formula)

    def statistics(self) -> dict[str, int]:
        return {**cython.cast(dict, self.state.statistics), "ticks": self.state.ticks}


def prepare(e: Search, s: State, m: Matrix) -> cython.int:
    """Load the formula and do what comes before the first decision. Returns a conflict, or 0."""
    conflict = load(s, m, e.formula)
    if conflict:
        return conflict
    order_variables(s, m, e.order)
    if s.settings.pure_literals:
        watch_purity(s, m)
    if s.settings.qbce != QBCE_OFF:
        watch_blocking(s, m)
        notify(s, m)
    conflict = e.inherit()
    if not conflict:
        conflict = assign_input_units(s, m)
    if not conflict:
        conflict = propagate(s)
    if not conflict and s.settings.qu and not s.tracer.call and not is_empty(m):
        conflict = probe(s, m, e.analysis.resolvent)
    return conflict


def search(e: Search, s: State, m: Matrix, limit: int64_t) -> cython.int:
    """Returns whether the formula was decided before the ticks reached the limit."""
    if not e.prepared:
        e.lost = prepare(e, s, m)
        e.prepared = True
    while True:
        if not e.lost:
            e.lost = settle(e, s, m)
        if (e.lost and not e.conflicts_left) or s.ticks > limit:
            return False
        if e.lost:
            e.conflicts_left -= 1
            if not learn(e, s, e.lost):
                return True
            e.lost = 0
        elif s.statistics.backtracks >= e.next_restart:
            restart(e, s, m)
        else:
            if s.decisions.empty():
                derive_units(s, e.analysis.resolvent, e.derived_units)
                e.derived_units = s.trail.size()
            make_room(s, e.learned)
            if CHECKED and s.ticks >= e.next_check:
                with cython.gil:
                    check(e)
            decide(s, e.order)


def check(e: Search) -> cython.int:
    """Assert the invariants, ever more seldom, so that this takes a small share of any run."""
    from qsolve.engines.qcdcl.invariants import check_search

    check_search(e.state, e.order)
    e.next_check = e.state.ticks + e.state.ticks // CHECK_SPACING
    return 0


def restart(e: Search, s: State, m: Matrix) -> cython.int:
    s.statistics.restarts += 1
    e.next_restart = s.statistics.backtracks + RESTART_UNIT * luby(s.statistics.restarts)
    backtrack(e, 0)
    if s.statistics.restarts >= e.last_rephase + REPHASE_GAP + e.rephases // REPHASES_PER_GAP:
        e.last_rephase = s.statistics.restarts
        e.rephases += 1
        rephase(s, m, e.rephases)
    return 0


def settle(e: Search, s: State, m: Matrix) -> cython.int:
    """Apply units, QBCE and pure literals to the fixpoint. Returns a lost constraint, or 0."""
    while True:
        spend(s, ROUND_TICKS)
        lost = propagate(s)
        if lost:
            return lost
        sweep(s, m)
        notify(s, m)
        if is_empty(m):
            return find_initial_cube(s, m, e.cube_finder)
        if m.vanished.empty():
            return 0
        assign_pure_literals(s, m)


def learn(e: Search, s: State, lost: cython.int) -> cython.int:
    """Learn from a lost constraint and assert the result. Returns 0 if the result is empty."""
    player = constraint(s, lost).player
    if player == EXISTS:
        s.statistics.conflicts += 1
    else:
        s.statistics.solutions += 1
    earlier = s.statistics.resolutions
    # All that lies in the arena from here on is needed for this derivation alone.
    scratch: cython.size_t = s.arena.size()
    if player == FORALL and is_empty(e.matrix):
        scratch = lost

    asserting = analyze(s, e.analysis, lost)
    if asserting:
        reward(s, e.order, e.analysis.resolvent)
        minimize(s, e.minimizer, e.analysis.resolvent, asserting)
        if s.settings.qu and player == EXISTS:
            strengthen(s, e.matrix, e.analysis.resolvent)
    step = conclude(s, e.analysis.resolvent)
    e.last_step = id_of(step)
    if player == EXISTS and s.statistics.conflicts == 1:
        s.statistics.first_clause_resolutions = s.statistics.resolutions - earlier
    if not asserting:
        return 0

    s.arena.resize(scratch)
    decision_level = arrange(s, e.analysis.resolvent, asserting)
    reference = keep(s, e.learned, e.analysis.resolvent, step)
    s.statistics.backtracks += 1
    backtrack(e, decision_level)
    assign(s, asserting, reference)
    return reference


def backtrack(e: Search, decision_level: cython.int) -> cython.int:
    undo_decisions(e.state, e.order, decision_level)
    revive(e.state, e.matrix)
    return 0
