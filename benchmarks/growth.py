"""Measures how the cost of qsolve, qprep and qcheck grows with formulas that are large in one way.

    python -m benchmarks.growth [SHAPE ...] [--sizes SMALL LARGE] [--limit SECONDS]

Times are CPU seconds of whole processes, start-up included. Memory is the peak resident size.
The exit status is 1 if a run fails or a cost grows over 1.5 times as much as the size.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.checker_scale import MEGABYTE, QCHECK, measure
from benchmarks.shapes import SHAPES
from benchmarks.tables import Table

TOLERANCE = 1.5
QSOLVE = [sys.executable, "-m", "qsolve"]
QPREP = [sys.executable, "-m", "qsolve.cli.prepare"]
UNITS = ("seconds", "memory MB", "proof MB")

Figures = tuple[float, ...]  # in UNITS; none for a run that failed


def generate(shape: str, n: int, path: Path) -> None:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    code = f"from benchmarks.shapes import write_shape; write_shape({shape!r}, {n}, {str(path)!r})"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[1], check=True)


def costs(shape: str, n: int, limit: int, folder: Path) -> Iterator[tuple[str, Figures]]:
    generate(shape, n, folder / "formula")
    formula, output, trace = (str(folder / name) for name in ("formula", "output", "trace"))
    for name, command, statuses, flags in (
        ("qsolve", QSOLVE, (10, 20), []),
        ("qprep", [*QPREP, "-o", output], (0, 10, 20), ["--rewritten", output]),
    ):
        Path(trace).unlink(missing_ok=True)
        cost = measure([*command, formula, "--trace", trace], limit=limit)
        if cost.status not in statuses:
            yield from ((name, ()), (f"qcheck of {name}", ()))
            continue
        yield name, (cost.seconds, cost.megabytes, Path(trace).stat().st_size / MEGABYTE)
        cost = measure([*QCHECK, formula, trace, *flags], limit=limit)
        yield f"qcheck of {name}", (cost.seconds, cost.megabytes) if cost.status == 0 else ()


def study(shapes: Sequence[str], small: int, large: int, limit: int) -> tuple[Table, list[str]]:
    """The table, and what failed or grew too much."""
    headings = [heading for unit in UNITS for heading in (unit, "ratio")]
    table = Table(f"Costs at size {large}, and ratios to size {small}", ["run", *headings], [])
    faults = []
    with tempfile.TemporaryDirectory() as folder:
        for shape in shapes:
            before = dict(costs(shape, small, limit, Path(folder)))
            for name, after in costs(shape, large, limit, Path(folder)):
                row: list[object] = [f"{shape}: {name}"]
                if not after or not before[name]:
                    faults.append(f"{row[0]} failed")
                for unit, old, new in zip(UNITS, before[name], after, strict=False):
                    row += [f"{new:.2f}", f"{new / old:.1f}"]
                    if new / old > TOLERANCE * large / small:
                        faults.append(f"{row[0]} grows {new / old:.0f} times in {unit}")
                table.rows.append(row + ["-"] * (len(table.columns) - len(row)))
    return table, faults


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("shapes", nargs="*", metavar="SHAPE", help=f"default: all of {', '.join(SHAPES)}")
    add("--sizes", nargs=2, type=int, default=(20_000, 200_000), metavar=("SMALL", "LARGE"))
    add("--limit", type=int, default=120, metavar="SECONDS", help="CPU time for each run")
    add("--markdown", action="store_true", help="print the table as Markdown")
    arguments = parser.parse_args(words)
    small, large = arguments.sizes
    if unknown := [shape for shape in arguments.shapes if shape not in SHAPES]:
        parser.error(f"there is no shape {unknown[0]!r}")
    if not 2 <= small < large or arguments.limit < 1:
        parser.error("the sizes must ascend from at least 2, and the limit must be positive")
    table, faults = study(arguments.shapes or list(SHAPES), small, large, arguments.limit)
    if arguments.markdown:
        print(table.markdown())
    else:
        table.show()
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
