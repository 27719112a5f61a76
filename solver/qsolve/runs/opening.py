"""A proof that the opening move wins: a joined one, which starts by making that move."""

from __future__ import annotations

from collections.abc import Callable
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import IO

from qformats import joined
from qformats.contexts import closing
from qformats.source import JOINED_START
from qsolve.runs.run import Run

CHUNK_BYTES = 1 << 20


def solve_with_proven_move(
    solve: Callable[[IO[bytes]], Run], trace: IO[bytes], binary: bool, scratch: str | None
) -> bool:
    """`solve` gives a run that has decided the formula. Its own proof is kept if it has no move."""
    with TemporaryFile(dir=scratch) as steps:
        with closing(run := solve(steps)):
            run.complete_witness()
        if run.witness and not run.formula.is_dqbf:
            steps.seek(0)
            steps.truncate()
            with closing(rest := run.after_opening()):
                rest.decide(steps, binary, scratch)
            trace.write(joined.heading(bool(rest.answer)))
            trace.writelines(joined.item(joined.DECIDE, literal) for literal in run.witness)
            _announce(steps, trace)
        else:
            steps.seek(0)
        copyfileobj(steps, trace)
    trace.flush()
    return bool(run.answer)


def _announce(steps: IO[bytes], trace: IO[bytes]) -> None:
    """Leaves the steps at the place from which they are a case of the joined proof."""
    steps.seek(0)
    if not steps.readline().startswith(JOINED_START):
        steps.seek(0)
        lines = sum(chunk.count(b"\n") for chunk in iter(lambda: steps.read(CHUNK_BYTES), b""))
        trace.write(joined.item(joined.TRACE, lines))
        steps.seek(0)
