"""Counts the formulas of a folder whose strategy is extracted and verified.

`python -m benchmarks.strategies FOLDER` gives each stage of each formula a process of its own.
"""

import json
import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from benchmarks.tables import Table
from qcheck.strategy import check_strategy
from qformats.aiger import write_aiger
from qformats.messages import printable
from qformats.qdimacs import read_qdimacs
from qformats.usage import Parser
from qsolve.runs.run import Run
from qsolve.strategy import solve_with_strategy

Figures = dict[str, float]


def _extract(formula: Path, circuit: Path) -> Figures:
    runs: list[Run] = []
    _, answer, strategy = solve_with_strategy(
        read_qdimacs(formula), scratch=str(circuit.parent), on_run=runs.append
    )
    write_aiger(strategy, circuit)
    return {"answer": answer, "gates": strategy.gate_count, "runs": len(runs)}


def _verify(formula: Path, circuit: Path) -> Figures:
    return {"verified": check_strategy(read_qdimacs(formula), circuit).verified}


def _limited(stage: Callable[[Path, Path], Figures], seconds: int, *paths: Path) -> Figures | None:
    """The stage's figures and its CPU time, or None if it is not through within the limit."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
            figures = {**stage(*paths), "seconds": time.process_time()}
            os.write(writing, json.dumps(figures).encode())
        except Exception as error:
            print(printable(f"{paths[0]}: {error!r}"), file=sys.stderr, flush=True)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        os.waitpid(child, 0)
        return json.loads(pipe.read() or "null")


def main() -> int:
    parser = Parser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=int, default=10, help="CPU seconds for each stage")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.rglob("*.qdimacs*"))
    results = []
    for path in paths:
        with tempfile.TemporaryDirectory() as folder:
            circuit = Path(folder) / "strategy.aig"
            made = _limited(_extract, arguments.time_limit, path, circuit)
            checked = made and _limited(_verify, arguments.time_limit, path, circuit)
        print(printable(path.name), made, checked, file=sys.stderr, flush=True)
        if made:
            results.append((made, checked))

    rows: list[list[object]] = []
    for answer in (True, False):
        if group := [(made, checked) for made, checked in results if made["answer"] == answer]:
            verdicts = [checked["verified"] for _, checked in group if checked]
            gates = [made["gates"] for made, _ in group]
            second_runs = sum(made["runs"] > 1 for made, _ in group)
            counts = len(group), second_runs, sum(verdicts), verdicts.count(False)
            rows.append([str(answer).lower(), *counts, round(median(gates)), max(gates)])
    columns = ["answer", "extracted", "second runs", "verified", "refused"]
    Table(f"{len(paths)} formulas", [*columns, "median gates", "most gates"], rows).show()
    return any(checked and not checked["verified"] for _, checked in results)


if __name__ == "__main__":
    sys.exit(main())
