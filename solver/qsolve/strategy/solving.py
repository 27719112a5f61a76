"""Solves a formula for its strategy."""

from __future__ import annotations

import shutil
from contextlib import closing
from tempfile import TemporaryFile

from qsolve.engines.kinds import KINDS
from qsolve.engines.protocol import UNLIMITED
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.strategy.errors import NoStrategy, NotExtractable
from qsolve.strategy.extraction import Extraction
from qsolve.strategy.stored import read_proof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO

    from qformats.aiger import Circuit
    from qformats.formula import Formula

SECOND_RUN = "that proof holds no strategy, so the formula is solved again without expansion"
_GUIDANCE = {
    "all": "it follows the trace",
    "rewrites": "it follows the rewrites, and the SAT solver found the rest",
    "none": "the SAT solver found it",
}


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
    proof: IO[bytes] | None = None,
) -> tuple[Run, bool, Circuit]:
    """The finished run, whether the formula is true, and the winner's strategy.

    The first run has all of `options`. Only if its proof holds no strategy is there another,
    without the techniques that may be to blame. `on_run` is given each run before it starts, for
    live statistics. The last run's proof goes to `trace`, if that is given, and the strategy's
    own to `proof`. Temporary files go into `scratch`. A false DQBF raises NoStrategy, once
    its trace is written.
    """
    options = (options or Options())._replace(herbrand_proofs=True)
    if proof is not None:
        options = _for_proof(options)
    with TemporaryFile(dir=scratch) as steps:

        def attempt(run: Run) -> Extraction:
            on_run(run)
            steps.seek(0)
            steps.truncate()
            run.decide(steps, binary or trace is None, scratch)
            with closing(run):
                extraction = Extraction(
                    formula, read_proof(steps, "<proof>"), heartbeat, proof is not None, scratch
                )
            run.complete_witness(extraction.circuit)
            return extraction

        extraction = None
        while not extraction:
            run = Run(formula, options, heartbeat, conflict_limit, log)
            try:
                extraction = attempt(run)
            except NoStrategy:
                _hand_over(steps, trace)
                raise
            except NotExtractable:
                if options == extractable(options):
                    raise
                options = _after_failure(options, run)
                if log:
                    log(SECOND_RUN)
        _hand_over(steps, trace)
    if log:
        gates, unmerged = extraction.circuit.gate_count, extraction.first_gate_count
        log(f"the strategy has {gates} gates, merged from {unmerged}")
    if proof is not None:
        extraction.write_proof(proof, binary, scratch)
        if log:
            log(f"the strategy's proof is written; {_GUIDANCE[extraction.guidance]}")
    return run, bool(run.answer), extraction.circuit


def _for_proof(options: Options) -> Options:
    """Less what the SAT solver would have to prove anew, unless the search cannot do without."""
    is_alone = options.engines or not options.preprocess
    return options._replace(qrat_plus=False, qbce=options.qbce if is_alone else "off")


def _hand_over(steps: IO[bytes], trace: IO[bytes] | None) -> None:
    if trace is not None:
        steps.seek(0)
        shutil.copyfileobj(steps, trace)
