"""Runs one solver on one formula, and qcheck on its proof, each in a process of its own."""

import json
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

DEPQBF = "DepQBF"
QSOLVE = [sys.executable, "-m", "qsolve"]
QCHECK = [sys.executable, "-m", "qcheck"]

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


@dataclass
class _Outcome:
    code: int | None  # None if the process was killed at its limit
    seconds: float
    output: str = ""
    errors: str = ""

    def answer(self, limit: float) -> str:
        if self.code is None:
            return "unknown"
        answer = _ANSWERS.get(self.code, "error")
        return answer if self.seconds <= limit or answer == "error" else "unknown"

    def message(self) -> str:
        return " | ".join([f"exit {self.code}", *(self.output + self.errors).splitlines()[-3:]])


def _execute(command: list[str], limit: float) -> _Outcome:
    start = time.perf_counter()
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=limit
        )
    except subprocess.TimeoutExpired:
        return _Outcome(None, time.perf_counter() - start)
    return _Outcome(done.returncode, time.perf_counter() - start, done.stdout, done.stderr)


def run_depqbf(name: str, formula: Path, limit: float) -> Run:
    """Run DepQBF with its defaults and no trace."""
    outcome = _execute(["depqbf", str(formula)], limit)
    run = Run(name, DEPQBF, outcome.answer(limit), outcome.seconds)
    if run.answer == "error":
        run.message = outcome.message()
    return run


def run_qsolve(
    name: str, formula: Path, solver: str, flags: list[str], limit: float, check_limit: float
) -> Run:
    """Run qsolve with a trace beside the formula, check the trace and delete it."""
    trace = formula.with_suffix(".qrp")
    command = [*QSOLVE, str(formula), "--trace", str(trace), "--json", "--time-limit", str(limit)]
    outcome = _execute(command + flags, limit + _GRACE_SECONDS)
    run = Run(name, solver, outcome.answer(limit), outcome.seconds)
    if outcome.code in _ANSWERS:
        try:
            run.statistics = json.loads(outcome.output)["statistics"]
        except (ValueError, KeyError):
            run.answer = "error"
    if run.answer == "error":
        run.message = outcome.message()
    if run.solved:
        run.trace_bytes = trace.stat().st_size if trace.exists() else 0
        check = _execute([*QCHECK, str(formula), str(trace), "--expect", run.answer], check_limit)
        run.check_seconds = check.seconds
        run.proof = {0: "verified", None: "unchecked"}.get(check.code, "refused")
        if run.proof == "refused":
            run.message = check.message()
    trace.unlink(missing_ok=True)
    return run
