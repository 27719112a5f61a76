"""Counts the formulas of a folder whose strategy is written with its proof, and verified.

`python -m benchmarks.strategies FOLDER` gives each stage of each formula a process of its own.
"""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.tables import Table
from qcheck.strategy import check_strategy
from qformats.aiger import write_aiger
from qformats.messages import printable
from qformats.reading import read_formula
from qformats.usage import Parser
from qsolve.runs.run import Run
from qsolve.strategy import NoStrategy, solve_with_strategy

Figures = dict[str, float]
ABC = "berkeley-abc"


def _write(formula: Path, folder: Path) -> Figures:
    runs: list[Run] = []
    lines: list[str] = []
    problem = read_formula(formula)
    with open(folder / "proof", "wb") as proof:
        try:
            _, answer, strategy = solve_with_strategy(
                problem.formula,
                scratch=str(folder),
                binary=True,
                on_run=runs.append,
                log=lines.append,
                proof=proof,
            )
        except NoStrategy:
            return {}
    write_aiger(strategy, folder / "strategy.aig", problem.names)
    return {
        "answer": answer,
        "gates": strategy.gate_count,
        "unmerged": int(lines[-2].split()[-1]),
        "runs": len(runs),
        "searched": "SAT solver" in lines[-1],
        "megabytes": (folder / "proof").stat().st_size / 1e6,
    }


def _verify(formula: Path, folder: Path) -> Figures:
    verdict = check_strategy(read_formula(formula), folder / "strategy.aig", proof=folder / "proof")
    return {"verified": verdict.verified}


def _gates_after_abc(folder: Path, seconds: int) -> Figures:
    command = [ABC, "-q", "read strategy.aig; ifraig; dc2; print_stats"]
    try:
        output = subprocess.run(command, cwd=folder, capture_output=True, timeout=seconds).stdout
    except subprocess.TimeoutExpired:
        return {}
    return {"abc": int(match[1])} if (match := re.search(rb"and\s*=\s*(\d+)", output)) else {}


def _limited(stage: Callable[[Path, Path], Figures], seconds: int, *paths: Path) -> Figures:
    """The stage's figures and its CPU time, or none if it is not through within the limit."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
            if figures := stage(*paths):
                os.write(writing, json.dumps({**figures, "seconds": time.process_time()}).encode())
        except Exception as error:
            print(printable(f"{paths[0]}: {error!r}"), file=sys.stderr, flush=True)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        os.waitpid(child, 0)
        outcome: Figures = json.loads(pipe.read() or "{}")
    return outcome


def _kept(circuits: list[Figures], after: str, before: str) -> str:
    """The geometric mean of the share of the gates, on the circuits that have some."""
    shares = [
        max(made[after], 1) / made[before] for made in circuits if after in made and made[before]
    ]
    return f"{geometric_mean(shares):.2f} on {len(shares)}" if shares else "-"


def _row(answer: bool, group: list[tuple[Figures, Figures]]) -> list[object]:
    verdicts = [checked["verified"] for _, checked in group if checked]
    gates = [made["gates"] for made, _ in group]
    return [
        str(answer).lower(),
        len(group),
        sum(made["runs"] > 1 for made, _ in group),
        sum(made["searched"] for made, _ in group),
        sum(verdicts),
        verdicts.count(False),
        round(median(gates)),
        max(gates),
        _kept([made for made, _ in group], "gates", "unmerged"),
        _kept([made for made, _ in group], "abc", "gates"),
    ]


def main(words: list[str] | None = None) -> int:
    parser = Parser(prog="python -m benchmarks.strategies", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=int, default=15, help="CPU seconds for each stage")
    parser.add_argument("--abc", action="store_true", help="have Berkeley ABC shrink each circuit")
    arguments = parser.parse_args(words)
    if arguments.abc and not shutil.which(ABC):
        parser.error(f"--abc needs {ABC}")
    paths = sorted(arguments.folder.rglob("*qdimacs*"))
    results = []
    for path in paths:
        with tempfile.TemporaryDirectory() as folder:
            made = _limited(_write, arguments.time_limit, path, Path(folder))
            checked = made and _limited(_verify, arguments.time_limit, path, Path(folder))
            if made and arguments.abc:
                made |= _gates_after_abc(Path(folder), arguments.time_limit)
        print(printable(path.name), made, checked, file=sys.stderr, flush=True)
        if made:
            results.append((made, checked))

    groups = {x: [each for each in results if each[0]["answer"] == x] for x in (True, False)}
    columns = ["answer", "written", "second runs", "with SAT", "verified", "refused"]
    columns += ["median gates", "most gates", "merging keeps", "ABC keeps"]
    rows = [_row(answer, group) for answer, group in groups.items() if group]
    Table(f"{len(paths)} formulas", columns, rows).show()
    return any(checked and not checked["verified"] for _, checked in results)


if __name__ == "__main__":
    sys.exit(main())
