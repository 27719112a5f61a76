"""Runs a command under limits of time and memory."""

import json
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from threading import Event
from typing import Any

# -P keeps a file called qcheck.py in the working folder from being taken for the checker.
QSOLVE = [sys.executable, "-P", "-m", "qsolve"]
QCHECK = [sys.executable, "-P", "-m", "qcheck"]

_POLL_SECONDS = 0.1


@dataclass
class Outcome:
    code: int | None  # None if the process was killed at its time limit, or on request
    seconds: float  # wall time
    output: str = ""
    errors: str = ""

    def report(self) -> dict[str, Any]:
        """The JSON object that the process printed; an empty one if it did not."""
        try:
            report = json.loads(self.output)
        except ValueError:
            return {}
        return report if isinstance(report, dict) else {}

    def message(self) -> str:
        """How the process ended, and its last words."""
        ending = f"exit {self.code}"
        if self.code is not None and self.code < 0:
            ending = f"signal {-self.code} ({signal.strsignal(-self.code)})"
        return " | ".join([ending, *(self.output + self.errors).splitlines()[-3:]])


def execute(command: list[str], seconds: float, stop: Event | None = None) -> Outcome:
    """Run the command until it ends, its time is up or `stop` is set."""
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        errors="replace",
    ) as process:
        try:
            while (left := start + seconds - time.perf_counter()) > 0:
                if stop is not None and stop.is_set():
                    break
                with suppress(subprocess.TimeoutExpired):
                    output, errors = process.communicate(timeout=min(left, _POLL_SECONDS))
                    return Outcome(process.returncode, time.perf_counter() - start, output, errors)
        finally:
            process.kill()
    return Outcome(None, time.perf_counter() - start)
