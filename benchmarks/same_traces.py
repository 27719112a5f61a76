"""Whether another installation of qsolve writes the same traces, and in how much CPU time.

Runs are repeatable, so a change that only moves code must leave every byte as it was.
"""

import os
import resource
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.tables import Table
from qformats.messages import say
from qformats.source import open_source
from qformats.usage import Parser
from qsolve.certify.discovery import find_formulas
from qsolve.certify.processes import execute
from qsolve.certify.records import sha256

LENIENCE = 3  # times the limit for the second run, so that chance does not part the two


def solve(command: str, formula: Path, limit: float) -> tuple[str | None, float]:
    """The output with the trace's hash, or None without an answer; and the CPU time."""
    trace = formula.with_name("trace")
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    outcome = execute([command, str(formula), "--trace", str(trace)], limit)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return (outcome.output + sha256(str(trace)) if outcome.code in (10, 20) else None), seconds


def main(arguments: list[str] | None = None) -> int:
    parser = Parser(prog="python -m benchmarks.same_traces", description=__doc__)
    parser.add_argument("qsolve", help="the other installation's command")
    parser.add_argument("paths", nargs="+", help="formulas, or folders of them")
    parser.add_argument("--time-limit", type=float, default=5, help="for the other; default: 5")
    options = parser.parse_args(arguments)
    ours = str(Path(sys.executable).with_name("qsolve"))
    if not shutil.which(options.qsolve):
        parser.error(f"there is no command {options.qsolve}")
    solved = differing = 0
    their_total = our_total = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        plain = Path(scratch, "formula")
        for entry in find_formulas(options.paths):
            if entry.obstacle:
                parser.error(f"{entry.formula}: {entry.obstacle}")
            with open_source(entry.formula) as source, plain.open("wb") as target:
                shutil.copyfileobj(source, target)
            expected, their_seconds = solve(options.qsolve, plain, options.time_limit)
            if expected is None:
                continue
            found, our_seconds = solve(ours, plain, LENIENCE * options.time_limit)
            solved += 1
            their_total += their_seconds
            our_total += our_seconds
            if found != expected:
                differing += 1
                say(f"{os.path.basename(entry.formula)}: {'differs' if found else 'unsolved'}")
    columns = ["Solved by the other", "Same", "Its time (s)", "Ours (s)"]
    row: list[object] = [solved, solved - differing, f"{their_total:.1f}", f"{our_total:.1f}"]
    Table("Traces", columns, [row]).show()
    return 1 if differing or not solved else 0


if __name__ == "__main__":
    sys.exit(main())
