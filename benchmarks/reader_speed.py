"""Compares the CPU time that qformats and DepQBF take to read one large QDIMACS file.

The file's last token is a stray one, so that both read all of it and neither starts to solve.
The exit code is 1 if qformats is the slower.
"""

import argparse
import random
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.tables import Table

_READ = "import sys; from qformats.qdimacs import read_qdimacs; read_qdimacs(sys.argv[1])"
_READERS = {"qformats": [sys.executable, "-c", _READ], "DepQBF": ["depqbf"]}
_CLAUSE_BYTES = 24
_WINDOW = 1000  # a clause's variables lie close together, as in encodings of circuits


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


def cpu_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if "found 'stop'" not in done.stderr and "expecting digit" not in done.stderr:
        sys.exit(f"error: {command[0]} did not stop at the last token: {done.stderr}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reader_speed", description=__doc__)
    parser.add_argument("--megabytes", type=int, default=50, help="roughly (default 50)")
    megabytes = parser.parse_args().megabytes
    if megabytes < 1:
        parser.error("--megabytes must be at least 1")
    if not shutil.which("depqbf"):
        sys.exit("error: depqbf is missing: install Debian's package")
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # DepQBF reports bad input by aborting
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "large.qdimacs")
        write_formula(path, megabytes)
        title = f"Reading {path.stat().st_size / 1e6:.0f} MB, start-up included; best of three."
        seconds = {
            name: min(cpu_seconds([*command, str(path)]) for _ in range(3))
            for name, command in _READERS.items()
        }
    rows: list[list[object]] = [
        [name, f"{time:.2f}", f"{time / seconds['DepQBF']:.2f}"] for name, time in seconds.items()
    ]
    Table(title, ["Reader", "CPU (s)", "To DepQBF"], rows).show()
    return 0 if seconds["qformats"] <= seconds["DepQBF"] else 1


if __name__ == "__main__":
    sys.exit(main())
