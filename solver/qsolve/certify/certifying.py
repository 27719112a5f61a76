"""Does one job: solves, has the proof checked, and turns whatever goes wrong into a result."""

import errno
import math
import os
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event

from qformats.messages import printable
from qformats.output import atomic_output
from qformats.overwriting import REWRITTEN_ENDING, uncompressed
from qformats.system import confined
from qsolve.base.errors import OUT_OF_MEMORY, TOO_MANY_DEPENDENCIES
from qsolve.certify.processes import QCHECK, QSOLVE, Outcome, execute
from qsolve.certify.records import Job, Result, Status, sha256

_ANSWERS = {10: True, 20: False}  # by qsolve's exit status
_WORDS = {True: "true", False: "false"}
# How Python, the C++ library and the loader begin or end their last line when memory runs out.
_STARTS_OF_NO_MEMORY = ("MemoryError", "what():  std::bad_alloc", "cannot allocate memory for")
_ENDS_OF_NO_MEMORY = (": failed to map segment from shared object", " Cannot allocate memory")


class _Failure(Exception):
    """Its arguments are a status and a message."""


def certify(job: Job, stop: Event | None = None) -> Result:
    """Setting `stop` ends the job's processes; its result then means nothing."""
    work = _Work(job, stop)
    result = work.result
    try:
        work.run()
    except _Failure as failure:
        result.status, result.message = failure.args
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        result.status, result.message = Status.ERROR, f"{place}{error.strerror or error}"
    result.message = work.with_given_names(result.message)
    result.warnings = [work.with_given_names(warning) for warning in result.warnings]
    return result


class _Work:
    def __init__(self, job: Job, stop: Event | None) -> None:
        self.job = job
        self.stop = stop
        self.result = Result.of(job)
        self.claimed_move: list[int] | list[str] = []
        self.formula = os.path.join(job.folder, job.formula)
        self.proof = os.path.join(job.folder, job.proof) if job.proof else ""

    def run(self) -> None:
        if self.job.obstacle:
            raise _Failure(Status.ERROR, self.job.obstacle)
        self.result.formula_sha256 = _hash(self.formula)
        if self.job.proof:
            self.check(None)
        else:
            with _scratch_file() as self.proof:
                self.check(self.solve())
                if self.job.settings.keep_proofs:
                    self.keep_proof()
        answer, expected = self.result.answer, self.job.expected
        if expected is not None and answer is None:
            raise _Failure(Status.ERROR, "the proof is of a rewriting, and has no answer to expect")
        if expected is not None and answer != expected:
            message = f"the formula is proved {_WORDS[not expected]}, not {_WORDS[expected]}"
            raise _Failure(Status.UNEXPECTED, message)

    def solve(self) -> bool:
        flags = ["--binary", *["--prove-move"] * self.job.settings.prove_moves]
        outcome = self.launch([*QSOLVE, self.formula, "--trace", self.proof, *flags])
        self.result.solve_seconds = round(outcome.seconds, 3)
        if outcome.code not in _ANSWERS:
            raise self.failure("qsolve", outcome)
        if not os.path.exists(self.proof) or not os.path.getsize(self.proof):
            raise _Failure(Status.CRASH, "qsolve gave an answer without a proof")
        if outcome.report().get("move_proved"):
            self.claimed_move = outcome.report().get("witness", [])
        return _ANSWERS[outcome.code]

    def check(self, claim: bool | None) -> None:
        result = self.result
        result.proof_sha256, result.proof_bytes = _hash(self.proof), os.path.getsize(self.proof)
        options = [] if claim is None else ["--expect", _WORDS[claim]]
        rewritten = os.path.splitext(uncompressed(self.proof))[0] + REWRITTEN_ENDING
        if self.job.proof and os.path.isfile(rewritten):
            options = ["--rewritten", rewritten]
        outcome = self.launch([*QCHECK, self.formula, self.proof, *options])
        result.check_seconds = round(outcome.seconds, 3)
        report = outcome.report()
        result.warnings = report.get("warnings", [])
        if outcome.code == 1 and (rejection := report.get("rejection")):
            if rejection["rule"] == "memory":
                raise _Failure(Status.OUT_OF_MEMORY, "qcheck ran out of memory")
            places = [f"{key} {rejection[key]}" for key in ("line", "step") if rejection.get(key)]
            where = ", ".join([*places, f"rule {rejection['rule']}"])
            raise _Failure(Status.REJECTED, f"{where}: {rejection['cause']}")
        shows_something = report.get("answer") is not None or report.get("same_truth_value")
        if outcome.code != 0 or not report.get("verified") or not shows_something:
            raise self.failure("qcheck", outcome)
        if (checker := self.job.settings.second_verdict) and report["answer"] is not None:
            self.ask_again(checker, report["answer"])
        if _hash(self.formula) != result.formula_sha256 or (
            self.job.proof and _hash(self.proof) != result.proof_sha256
        ):
            raise _Failure(Status.ERROR, "a file changed while it was being certified")
        if self.claimed_move not in ([], report.get("move")):
            raise _Failure(Status.REJECTED, "the proof does not show that the opening move wins")
        result.answer, result.move = report["answer"], report.get("move", [])
        result.notes = report.get("notes", [])

    def ask_again(self, checker: str, answer: bool) -> None:
        outcome = self.run_within_limits(
            [checker, self.formula, self.proof, "--expect", _WORDS[answer]]
        )
        self.result.check_seconds = round((self.result.check_seconds or 0) + outcome.seconds, 3)
        lines = outcome.output.splitlines()
        if outcome.code == 1 and lines[:1] == ["s NOT VERIFIED"]:
            cause = lines[-1].removeprefix("c ")
            status = Status.OUT_OF_MEMORY if "rule memory:" in cause else Status.REJECTED
            raise _Failure(status, f"the verified checker refuses it: {cause}")
        if outcome.code != 0 or lines[:2] != ["s VERIFIED", f"c the formula is {_WORDS[answer]}"]:
            raise self.failure("qcheck-verified", outcome)
        self.result.second_verdict = True

    def keep_proof(self) -> None:
        with open(self.proof, "rb") as proof, atomic_output(self.formula + ".qrp") as kept:
            shutil.copyfileobj(proof, kept)
        self.result.proof = self.job.formula + ".qrp"

    def launch(self, command: list[str]) -> Outcome:
        return self.run_within_limits(
            [*command, "--json", *["--strict"] * self.job.settings.strict]
        )

    def run_within_limits(self, command: list[str]) -> Outcome:
        settings = self.job.settings
        left = (settings.time_limit or math.inf) - self.result.seconds
        return execute(confined(command, settings.memory_limit), left, self.stop)

    def failure(self, tool: str, outcome: Outcome) -> _Failure:
        if outcome.code is None:
            limit = self.job.settings.time_limit or math.inf
            return _Failure(Status.TIMEOUT, f"the limit of {limit:g} s was reached in {tool}")
        reason = outcome.report().get("reason")
        lines = [line.strip() for line in outcome.errors.splitlines()]
        lines = [line for line in lines if not line.startswith(f"{tool}: warning: ")]
        complaints = [line for line in lines if line.startswith(f"{tool}: error: ")]
        complaint = complaints[0].removeprefix(f"{tool}: error: ") if complaints else ""
        if complaint:  # which may quote a file anywhere but at its end
            starved = complaint.endswith((f": {OUT_OF_MEMORY}", f": {os.strerror(errno.ENOMEM)}"))
        else:
            starved = reason == OUT_OF_MEMORY or any(map(_tells_of_no_memory, lines))
        if starved:
            return _Failure(Status.OUT_OF_MEMORY, f"{tool} ran out of memory")
        if complaint:
            return _Failure(Status.ERROR, complaint)
        if reason == TOO_MANY_DEPENDENCIES:
            return _Failure(Status.ERROR, f"{tool} gave up: {reason}")
        return _Failure(Status.CRASH, f"{tool}: {reason or outcome.message()}")

    def with_given_names(self, message: str) -> str:
        for path in (self.formula, printable(self.formula)):  # the tools escape what they print
            message = message.replace(path, self.job.formula)
        return message.replace(self.proof, self.job.proof) if self.job.proof else message


def _tells_of_no_memory(line: str) -> bool:
    return line.startswith(_STARTS_OF_NO_MEMORY) or line.endswith(_ENDS_OF_NO_MEMORY)


@contextmanager
def _scratch_file() -> Iterator[str]:
    """A path for the tools. Where it can, the file has no name, so that no kill leaves it."""
    with tempfile.TemporaryFile() as file:
        path = f"/proc/{os.getpid()}/fd/{file.fileno()}"
        if os.path.exists(path) and os.path.samestat(os.stat(path), os.fstat(file.fileno())):
            yield path
            return
    with tempfile.TemporaryDirectory(prefix="qcertify-") as folder:
        yield os.path.join(folder, "proof.qrp")


def _hash(path: str) -> str:
    if not stat.S_ISREG(os.stat(path).st_mode):  # A pipe could not be read twice, or at all.
        raise _Failure(Status.ERROR, f"{path}: not a regular file")
    return sha256(path)
