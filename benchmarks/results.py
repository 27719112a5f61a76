"""The raw results of a benchmark, and what in them counts as a failure."""

import json
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from benchmarks.solvers import Run


@dataclass
class Results:
    folder: str
    time_limit: float
    jobs: int
    configurations: dict[str, list[str]]  # qsolve's flags, by name
    expected: dict[str, str]  # the answers known beforehand, by formula
    runs: list[Run]
    peers: list[str] = field(default_factory=list)  # the configurations that are older commits

    @classmethod
    def load(cls, path: Path) -> "Results":
        try:
            fields = json.loads(path.read_bytes())
            return cls(**{**fields, "runs": [Run(**run) for run in fields["runs"]]})
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{path}: these are not the results of a benchmark") from None

    def to_json(self) -> str:
        return json.dumps(asdict(self), indent=1) + "\n"

    def within(self, time_limit: float) -> "Results":
        """What a shorter limit would have given. No solver here plans by its limit."""
        if time_limit > self.time_limit:
            raise ValueError(f"these results say nothing of limits above {self.time_limit:g} s")
        runs = [
            Run(run.formula, run.solver, "unknown", time_limit)
            if run.solved and run.seconds > time_limit
            else run
            for run in self.runs
        ]
        return replace(self, time_limit=time_limit, runs=runs)

    @property
    def solvers(self) -> list[str]:
        """DepQBF and the other rivals, and then the configurations of qsolve."""
        present = dict.fromkeys(run.solver for run in self.runs)
        rivals = [solver for solver in present if solver not in self.configurations]
        return [*rivals, *(solver for solver in self.configurations if solver in present)]

    @property
    def formulas(self) -> set[str]:
        return {run.formula for run in self.runs}

    def solved_by(self, solver: str) -> list[Run]:
        return [run for run in self.runs if run.solver == solver and run.solved]

    def wrong(self) -> list[Run]:
        """The answers that differ from the index, else from a proof, else from any other answer."""
        claimed: dict[str, set[str]] = {}
        proved: dict[str, set[str]] = {}
        for run in self.runs:
            if run.solved:
                claimed.setdefault(run.formula, set()).add(run.answer)
            if run.proof == "verified":
                proved.setdefault(run.formula, set()).add(run.answer)
        trusted = claimed | proved | {name: {answer} for name, answer in self.expected.items()}
        return [run for run in self.runs if run.solved and trusted[run.formula] != {run.answer}]

    def failures(self) -> list[str]:
        """A line for each wrong answer, proof that was not verified, and error of qsolve."""
        found = [(run, f"the answer {run.answer} is wrong") for run in self.wrong()]
        for run in self.runs:
            if run.proof == "refused":
                found.append((run, f"the proof was refused: {run.message}"))
            elif run.proof == "unchecked":
                found.append((run, "qcheck ran out of time"))
            elif run.answer == "error" and run.solver in self.configurations:
                found.append((run, f"error: {run.message}"))
        return [f"{run.formula}: {run.solver}: {cause}" for run, cause in found]
