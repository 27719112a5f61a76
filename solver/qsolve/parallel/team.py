"""Shares the cores, and a cluster if there is one, between the whole formula and its parts.

The whole formula comes first, since a part starts without all that has been learned. Parts get the
cores that its attempts leave over, half of them once it has stalled, and all of a cluster.
"""

from __future__ import annotations

import sys
import time

from qformats.contexts import suppress
from qsolve.base.accounts import Accounts
from qsolve.base.errors import OUT_OF_MEMORY, Interrupted, LateImports
from qsolve.parallel.crew import Crew
from qsolve.parallel.heartbeat import Over

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qformats.formula import Formula
    from qsolve.base.options import Settings
    from qsolve.parallel.conquest import Conquest
    from qsolve.parallel.ledger import Ledger
    from qsolve.parallel.part import Terms
    from qsolve.parallel.pools import Pool
    from qsolve.scheduling.attempt import Attempt
    from qsolve.scheduling.race import Race

POLL_SECONDS = 0.005
# An engine takes Python's lock for each heartbeat, and would wait 5 ms for a thread that holds it.
SWITCH_SECONDS = 0.0002
EARLIEST_SPLIT = 200_000_000  # ticks of the whole formula's attempts; about a second of one core
STALL_TICKS = 4_000_000_000  # for each core; about twenty seconds
LEAST_CORES = 2  # for a stalled formula: one core does more for its attempts than for parts


class Team:
    """`terms` gives those of the parts, when they are first needed. `close` must be called."""

    def __init__(
        self,
        formula: Formula,
        options: Settings,
        terms: Callable[[], Terms],
        scratch: str | None,
        heartbeat: Callable[[], object],
        log: Callable[[str], object] | None,
    ) -> None:
        self.conquest: Conquest | None = None
        self._formula = formula
        self._options = options
        self._terms = terms
        self._scratch = scratch
        self._heartbeat = heartbeat
        self._log = log or (lambda line: None)
        self._may_split = options.parts != 1 and not (formula.is_dqbf or options.plain_qrp)
        self._crew: Crew | None = None
        self._pool: Pool | None = None
        self._next_poll = 0.0
        self._ledger: Ledger | None = None

    def solve(self, make_race: Callable[[Crew], Race], conflict_limit: int) -> Attempt | Conquest:
        options, switch_seconds = self._options, sys.getswitchinterval()
        try:
            sys.setswitchinterval(SWITCH_SECONDS)
            if self._may_split and (options.parts or options.scheduler or options.journal):
                self._start_splitting()
            if self._may_split and options.parts:
                return self._solve_parts()
            self._crew = Crew(conflict_limit, self._log, options.jobs, self._poll)
            return self._solve_whole(self._crew, make_race(self._crew))
        finally:
            if switch_seconds > 2 * SWITCH_SECONDS:  # or else another run has set it, and resets it
                sys.setswitchinterval(switch_seconds)
            self._stop_splitting()
            if self.conquest:
                self.conquest.tree.release()
            self._crew = None
            del self._terms

    def accounts(self) -> Accounts:
        return self.conquest.accounts() if self.conquest else Accounts()

    def close(self) -> None:
        if self._ledger:
            self._ledger.close()

    def _solve_parts(self) -> Conquest:
        assert self.conquest and self._pool
        while not (failure := self.conquest.advance(self._pool)):
            if self.conquest.is_decided:
                return self.conquest
            self._heartbeat()
            time.sleep(POLL_SECONDS)
        try:
            raise failure
        finally:
            del failure  # its traceback holds this frame

    def _solve_whole(self, crew: Crew, race: Race) -> Attempt | Conquest:
        try:
            with suppress(Over):
                return race.solve()
        finally:
            crew.heartbeat.own = self._heartbeat
            crew.disband()
        winner = crew.winner or self.conquest
        assert winner is not None
        race.make_room(crew.winner)
        return winner

    def _poll(self) -> None:
        self._heartbeat()
        crew, jobs = self._crew, self._options.jobs
        if not self._may_split or crew is None or time.monotonic() < self._next_poll:
            return
        self._next_poll = time.monotonic() + POLL_SECONDS
        if crew.ticks > STALL_TICKS * jobs and not self._options.scheduler:
            crew.cores = min(max(jobs // 2, LEAST_CORES), jobs)
        if not self.conquest and self._spare_cores() and not crew.has_lacked_memory:
            with suppress(MemoryError), LateImports():
                self._start_splitting()
            self._may_split = self._pool is not None
        if self.conquest and self._pool:
            failure = self.conquest.advance(self._pool)
            if isinstance(failure, Interrupted | MemoryError):
                self._log(f"the parts give up: {str(failure) or OUT_OF_MEMORY}")
                self._stop_splitting()
                crew.cores, self._may_split = jobs, False
            elif failure:
                raise failure
            elif self.conquest.is_decided:
                raise Over

    def _spare_cores(self) -> int:
        if self._crew is None:
            return self._options.jobs
        is_due = self._crew.ticks > EARLIEST_SPLIT
        return self._options.jobs - self._crew.cores_in_use if is_due else 0

    def _start_splitting(self) -> None:
        from qsolve.parallel.conquest import Conquest, key_of
        from qsolve.parallel.ledger import Ledger

        options, terms = self._options, self._terms()
        formula = self._formula.under([])  # in the order that it has after a trip to a worker
        ledger = Ledger(options.journal, self._scratch, options.journal and key_of(formula, terms))
        self._ledger = ledger
        self.conquest = Conquest(formula, terms, ledger, options.parts, self._log, self._heartbeat)
        if options.scheduler:
            from qsolve.parallel.cluster import ClusterPool

            self._pool = ClusterPool(formula, terms, options.scheduler, self._heartbeat)
        else:
            from qsolve.parallel.pools import ThreadPool

            self._pool = ThreadPool(formula, terms, self._scratch, self._spare_cores)

    def _stop_splitting(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.close()
