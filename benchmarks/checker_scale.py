"""Measures qcheck: against DepQBF on DepQBF's traces, and on very large or very deep proofs.

    python -m benchmarks.checker_scale ratio FOLDER
    python -m benchmarks.checker_scale growth

Times are CPU seconds of whole processes, start-up included. Memory is the peak resident size.
"""

import argparse
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from qformats.messages import printable
from qformats.source import open_source
from qformats.usage import Parser

MEGABYTE = 1_000_000
QCHECK = [sys.executable, "-m", "qcheck"]
DEPQBF = ["depqbf", "--trace", "--dep-man=simple", "--no-qbce-dynamic"]
MODES = {
    "traditional": ["--traditional-qcdcl"],
    "qpup": ["--no-lazy-qpup"],
    "long-distance": ["--traditional-qcdcl", "--long-dist-res"],
}


@dataclass
class Cost:
    status: int
    seconds: float
    megabytes: float


def measure(command: list[str], output: str | Path = os.devnull, limit: int = 3600) -> Cost:
    with open(output, "wb") as stream:
        process = subprocess.Popen(command, stdout=stream, stderr=subprocess.DEVNULL)
    resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Cost(process.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 976.5625)


def measure_check(formula: Path, trace: Path) -> Cost:
    cost = measure([*QCHECK, str(formula), str(trace)])
    if cost.status != 0:
        sys.exit(f"the proof of {printable(formula.name)} is not verified")
    return cost


def ratio(folder: Path, mode: str, limit: int, scratch: Path) -> None:
    """Has DepQBF solve each formula with a text trace, and checks every trace that it finishes."""
    print("depqbf s  qcheck s  ratio  trace MB  qcheck MB  formula")
    runs = []
    for path in sorted(folder.iterdir()):
        formula, trace = scratch / path.name, scratch / "trace"
        with open_source(path) as source, open(formula, "wb") as copy:
            shutil.copyfileobj(source, copy)
        solving = measure([*DEPQBF, *MODES[mode], str(formula)], trace, limit)
        if solving.status in (10, 20):
            checking, size = measure_check(formula, trace), trace.stat().st_size / MEGABYTE
            runs.append((solving.seconds, checking.seconds))
            print(
                f"{solving.seconds:8.2f}{checking.seconds:10.2f}"
                f"{checking.seconds / max(solving.seconds, 0.001):7.2f}"
                f"{size:10.1f}{checking.megabytes:11.1f}  {printable(path.name)}",
                flush=True,
            )
        formula.unlink()
    if runs:
        solved, checked = map(sum, zip(*runs, strict=True))
        print(f"{solved:8.2f}{checked:10.2f}{checked / solved:7.2f}  summed over {len(runs)}")


def write_deep_proof(formula: Path, trace: Path, depth: int, width: int) -> None:
    """A refutation that is one path of `depth` resolutions, each on a clause of 1 + `width`."""
    side = range(1000, 1000 + width)
    tail = "".join(f" {variable}" for variable in side)
    clauses = [f"1{tail}", "-1 2", "-2 1", "-1", *(f"-{variable}" for variable in side)]
    formula.write_text(f"p cnf 2 {len(clauses)}\n" + "".join(f"{text} 0\n" for text in clauses))
    with open(trace, "w") as out:
        out.write(f"p qrp 2 {len(clauses)}\n")
        out.writelines(f"{step} {text} 0 0\n" for step, text in enumerate(clauses, 1))
        last = len(clauses) + 1
        out.write(f"{last} 1{tail} 0 1 0\n")
        for _ in range(depth // 2):
            out.write(f"{last + 1} 2{tail} 0 {last} 2 0\n{last + 2} 1{tail} 0 {last + 1} 3 0\n")
            last += 2
        units = " ".join(map(str, range(4, len(clauses) + 1)))
        out.write(f"{last + 1} 0 {last} {units} 0\nr UNSAT\n")


def growth(scratch: Path) -> None:
    """Checks proofs in which every step is needed, and compares a tiny one with Python's start."""
    formula, trace = scratch / "formula", scratch / "trace"
    print("    steps  trace MB  qcheck s  qcheck MB")
    for depth, width in [(1_000_000, 0), (295_000, 30), (2_900_000, 30)]:
        write_deep_proof(formula, trace, depth, width)
        cost, size = measure_check(formula, trace), trace.stat().st_size / MEGABYTE
        print(f"{depth:9}{size:10.1f}{cost.seconds:10.2f}{cost.megabytes:11.1f}", flush=True)
    write_deep_proof(formula, trace, 2, 0)
    runs = [
        (measure_check(formula, trace).seconds, measure([sys.executable, "-c", "pass"]).seconds)
        for _ in range(21)
    ]
    tiny, bare = (1000 * statistics.median(column) for column in zip(*runs, strict=True))
    print(f"a tiny proof: {tiny:.0f} ms; python -c pass: {bare:.0f} ms (medians of {len(runs)})")


def main() -> None:
    parser = Parser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("growth", help=growth.__doc__)
    against = commands.add_parser("ratio", help=ratio.__doc__)
    against.add_argument("folder", type=Path)
    against.add_argument("--mode", choices=MODES, default="traditional")
    against.add_argument("--time-limit", type=int, default=5, metavar="SECONDS")
    options = parser.parse_args()
    if options.command == "ratio" and not (shutil.which("depqbf") and options.folder.is_dir()):
        parser.error("this needs depqbf on the PATH, and a folder of formulas")
    with tempfile.TemporaryDirectory() as scratch:
        # An installed package has its bytecode cached; see to it that a checkout has too.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        measure([*QCHECK, "--version"])
        if options.command == "growth":
            growth(Path(scratch))
        else:
            ratio(options.folder, options.mode, options.time_limit, Path(scratch))


if __name__ == "__main__":
    main()
