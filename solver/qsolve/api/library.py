"""Loading, saving, solving and preprocessing a formula in one call each."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from itertools import groupby
from os import PathLike
from threading import Event
from typing import IO, Protocol

from qformats.formula import Formula
from qformats.output import atomic_output
from qformats.qdimacs_writer import write_qdimacs
from qformats.reading import parse_formula, read_formula
from qsolve.api.results import Preprocessed, Result
from qsolve.api.supervision import Progress, Supervisor
from qsolve.base.errors import OUT_OF_MEMORY, Interrupted
from qsolve.runs.opening import solve_with_proven_move
from qsolve.runs.options import Options
from qsolve.runs.run import Run

Path = str | PathLike[str]


class PCNF(Protocol):
    """PyQBF's formula class. Its prefix lists the variables, the universal ones negated."""

    @property
    def prefix(self) -> Sequence[int]: ...
    @property
    def clauses(self) -> Sequence[Sequence[int]]: ...


def load(source: Path | PCNF, *, strict: bool = False) -> Formula:
    """Read a QDIMACS, DQDIMACS, QCIR, DQCIR or QAIGER file, or convert a PyQBF formula.

    Malformed input raises FormatError. Doubtful input gives a warning, or with `strict` that error.
    """
    if isinstance(source, str | PathLike):
        return read_formula(source, strict, _warn).formula
    if isinstance(source, Formula):
        return source
    if not hasattr(source, "prefix") or not hasattr(source, "clauses"):
        raise TypeError(f"expected a path or a PCNF, not {type(source).__name__}")
    blocks = groupby(source.prefix, key=lambda variable: "a" if variable < 0 else "e")
    return Formula([(kind, list(map(abs, block))) for kind, block in blocks], source.clauses)


def loads(text: str | bytes, *, strict: bool = False) -> Formula:
    """Read what `load` would find in a file."""
    data = text.encode() if isinstance(text, str) else text
    return parse_formula(data, strict, _warn, "<string>").formula


def save(formula: Formula, path: Path, *, dqdimacs: bool = False) -> None:
    """Write QDIMACS, or DQDIMACS for a DQBF or if asked. The path's ending selects compression."""
    with atomic_output(path) as stream:
        write_qdimacs(_checked(formula), stream, dqdimacs)


def solve(
    formula: Formula,
    options: Options | None = None,
    *,
    trace: Path | None = None,
    binary: bool = False,
    strategy: bool = False,
    strategy_proof: Path | None = None,
    prove_move: bool = False,
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    progress: Progress | None = None,
    interrupt: Event | None = None,
    log: Callable[[str], object] | None = None,
) -> Result:
    """Decide a formula, with the GIL released. With an answer, the proof goes to `trace`.

    With `strategy_proof` there is a strategy, and its own proof goes there. With `prove_move`, the
    trace shows that the witness wins.

    The call gives up after `time_limit` seconds, after `conflict_limit` conflicts and solutions, or
    once `interrupt` is set. `progress` gets the statistics up to ten times a second. If it
    gives up with only the witness left to complete, it returns the answer and the reason.
    `log` gets the lines of `qsolve -v` as things happen.
    """
    supervisor = Supervisor(time_limit, conflict_limit, progress, interrupt)
    run = Run(_checked(formula), options, supervisor, supervisor.conflict_limit, log)
    circuit = None

    def watch(current: Run) -> None:
        nonlocal run
        run, supervisor.statistics = current, lambda: current.statistics

    def decide(stream: IO[bytes] | None) -> Run:
        nonlocal circuit
        if not strategy and strategy_proof is None:
            run.decide(stream, binary)
            return run
        from qsolve.strategy import NoStrategy, solve_with_strategy

        with suppress(NoStrategy), output(strategy_proof) as proof:
            _, _, circuit = solve_with_strategy(
                formula,
                options,
                supervisor,
                stream,
                binary=binary,
                conflict_limit=supervisor.conflict_limit,
                on_run=watch,
                log=log,
                proof=proof,
            )
        return run

    watch(run)
    answer = reason = None
    with supervisor:
        try:
            with output(trace) as stream:
                if stream and prove_move:
                    solve_with_proven_move(decide, stream, binary, None)
                else:
                    decide(stream)
            answer = run.answer
            run.complete_witness()
        except Interrupted as stop:
            reason = str(stop)
        except MemoryError:
            if answer is None:
                raise
            reason = OUT_OF_MEMORY
    statistics = supervisor.statistics()
    circuit = None if answer is None else circuit
    engine = None if answer is None else run.engine
    return Result(answer, run.witness, [], reason, circuit, statistics, engine)


def preprocess(
    formula: Formula,
    options: Options | None = None,
    *,
    trace: Path | None = None,
    binary: bool = False,
    time_limit: float | None = None,
    progress: Progress | None = None,
    interrupt: Event | None = None,
    log: Callable[[str], object] | None = None,
) -> Preprocessed:
    """Simplify a formula. If it is stopped early, the result is the last stage that it reached.

    `check(formula, trace, rewritten=result.formula)` verifies that the truth value is kept.
    """
    supervisor = Supervisor(time_limit, None, progress, interrupt)
    run = Run(_checked(formula), options, supervisor, log=log)
    supervisor.statistics = lambda: run.statistics
    with supervisor, output(trace) as stream:
        answer = run.preprocess(stream, binary)
    return Preprocessed(run.rewritten, answer, run.cut_short or None, run.statistics)


def output(path: Path | None) -> AbstractContextManager[IO[bytes] | None]:
    return nullcontext() if path is None else atomic_output(path)


def _checked(formula: Formula) -> Formula:
    if not isinstance(formula, Formula):
        raise TypeError(f"expected a Formula, not {type(formula).__name__}; see qsolve.load")
    return formula


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)
