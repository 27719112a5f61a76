"""Solves a formula for its strategy."""

from __future__ import annotations

import shutil
from contextlib import closing
from tempfile import TemporaryFile

from qsolve.engines.kinds import KINDS
from qsolve.engines.protocol import UNLIMITED
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.strategy.errors import NotExtractable
from qsolve.strategy.extraction import read_off, read_proof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO

    from qformats.aiger import Circuit
    from qformats.formula import Formula

SECOND_RUN = "that proof holds no strategy, so the formula is solved again without expansion"


def extractable(options: Options) -> Options:
    """These options, less the techniques whose proofs may hold no strategy."""
    switches: dict = {name: False for kind in KINDS for name in kind.without_strategy}
    return options._replace(**switches)


def _after_failure(options: Options, run: Run) -> Options:
    """Expansion keeps Skolem functions, unless the winner has used it on the negated formula."""
    own = (kind.without_strategy for kind in KINDS if kind.name == run.engine)  # none for parts
    switches: dict = dict.fromkeys(next(own, ()), False)
    fewer = options._replace(**switches)
    return fewer if run.answer and fewer != options else extractable(options)


def solve_with_strategy(
    formula: Formula,
    options: Options | None = None,
    heartbeat: Callable[[], object] = lambda: None,
    trace: IO[bytes] | None = None,
    scratch: str | None = None,
    *,
    binary: bool = False,
    conflict_limit: int = UNLIMITED,
    on_run: Callable[[Run], object] = lambda run: None,
    log: Callable[[str], object] | None = None,
) -> tuple[Run, bool, Circuit]:
    """The finished run, whether the formula is true, and the winner's strategy.

    The first run has all of `options`. Only if its proof holds no strategy is there another,
    without the techniques that may be to blame. `on_run` is given each run before it starts, for
    live statistics. The last run's proof goes to `trace`, if that is given; temporary files go
    into `scratch`.
    """
    options = options or Options()
    if formula.is_dqbf:
        raise ValueError("a strategy needs a QBF, and this formula has dependency sets")
    with TemporaryFile(dir=scratch) as proof:

        def attempt(run: Run) -> tuple[Run, bool, Circuit]:
            on_run(run)
            proof.seek(0)
            proof.truncate()
            answer = run.decide(proof, binary or trace is None, scratch)
            with closing(run):
                circuit = read_off(formula, read_proof(proof, "<proof>"), heartbeat)
            run.complete_witness(circuit)
            return run, answer, circuit

        outcome = None
        while not outcome:
            run = Run(formula, options, heartbeat, conflict_limit, log)
            try:
                outcome = attempt(run)
            except NotExtractable:
                if options == extractable(options):
                    raise
                options = _after_failure(options, run)
                if log:
                    log(SECOND_RUN)
        if trace is not None:
            proof.seek(0)
            shutil.copyfileobj(proof, trace)
    return outcome
