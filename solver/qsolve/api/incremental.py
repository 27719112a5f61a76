"""Incremental solving: one formula that changes between calls, and a search that remembers."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from threading import Event, Lock
from typing import Self

from qformats.formula import Formula
from qsolve.api.growing_prefix import GrowingPrefix, as_literals
from qsolve.api.library import Path, output
from qsolve.api.results import Enumeration, Result
from qsolve.api.supervision import Progress, Supervisor
from qsolve.base.errors import Interrupted
from qsolve.engines.protocol import UNLIMITED
from qsolve.engines.qcdcl import KIND
from qsolve.engines.qcdcl.incremental_search import IncrementalSearch
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options


class Solver:
    """Searches with dynamic QBCE, without preprocessing, and keeps what it learns while it holds.

    With `proofs`, every derivation is recorded, so that any call can write a trace.

    >>> with Solver() as solver:
    ...     solver.exists([1, 2]); solver.forall([3]); solver.exists([4])
    ...     solver.add_clauses([[-1, 3, 4], [-2, 3, -4]])
    ...     solver.solve(assumptions=[1, 2]).core
    [1, 2]
    """

    def __init__(
        self, formula: Formula | None = None, options: Options | None = None, *, proofs: bool = True
    ) -> None:
        if formula is not None and formula.is_dqbf:
            raise ValueError(
                "incremental solving needs a QBF, and this formula has dependency sets"
            )
        self._options = (options or Options()).effective()
        self._spool = Spool(None) if proofs else None
        self._search: IncrementalSearch | None = IncrementalSearch(self._spool)
        self._blocks = GrowingPrefix()
        self._clauses: list[list[int]] = []
        self._frames: list[int] = []  # how many clauses there were at each push
        self._loaded = 0  # how many of the clauses the search has
        self._loaded_prefix: tuple[int, frozenset[int]] | None = None
        self._busy = Lock()
        self._interrupt = Event()
        if formula is not None:
            for kind, block in formula.prefix:
                self._blocks.bind(kind, block, None)
            self._clauses = formula.clauses

    def exists(self, variables: Iterable[int], level: int | None = None) -> None:
        """Bind new variables: innermost, in the block of that level, or with 0 outermost."""
        with self._exclusive():
            self._blocks.bind("e", variables, level)

    def forall(self, variables: Iterable[int], level: int | None = None) -> None:
        """As `exists`, for universal variables."""
        with self._exclusive():
            self._blocks.bind("a", variables, level)

    def add_clause(self, clause: Iterable[int]) -> None:
        """Variables that are not bound yet become existential and outermost."""
        self.add_clauses([clause])

    def add_clauses(self, clauses: Iterable[Iterable[int]]) -> None:
        """Add them all, or none if one is malformed."""
        checked = [as_literals(clause) for clause in clauses]
        with self._exclusive():
            free = {abs(literal) for clause in checked for literal in clause} - self._blocks.known
            self._blocks.bind("e", sorted(free), 0)
            self._clauses += checked

    def push(self) -> None:
        """Open a frame. `pop` removes the clauses added since; variables stay."""
        with self._exclusive():
            self._frames.append(len(self._clauses))

    def pop(self) -> None:
        """Remove the clauses that were added since the matching `push`."""
        with self._exclusive():
            if not self._frames:
                raise IndexError("pop without a push")
            self._keep_clauses(self._frames.pop())

    def formula(self, assumptions: Iterable[int] = ()) -> Formula:
        """The formula as it stands, which is what a call with these assumptions proves.

        Each assumption becomes a unit clause, and its variable existential and outermost.
        """
        assumed = self._checked(assumptions)
        prefix = self._blocks.with_fixed(self._fixed_universals(assumed))
        return Formula(prefix, [*self._clauses, *([literal] for literal in assumed)])

    def solve(
        self,
        assumptions: Iterable[int] = (),
        *,
        trace: Path | None = None,
        binary: bool = False,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """Decide the formula with some outermost variables fixed. The rest is as `qsolve.solve`."""
        if trace is not None and self._spool is None:
            raise ValueError("this solver was made with proofs=False")
        supervisor = Supervisor(time_limit, conflict_limit, progress, self._interrupt)
        with self._exclusive() as search, supervisor:
            assumed = self._checked(assumptions)
            try:
                with output(trace) as stream:
                    result = self._decide(search, assumed, supervisor)
                    if stream:
                        search.write_proof(bool(result.answer), assumed, stream, binary)
            except Interrupted as stop:
                return Result(None, reason=str(stop), statistics=supervisor.statistics())
        return result

    def enumerate(
        self,
        limit: int | None = None,
        *,
        assumptions: Iterable[int] = (),
        over: Collection[int] | None = None,
        first: list[int] | None = None,
        found: Callable[[list[int]], object] = lambda assignment: None,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        progress: Progress | None = None,
    ) -> Enumeration:
        """Up to `limit` winning assignments of the outermost block. The formula stays as it was.

        With `over`, they differ on those variables. `first` is one that is known to win, and starts
        the list; `found` gets each of the others at once.
        """
        supervisor = Supervisor(time_limit, conflict_limit, progress, self._interrupt)
        assignments = [] if first is None else [first]
        with self._exclusive() as search, supervisor:
            assumed = self._checked(assumptions)
            kind, block = self._blocks.outermost
            varied = set(block if over is None else over) - set(map(abs, assumed))
            self._frames.append(len(self._clauses))
            # The parts of the space still to search. A clause can rule out an existential move,
            # but what is left after a universal one has to be split into parts.
            parts = _Parts(assumed)
            move = first
            try:
                while parts and (limit is None or len(assignments) < limit):
                    part = parts.last()
                    if move is None:
                        result = self._decide(search, part, supervisor)
                        if result.answer != (kind == "e"):
                            parts.drop_last()
                            continue
                        assignments.append(move := result.witness)
                        found(move)
                    fixed = set(part)
                    rest = [x for x in move if abs(x) in varied and x not in fixed]
                    if kind == "e":
                        self._clauses.append([-x for x in rest])
                    else:
                        parts.split_last(rest)
                    move = None
            except Interrupted as stop:
                return Enumeration(assignments, False, str(stop))
            finally:
                self._keep_clauses(self._frames.pop())
        return Enumeration(assignments, not parts)

    def interrupt(self) -> None:
        """Make the running call give up. Any thread, and the progress callback, may call this."""
        self._interrupt.set()

    def close(self) -> None:
        """Release the memory and the temporary file."""
        if self._search is not None:
            with self._exclusive():
                self._search = None
                if self._spool is not None:
                    self._spool.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _exclusive(self) -> Iterator[IncrementalSearch]:
        if not self._busy.acquire(blocking=False):
            raise RuntimeError("the solver is in the middle of another call")
        try:
            if self._search is None:
                raise ValueError("the solver is closed")
            self._interrupt.clear()
            yield self._search
        finally:
            self._busy.release()

    def _checked(self, assumptions: Iterable[int]) -> list[int]:
        assumed = dict.fromkeys(as_literals(assumptions))
        outermost = set(self._blocks.outermost[1]) if assumed else set()
        for literal in assumed:
            if abs(literal) not in outermost:
                raise ValueError(f"the assumption {literal} is not in the outermost block")
            if -literal in assumed:
                raise ValueError(f"the assumptions hold both {literal} and {-literal}")
        return list(assumed)

    def _fixed_universals(self, assumed: list[int]) -> frozenset[int]:
        return frozenset(map(abs, assumed) if self._blocks.outermost[0] == "a" else ())

    def _keep_clauses(self, count: int) -> None:
        assert self._search is not None
        del self._clauses[count:]
        self._loaded = min(self._loaded, count)
        self._search.keep_clauses(count)

    def _decide(
        self, search: IncrementalSearch, assumed: list[int], supervisor: Supervisor
    ) -> Result:
        kind, block = self._blocks.outermost
        fixed = self._fixed_universals(assumed)
        if self._loaded_prefix != (len(self._blocks.known), fixed):
            search.set_prefix(self._blocks.with_fixed(fixed))
            self._loaded_prefix = (len(self._blocks.known), fixed)
        while self._loaded < len(self._clauses):
            search.add_clause(self._clauses[self._loaded])
            self._loaded += 1

        lasting = self._frames[0] if self._frames else len(self._clauses)
        search.begin(assumed, 0 < len(fixed) < len(block), lasting, self._options, supervisor)
        current = search.current
        supervisor.statistics = current.statistics
        supervisor()
        answer = current.run(UNLIMITED, supervisor.conflict_limit)
        supervisor.conflict_limit -= current.conflicts
        if answer is None:
            raise Interrupted("conflict limit reached")
        decisive = set(search.final_literals())
        if answer != (kind == "e"):
            core = [literal for literal in assumed if literal in decisive]
            return Result(answer, core=core, statistics=current.statistics(), engine=KIND.name)
        decisive.update(assumed)
        witness = [name if name in decisive else -name for name in sorted(block)]
        return Result(answer, witness, statistics=current.statistics(), engine=KIND.name)


class _Parts:
    """A stack of assumptions, which share their beginnings, so that a split takes linear room."""

    def __init__(self, whole: list[int]) -> None:
        self._path = whole.copy()
        self._stack = [(len(whole), False)]  # how much of the path, and whether its end is negated

    def __bool__(self) -> bool:
        return bool(self._stack)

    def last(self) -> list[int]:
        length, is_negated = self._stack[-1]
        part = self._path[:length]
        return [*part[:-1], -part[-1]] if is_negated else part

    def drop_last(self) -> None:
        self._stack.pop()

    def split_last(self, move: list[int]) -> None:
        """Replace it by a part for each literal of the move, as the first one that differs."""
        part = self.last()
        self.drop_last()
        self._path = part + move
        self._stack += ((len(part) + place + 1, True) for place in range(len(move)))
