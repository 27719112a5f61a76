"""What is to be done for one file, and what came of it."""

import hashlib
import platform
from dataclasses import asdict, dataclass, field
from enum import StrEnum

from qformats.version import VERSION


class Status(StrEnum):
    CERTIFIED = "certified"
    UNEXPECTED = "unexpected"
    REJECTED = "rejected"
    TIMEOUT = "timeout"
    OUT_OF_MEMORY = "out-of-memory"
    ERROR = "error"
    CRASH = "crash"


@dataclass(frozen=True)
class Settings:
    time_limit: float | None = None  # seconds for solving and checking together
    memory_limit: int | None = None  # megabytes for each process
    strict: bool = False
    keep_proofs: bool = False
    prove_moves: bool = False
    second_verdict: str | None = None  # the path of scripts/qcheck-verified

    def as_key(self) -> dict[str, object]:
        """For journals. Those of earlier releases have no word of the later settings."""
        later = ("prove_moves", "second_verdict")
        return {key: x for key, x in asdict(self).items() if x or key not in later}


@dataclass(frozen=True)
class Job:
    """The paths are as the user gave them, and so may be relative to `folder`."""

    folder: str
    formula: str
    proof: str | None = None  # a stored one, to check in place of solving
    expected: bool | None = None
    settings: Settings = Settings()
    obstacle: str = ""  # why the job is known to fail before it starts


def versions() -> dict[str, str]:
    """Those of this installation, in which all the tools have one version."""
    tools = dict.fromkeys(["qcertify", "qsolve", "qcheck"], VERSION)
    return tools | {"python": platform.python_version()}


@dataclass
class Result:
    """docs/qcertify.md explains the fields, which are also those of the JSON report."""

    formula: str
    proof: str | None = None
    status: Status = Status.CERTIFIED
    message: str = ""
    answer: bool | None = None
    expected: bool | None = None
    warnings: list[str] = field(default_factory=list)
    formula_sha256: str | None = None
    proof_sha256: str | None = None
    proof_bytes: int | None = None
    solve_seconds: float | None = None
    check_seconds: float | None = None
    versions: dict[str, str] = field(default_factory=versions)
    resumed: bool = False
    notes: list[str] = field(default_factory=list)
    move: list[int] | list[str] = field(default_factory=list)
    second_verdict: bool = False

    @classmethod
    def of(cls, job: Job, status: Status = Status.CERTIFIED, message: str = "") -> "Result":
        return cls(job.formula, job.proof, status, message, expected=job.expected)

    @property
    def name(self) -> str:
        """The proof's if it was only re-checked, because a formula may have several."""
        return self.proof if self.proof and self.solve_seconds is None else self.formula

    @property
    def seconds(self) -> float:
        return (self.solve_seconds or 0) + (self.check_seconds or 0)


def sha256(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
