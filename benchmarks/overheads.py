"""What tracing costs, and how long the commands take on a tiny formula. Both are wall times."""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.results import Results
from qformats.source import open_source
from qformats.usage import Parser
from qsolve.certify.processes import QSOLVE, execute

TINY = Path(__file__).resolve().parents[1] / "proofs" / "copy.qdimacs"
REPEATS = 51


def tracing(results: Results, folder: Path, scratch: Path) -> str:
    """Solve again, with and without a trace, what the first configuration has solved."""
    solver, flags = next(iter(results.configurations.items()))
    plain = scratch / "formula"
    silent = traced = 0.0
    for run in results.solved_by(solver):
        with open_source(folder / run.formula) as source, plain.open("wb") as target:
            shutil.copyfileobj(source, target)
        command = [*QSOLVE, str(plain), "--time-limit", "600", *flags]
        silent += execute(command, 600).seconds
        traced += execute([*command, "--trace", str(scratch / "proof")], 600).seconds
    return f"{silent:.1f} s without a trace and {traced:.1f} s with one: {traced / silent - 1:+.0%}"


def start_up(scratch: Path) -> str:
    """Median times of the installed commands, taking turns."""
    programs, proof = Path(sys.executable).parent, str(scratch / "proof")
    commands = {
        "python -c pass": [sys.executable, "-c", "pass"],
        "qsolve": [str(programs / "qsolve"), str(TINY), "--trace", proof],
        "qcheck": [str(programs / "qcheck"), str(TINY), proof],
    }
    rounds = [[execute(line, 60).seconds for line in commands.values()] for _ in range(REPEATS)]
    medians = map(median, zip(*rounds, strict=True))
    return ", ".join(f"{name} {1000 * s:.0f} ms" for name, s in zip(commands, medians, strict=True))


def main(arguments: list[str] | None = None) -> None:
    parser = Parser(prog="python -m benchmarks.overheads", description=__doc__)
    parser.add_argument(
        "--tracing",
        nargs=2,
        type=Path,
        metavar=("FOLDER", "JSON"),
        help="a folder and what benchmarks.run saved for it; without it, start-up is measured",
    )
    options = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as scratch:
        if options.tracing:
            folder, saved = options.tracing
            print(tracing(Results.load(saved), folder, Path(scratch)))
        else:
            print(start_up(Path(scratch)))


if __name__ == "__main__":
    main()
