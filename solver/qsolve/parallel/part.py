"""The work on one part of a formula, in a thread or on another machine: solve it, or split it.

A part is named by its *path*, a list of cubes. Its formula comes from the whole one by simplifying
and then assigning, once for each cube. That is repeatable, so only the path has to travel.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from time import thread_time
from typing import IO, Any

from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.parallel.lookahead import choose_variables
from qsolve.preprocessing.gentle import simplify_gently
from qsolve.preprocessing.store.snapshot import Snapshot
from qsolve.proof.spool import Spools

TYPE_CHECKING = False
if TYPE_CHECKING:
    from qsolve.base.options import Settings

Path = tuple[tuple[int, ...], ...]
CHUNK_BYTES = 4 << 20


@dataclass(frozen=True)
class Terms:
    """What holds for all parts of a run."""

    make_run: Callable[..., Any]  # runs.run.Run, which is a layer above
    options: Settings
    conflict_limit: int
    is_traced: bool
    is_binary: bool


@dataclass(frozen=True)
class Order:
    path: Path
    ticks: int  # for solving it; with 0 it is split at once
    width: int  # how many variables to split on


@dataclass
class Outcome:
    """It comes with a trace: that of the answer, or else the rewrites that precede the split."""

    answer: bool | None
    variables: list[int] = field(default_factory=list)  # to split on; universal ones are negated
    move: list[int] = field(default_factory=list)  # if the whole formula's opening move needs it
    statistics: dict[str, int] = field(default_factory=dict)
    seconds: float = 0.0  # of CPU time


class _Spent(BaseException):
    """The part has had its ticks."""


def work_on(
    whole: Formula,
    terms: Terms,
    order: Order,
    trace: IO[bytes] | None,
    heartbeat: Callable[[], object],
    scratch: str | None = None,
) -> Outcome:
    started = thread_time()
    formula, is_opening = whole, True
    for snapshot, formula in follow(whole, order.path, terms.options, heartbeat):
        kinds = {each.outermost[0] for each in (whole, snapshot.formula, formula)}
        is_opening &= len(kinds) == 1
    outcome = Outcome(None)
    if order.ticks:
        _solve(formula, terms, order.ticks, is_opening, trace, heartbeat, scratch, outcome)
    if outcome.answer is None:
        outcome.variables = _split(formula, terms, order.width, trace, heartbeat, scratch)
    if outcome.answer is None and not outcome.variables:
        _solve(formula, terms, None, is_opening, trace, heartbeat, scratch, outcome)
    outcome.seconds = thread_time() - started
    return outcome


def follow(
    formula: Formula, path: Path, options: Settings, heartbeat: Callable[[], object]
) -> Iterator[tuple[Snapshot, Formula]]:
    """For each cube: the simplified formula, and what the cube leaves of it."""
    for cube in path:
        snapshot = simplify_gently(formula, options, lambda: None, heartbeat)
        formula = snapshot.formula.under(cube)
        yield snapshot, formula


def chunks_of(file: IO[bytes] | None) -> Iterator[bytes]:
    """Its content from the start. It is closed afterwards."""
    if file is not None:
        with file:
            file.seek(0)
            yield from iter(lambda: file.read(CHUNK_BYTES), b"")


def _solve(
    formula: Formula,
    terms: Terms,
    ticks: int | None,
    is_opening: bool,
    trace: IO[bytes] | None,
    heartbeat: Callable[[], object],
    scratch: str | None,
    outcome: Outcome,
) -> None:
    def watch() -> None:
        heartbeat()
        if ticks is not None and run.answer is None and run.ticks > ticks:
            raise _Spent

    run = terms.make_run(formula, terms.options, watch, terms.conflict_limit)
    try:
        outcome.answer = run.decide(trace, terms.is_binary, scratch)
        if is_opening:
            run.complete_witness()
            outcome.move = run.witness
    except _Spent:
        pass
    finally:
        outcome.statistics = run.statistics
        run.close()
        run = None  # it holds `watch`, which holds it


def _split(
    formula: Formula,
    terms: Terms,
    width: int,
    trace: IO[bytes] | None,
    heartbeat: Callable[[], object],
    scratch: str | None,
) -> list[int]:
    """It finds no variables, and writes nothing, if simplifying decides the formula."""
    with closing(Spools(scratch, recording=trace is not None)) as spools:
        snapshot = simplify_gently(formula, terms.options, spools.new, heartbeat)
        variables = (
            [] if snapshot.is_decided else choose_variables(snapshot.formula, width, heartbeat)
        )
        if variables and trace:
            writer = TraceWriter(trace, formula, terms.is_binary)
            snapshot.journal.write(writer, snapshot.steps)
            writer.finish(None)
    return variables
