"""Times the verified checker against qcheck, on the proofs that qsolve writes for a folder.

`python -m benchmarks.verified FOLDER` needs scripts/prove to have run.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.tables import Table
from qformats.messages import printable
from qformats.usage import Parser

SCRIPT = Path(__file__).resolve().parents[1] / "scripts" / "qcheck-verified"


def _timed(*command: object) -> tuple[int, float]:
    started = time.perf_counter()
    code = subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL).returncode
    return code, time.perf_counter() - started


def main(words: list[str] | None = None) -> int:
    parser = Parser(prog="python -m benchmarks.verified", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for solving each")
    arguments = parser.parse_args(words)
    qsolve, qcheck = (Path(sys.executable).with_name(name) for name in ("qsolve", "qcheck"))
    accepted, times = 0, []
    for path in sorted(arguments.folder.rglob("*qdimacs*")):
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "proof")
            if _timed(qsolve, path, "--trace", proof, "--time-limit", arguments.time_limit)[0] < 10:
                continue
            (first, plain), (second, verified) = (_timed(x, path, proof) for x in (qcheck, SCRIPT))
        print(printable(path.name), f"{plain:.2f} {verified:.2f}", second, file=sys.stderr)
        accepted += first == second == 0
        times.append((plain, verified))
    if times:
        plain, verified = map(sum, zip(*times, strict=True))
        worst = max(slow / fast for fast, slow in times)
        figures = [f"{x:.1f}" for x in (plain, verified, verified / plain, worst)]
        columns = ["proofs", "accepted", "qcheck (s)", "verified (s)", "ratio", "worst ratio"]
        Table("The verified checker", columns, [[len(times), accepted, *figures]]).show()
    return accepted != len(times)


if __name__ == "__main__":
    sys.exit(main())
