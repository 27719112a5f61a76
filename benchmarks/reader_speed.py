"""Measures the CPU time of reading large files: QDIMACS against DepQBF, and QCIR against QDIMACS.

The QDIMACS file's last token is a stray one, so that both read all of it and neither starts to
solve. The circuit is true at once. The exit code is 1 if qformats is slower than DepQBF, or if the
circuit takes more than three times as long as its clauses.
"""

import argparse
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.tables import Table
from qformats.qdimacs_writer import write_qdimacs
from qformats.reading import read_formula

_READ = "import sys; from qformats.qdimacs import read_qdimacs; read_qdimacs(sys.argv[1])"
_READERS = {"qformats": [sys.executable, "-c", _READ], "DepQBF": ["depqbf"]}
_CLAUSE_BYTES = 24
_WINDOW = 1000  # a clause's variables lie close together, as in encodings of circuits
_MOST_CIRCUIT_RATIO = 3


def write_formula(path: Path, megabytes: int) -> None:
    """Three blocks, and four ternary clauses for each variable."""
    generator = random.Random(0)
    clauses = megabytes * 10**6 // _CLAUSE_BYTES
    variables = clauses // 4 + _WINDOW
    blocks = [("e", 1, _WINDOW), ("a", _WINDOW, 2 * _WINDOW), ("e", 2 * _WINDOW, variables + 1)]
    with path.open("w") as stream:
        print("p cnf", variables, clauses, file=stream)
        for quantifier, start, end in blocks:
            stream.write(f"{quantifier} {' '.join(map(str, range(start, end)))} 0\n")
        for clause in range(clauses):
            first, second, third = (
                generator.choice(("", "-")) + str(clause // 4 + offset)
                for offset in generator.choices(range(1, _WINDOW + 1), k=3)
            )
            stream.write(f"{first} {second} {third} 0\n")
        stream.write("stop\n")


def write_circuit(path: Path, gates: int) -> None:
    """Each gate reads the one before it and two from anywhere, and the first variable decides."""
    generator = random.Random(0)
    last = gates + 100
    with path.open("w") as stream:
        stream.write(f"#QCIR-G14\nexists(1)\nforall({', '.join(map(str, range(2, 101)))})\n")
        stream.write(f"output({last + 1})\n")
        for gate in range(101, last + 1):
            kind = generator.choice(("and", "or"))
            second, third = generator.choices(range(2, gate), k=2)
            stream.write(f"{gate} = {kind}({gate - 1}, {second}, -{third})\n")
        stream.write(f"{last + 1} = or(1, {last})\n")


def timed(command: list[str]) -> tuple[float, subprocess.CompletedProcess[str]]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done


def cpu_seconds(command: list[str]) -> float:
    seconds, done = timed(command)
    if "found 'stop'" not in done.stderr and "expecting digit" not in done.stderr:
        sys.exit(f"error: {command[0]} did not stop at the last token: {done.stderr}")
    return seconds


def circuit_seconds(path: Path) -> dict[str, float]:
    start = time.process_time()
    read_formula(path)
    seconds = {"Reading": time.process_time() - start}
    proof = f"{path}.qrp"
    for name, arguments, code in (("qsolve", ["--trace", proof], 10), ("qcheck", [proof], 0)):
        seconds[name], done = timed([sys.executable, "-m", name, str(path), *arguments])
        if done.returncode != code:
            sys.exit(f"error: {name} failed on {path.name}: {done.stderr}")
    return seconds


def compare_with_depqbf(folder: Path, megabytes: int) -> bool:
    path = folder / "large.qdimacs"
    write_formula(path, megabytes)
    title = f"Reading {path.stat().st_size / 1e6:.0f} MB, start-up included; best of three."
    seconds = {
        name: min(cpu_seconds([*command, str(path)]) for _ in range(3))
        for name, command in _READERS.items()
    }
    rows: list[list[object]] = [
        [name, f"{taken:.2f}", f"{taken / seconds['DepQBF']:.2f}"]
        for name, taken in seconds.items()
    ]
    Table(title, ["Reader", "CPU (s)", "To DepQBF"], rows).show()
    return seconds["qformats"] <= seconds["DepQBF"]


def compare_circuit_with_clauses(folder: Path, gates: int) -> bool:
    paths = circuit, clauses = folder / "circuit.qcir", folder / "circuit.qdimacs"
    write_circuit(circuit, gates)
    with clauses.open("wb") as stream:
        write_qdimacs(read_formula(circuit).formula, stream)
    runs = [[circuit_seconds(path) for _ in range(3)] for path in paths]
    best = {task: [min(run[task] for run in each) for each in runs] for task in runs[0][0]}
    rows: list[list[object]] = [
        [task, f"{qcir:.2f}", f"{qdimacs:.2f}", f"{qcir / qdimacs:.2f}"]
        for task, (qcir, qdimacs) in best.items()
    ]
    title = f"A circuit of {gates:,} gates, and its clauses; CPU time, best of three."
    Table(title, ["Task", "QCIR (s)", "QDIMACS (s)", "Ratio"], rows).show()
    return all(qcir <= _MOST_CIRCUIT_RATIO * qdimacs for qcir, qdimacs in best.values())


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reader_speed", description=__doc__)
    parser.add_argument("--megabytes", type=int, default=50, help="roughly (default 50)")
    parser.add_argument("--gates", type=int, default=90_000, help="in the circuit (default 90000)")
    parser.add_argument("--only", choices=["qdimacs", "qcir"], help="make just this comparison")
    arguments = parser.parse_args()
    if min(arguments.megabytes, arguments.gates) < 1:
        parser.error("--megabytes and --gates must be at least 1")
    if arguments.only != "qcir" and not shutil.which("depqbf"):
        sys.exit("error: depqbf is missing: install Debian's package")
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # DepQBF reports bad input by aborting
    passed = True
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.only != "qcir":
            passed &= compare_with_depqbf(Path(scratch), arguments.megabytes)
        if arguments.only != "qdimacs":
            passed &= compare_circuit_with_clauses(Path(scratch), arguments.gates)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
