"""Runs one solver on one formula, and qcheck on its proof, each in a process of its own."""

import os
import sys
from dataclasses import dataclass, field
from pathlib import Path

from qsolve.certify.processes import QCHECK, QSOLVE, Outcome, execute

DEPQBF = "DepQBF"
QPREP = [sys.executable, "-m", "qsolve.cli.prepare", "-o", os.devnull]

_ANSWERS = {10: "true", 20: "false", 0: "unknown"}
_GRACE_SECONDS = 2  # for qsolve to stop by itself and report its statistics


@dataclass
class Run:
    """What came of one solver on one formula."""

    formula: str
    solver: str
    answer: str  # "true", "false", "unknown" or "error"
    seconds: float  # wall time, start-up included
    proof: str | None = None  # "verified", "refused" or "unchecked" (qcheck ran out of time)
    check_seconds: float = 0.0
    trace_bytes: int = 0
    statistics: dict[str, float] = field(default_factory=dict)
    message: str = ""  # why there was an error or a refusal

    @property
    def solved(self) -> bool:
        return self.answer in ("true", "false")


def _answer(outcome: Outcome, limit: float) -> str:
    if outcome.code is None:
        return "unknown"
    answer = _ANSWERS.get(outcome.code, "error")
    return answer if outcome.seconds <= limit or answer == "error" else "unknown"


def _under(python: str | None, command: list[str]) -> list[str]:
    return [python or command[0], *command[1:]]


def run_rival(name: str, formula: Path, solver: str, command: list[str], limit: float) -> Run:
    """Run another solver, which takes the file last and answers by its exit status."""
    guard = ["timeout", "--signal=KILL", str(limit)]  # which ends a script's children too
    outcome = execute([*guard, *command, str(formula)], limit + _GRACE_SECONDS)
    answer = _answer(outcome, limit) if outcome.seconds < limit else "unknown"
    run = Run(name, solver, answer, outcome.seconds)
    if run.answer == "error":
        run.message = outcome.message()
    return run


def run_qsolve(
    name: str,
    formula: Path,
    solver: str,
    flags: list[str],
    limit: float,
    check_limit: float,
    python: str | None = None,
) -> Run:
    """Run qsolve, or qprep if that is the first flag, with a trace; check that and delete it.

    With `python`, the solver and the checker are those that it has installed.
    """
    trace = formula.with_suffix(".qrp")
    program, flags = (QPREP, flags[1:]) if flags[:1] == ["qprep"] else (QSOLVE, flags)
    command = [*program, str(formula), "--trace", str(trace), "--json", "--time-limit", str(limit)]
    outcome = execute(_under(python, command + flags), limit + _GRACE_SECONDS)
    run = Run(name, solver, _answer(outcome, limit), outcome.seconds)
    if program is QPREP and outcome.code == 1 and outcome.seconds >= limit:
        run.answer = "unknown"  # it had no time left to write its formula
    elif outcome.code in _ANSWERS:
        try:
            run.statistics = outcome.report()["statistics"]
        except KeyError:
            run.answer = "error"
    if run.answer == "error":
        run.message = outcome.message()
    if run.solved:
        run.trace_bytes = trace.stat().st_size if trace.exists() else 0
        checker = _under(python, [*QCHECK, str(formula), str(trace), "--expect", run.answer])
        check = execute(checker, check_limit)
        run.check_seconds = check.seconds
        run.proof = {0: "verified", None: "unchecked"}.get(check.code, "refused")
        if run.proof == "refused":
            run.message = check.message()
    trace.unlink(missing_ok=True)
    return run
