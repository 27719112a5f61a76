"""Solves a formula for its strategy."""

from __future__ import annotations

import os
import shutil
from contextlib import nullcontext
from tempfile import TemporaryDirectory

from qformats.output import atomic_output
from qformats.trace_reader import read_trace
from qsolve.options import Options
from qsolve.solving import Run
from qsolve.strategy.errors import NotExtractable
from qsolve.strategy.extraction import read_off

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qformats.aiger import Circuit
    from qformats.formula import Formula


def extractable(options: Options) -> Options:
    """These options, less the techniques whose proofs may hold no strategy."""
    return options._replace(expansion=False)


def solve_with_strategy(
    formula: Formula,
    options: Options | None = None,
    heartbeat: Callable[[], object] = lambda: None,
    trace_path: str | os.PathLike[str] | None = None,
    scratch: str | None = None,
    *,
    binary: bool = False,
    on_run: Callable[[Run], object] = lambda run: None,
) -> tuple[Run, bool, Circuit]:
    """The finished run, whether the formula is true, and the winner's strategy.

    The first run has all of `options`. Only if its proof holds no strategy is there a second, with
    `extractable(options)`. `on_run` is given each run before it starts, for live statistics. The
    last run's proof is kept at `trace_path`, if one is given; temporary files go into `scratch`.
    """
    options = options or Options()
    with (
        nullcontext() if trace_path is None else atomic_output(trace_path) as kept,
        TemporaryDirectory(prefix=".qsolve-", dir=scratch) as folder,
    ):
        proof = os.path.join(folder, "proof")

        def attempt(options: Options) -> tuple[Run, bool, Circuit]:
            run = Run(formula, options, heartbeat)
            on_run(run)
            with open(proof, "wb") as trace:
                answer = run.solve(trace, binary or kept is None, scratch)
            return run, answer, read_off(formula, read_trace(proof), heartbeat)

        try:
            outcome = attempt(options)
        except NotExtractable:
            if options == extractable(options):
                raise
            outcome = None  # leaving the handler lets go of the first run
        outcome = outcome or attempt(extractable(options))
        if kept is not None:
            with open(proof, "rb") as source:
                shutil.copyfileobj(source, kept)
    return outcome
