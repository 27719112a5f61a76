"""One run from formula to answer, proof and opening move."""

from __future__ import annotations

from qformats.contexts import closing, suppress
from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.base.accounts import Accounts
from qsolve.base.errors import OUT_OF_MEMORY, Interrupted, LateImports
from qsolve.engines.protocol import UNLIMITED
from qsolve.proof.spool import Spool, Spools
from qsolve.runs.options import Options
from qsolve.scheduling.race import Race

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import IO

    from qformats.aiger import Circuit
    from qsolve.base.options import Settings
    from qsolve.parallel.conquest import Conquest
    from qsolve.parallel.crew import Crew
    from qsolve.parallel.part import Terms
    from qsolve.parallel.team import Team
    from qsolve.scheduling.attempt import Attempt
    from qsolve.scopes.division import Division

    Winner = Attempt | Conquest | Division

PROOF = "proof"


class Run:
    """Decides or preprocesses one formula, once. `statistics` can be read at any time.

    The proof goes to `trace`. A long run keeps its steps in temporary files until the end, in the
    folder `scratch` or else in the system's. `heartbeat` is called many times a second, and stops
    the run by raising. The conflict limit holds for each core and each part, and raises
    Interrupted. `log` gets a line whenever something happens.
    """

    _is_part = False  # of a formula; its `jobs` then only say what share of the memory it has

    def __init__(
        self,
        formula: Formula,
        options: Options | None = None,
        heartbeat: Callable[[], object] = lambda: None,
        conflict_limit: int = UNLIMITED,
        log: Callable[[str], object] | None = None,
    ) -> None:
        self.formula = formula
        self.options = (options or Options()).effective()
        self.answer: bool | None = None
        """Whether the formula is true, once that is known."""
        self.engine: str | None = None
        """The name of the engine that found the answer."""
        self.witness: list[int] = []
        """A value for each outermost variable, once that block's player is known to win.

        In a DQBF these are the existentials that depend on nothing.
        """
        self.rewritten = formula
        """What `preprocess` has made of the formula."""
        self.cut_short = ""
        """Why `preprocess` ended early, if it did."""
        self._heartbeat = heartbeat
        self._conflict_limit = conflict_limit
        self._races: list[Race] = []
        self._team: Team | None = None
        self._division: Division | None = None
        self._watch: Callable[[int], object] | None = None
        self._log = log
        self._accounts = Accounts()  # of what comes after the race
        self._spools = Spools(None, recording=False)
        self._winner: Winner | None = None  # until its opening move is known

    def solve(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Whether the formula is true. This is `decide`, and then `complete_witness`."""
        answer = self.decide(trace, binary, scratch)
        self.complete_witness()
        return answer

    def decide(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool:
        """Find the answer and write its proof. `complete_witness` or `close` must follow."""
        # They outlast a success, since deleting them takes time that the answer can spare.
        self._spools = Spools(scratch, recording=trace is not None)
        try:
            self._winner = winner = self._find_winner(
                self._spools.new, scratch, trace is not None, binary
            )
            self._accept(winner, trace, binary)
        except BaseException:
            self.close()
            raise
        return winner.answer

    def decide_in_rounds(
        self, trace: IO[bytes] | None, binary: bool, scratch: str | None
    ) -> Generator[bool | None, None, None]:
        """As `decide` with one job. It yields None after each round, and at last the answer."""
        self._spools = Spools(scratch, recording=trace is not None)
        with closing(self._enter(self.options, self._spools.new).solve_in_rounds()) as rounds:
            while not (winner := next(rounds)):
                yield None
        self._winner = winner
        self._accept(winner, trace, binary)
        yield winner.answer

    def complete_witness(self, strategy: Circuit | None = None) -> None:
        """Set `witness`. Unless a strategy has the values, that can take further runs."""
        self.close()
        if self._winner is None:
            return
        move = self._winner.opening_move(self.formula)
        kind, block = self.formula.outermost
        if kind == "a" and not self.answer and len(move) < len(block):
            if strategy is None:
                with self._accounts["opening move"]:
                    move = self._filled_in(move, block)
            else:
                outermost = set(block)
                move = [literal for literal in strategy.play([]) if abs(literal) in outermost]
        self.witness, self._winner = sorted(move, key=abs), None

    def after_opening(self) -> Run:
        """A run on what the witness leaves of the formula."""
        rest = self.formula.under(self.witness)
        options = self.options._replace(engines="", parts=0, journal="")  # which may not suit that
        return Run(rest, options, self._heartbeat, self._conflict_limit, self._log)

    def close(self) -> None:
        """Delete the temporary files of `decide`."""
        self._spools.close()
        if self._team:
            self._team.close()
        if self._division:
            self._division.close()

    def preprocess(
        self, trace: IO[bytes] | None = None, binary: bool = False, scratch: str | None = None
    ) -> bool | None:
        """Set `rewritten`, and return the answer if preprocessing alone finds it.

        If it is Interrupted or runs out of memory, the result is the last stage that it reached.
        """
        with closing(Spools(scratch, recording=trace is not None)) as spools:
            race = self._enter(self.options, spools.new)
            try:
                winner = race.preprocess()
            except (Interrupted, MemoryError) as stop:
                winner = None
                self.cut_short = str(stop) if isinstance(stop, Interrupted) else OUT_OF_MEMORY
            if winner:
                self.rewritten = Formula(clauses=[] if winner.answer else [[]])
                self._accept(winner, trace, binary)
                return winner.answer
            stage = race.rewritten
            self.rewritten = stage.formula if stage else self.formula
            if trace:
                with self._accounts[PROOF]:
                    writer = TraceWriter(trace, self.formula, binary)
                    if stage:
                        self._accounts.credit(PROOF, {"proof_steps": stage.steps})
                        stage.journal.write(writer, stage.steps)
                    writer.finish(None)
        return None

    @property
    def statistics(self) -> dict[str, int]:
        """The counters of all techniques and engines."""
        return self.accounts().counters()

    @property
    def ticks(self) -> int:
        """Those that the engines have had on the whole formula."""
        return sum(race.roster.ticks for race in self._races)

    def accounts(self) -> Accounts:
        """The time and the counters by engine and technique."""
        accounts = Accounts()
        for race in self._races:
            accounts.include(race.accounts())
        if self._team:
            accounts.include(self._team.accounts())
        if self._division:
            accounts.include(self._division.accounts())
        accounts.include(self._accounts)
        accounts.credit(PROOF, {"proof_steps": 0})
        return accounts

    def misfits(self) -> list[str]:
        """A sentence for each engine that was asked for by name, and has not got to work."""
        return self._races[0].misfits() if self._races and self.options.engines else []

    def _accept(self, winner: Winner, trace: IO[bytes] | None, binary: bool) -> None:
        self.answer, self.engine = winner.answer, winner.name
        if self._log:
            self._log(f"{winner} wins: the formula is {str(winner.answer).lower()}")
        if trace:
            with self._accounts[PROOF], LateImports():
                steps = winner.write_proof(self.formula, trace, binary)
            self._accounts.credit(PROOF, {"proof_steps": steps})
            if self._log:
                self._log(f"the proof has {steps} steps")

    def _enter(
        self, options: Settings, new_spool: Callable[[], Spool | None], crew: Crew | None = None
    ) -> Race:
        if self._log:
            from qsolve.scheduling.describing import describe

            self._log(f"the input: {describe(self.formula)}")
        heartbeat, kinds = crew.heartbeat if crew else self._heartbeat, self.options.kinds()
        race = Race(
            self.formula,
            options,
            kinds,
            new_spool,
            heartbeat,
            self._conflict_limit,
            self._log,
            crew,
        )
        race.after_round = self._watch or race.after_round
        self._races.append(race)
        return race

    def _find_winner(
        self,
        new_spool: Callable[[], Spool | None],
        scratch: str | None = None,
        is_traced: bool = False,
        is_binary: bool = False,
    ) -> Winner:
        options = self.options

        def terms() -> Terms:
            from qsolve.parallel.part import Terms

            jobs = 1 if options.scheduler else options.jobs
            own = options._replace(jobs=jobs, parts=0, scheduler="", journal="")
            return Terms(_PartRun, own, self._conflict_limit, is_traced, is_binary)

        if not self.formula.is_circuit:
            return self._race(new_spool, scratch, terms)
        with LateImports():
            from qsolve.scopes.watch import FallsApart, Watch, may_have_scopes

        if may_have_scopes(self.formula, options):
            self._watch = Watch(self.formula, options, self._heartbeat)
        with suppress(FallsApart):
            return self._race(new_spool, scratch, terms)
        return self._divide(new_spool, scratch, terms)

    def _race(
        self, new_spool: Callable[[], Spool | None], scratch: str | None, terms: Callable[[], Terms]
    ) -> Winner:
        options = self.options
        if self._is_part or (options.jobs == 1 and options.parts < 2 and not options.scheduler):
            return self._enter(options, new_spool).solve()
        with LateImports():
            from qsolve.parallel.team import Team

        self._team = Team(self.formula, options, terms, scratch, self._heartbeat, self._log)
        whole = options._replace(jobs=1)
        return self._team.solve(
            lambda crew: self._enter(whole, new_spool, crew), self._conflict_limit
        )

    def _divide(
        self, new_spool: Callable[[], Spool | None], scratch: str | None, terms: Callable[[], Terms]
    ) -> Winner:
        roster = self._races[-1].roster
        for attempt in list(roster.turns):
            roster.retire(attempt, "the formula falls into scopes")
        with LateImports():
            from qsolve.scopes.division import Division
            from qsolve.scopes.planning import Planner

            root = Planner(self.options, new_spool, self._heartbeat).plan(self.formula)
            self._division = Division(root, terms(), scratch, self._heartbeat, self._log)
        self._division.solve()
        return self._division

    def _conflicts_left(self) -> int:
        return min(
            (race.roster.conflicts_left() for race in self._races), default=self._conflict_limit
        )

    def _filled_in(self, move: list[int], block: list[int]) -> list[int]:
        """Fill in the universals that expansion left open, by solving with one of them fixed."""
        left = self._conflicts_left()
        # The engines that were named may not suit the rest.
        options = self.options._replace(engines="", parts=1, scheduler="", journal="")
        while unset := set(block).difference(map(abs, move)):
            guess = -min(unset)
            rest = type(self)(self.formula.under([*move, guess]), options, self._heartbeat, left)
            winner = rest._find_winner(lambda: None)
            left = rest._conflicts_left()
            move += [-guess] if winner.answer else [guess, *winner.opening_move(rest.formula)]
        return move


class _PartRun(Run):
    _is_part = True
