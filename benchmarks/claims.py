"""Measures what dynamic QBCE, QU-resolution and QPUP promise on the families of families.py.

`python -m benchmarks.claims` prints a table and verdicts for each, and exits 1 if a claim fails.
"""

import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from benchmarks.families import FAMILIES, to_qdimacs
from benchmarks.solvers import Run, run_qsolve
from benchmarks.tables import Table
from qformats.usage import Parser

_LIMIT_SECONDS = 60
_ANSWERS = {"phi": "true", "kbkf": "false", "qdpllexp": "false"}


class Series:
    """One counter of qsolve under some flags, as a family grows."""

    def __init__(self, family: str, flags: str, counter: str, sizes: list[int]) -> None:
        self.family = family
        self.flags = f"--no-preprocess {flags}"
        self.counter = counter
        self.sizes = sizes
        self.runs = [self._run(size) for size in sizes]
        self.counts = [run.statistics.get(counter, 0) for run in self.runs]
        self.certified = all(
            run.answer == _ANSWERS[family] and run.proof == "verified" for run in self.runs
        )

    def _run(self, size: int) -> Run:
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "formula.qdimacs")
            path.write_bytes(to_qdimacs(*FAMILIES[self.family](size)))
            flags = self.flags.split()
            return run_qsolve(self.family, path, "qsolve", flags, _LIMIT_SECONDS, _LIMIT_SECONDS)

    def is_linear(self) -> bool:
        """Whether the count per unit of size ends within a quarter of where it began."""
        rates = [count / size for count, size in zip(self.counts, self.sizes, strict=True)]
        return self.certified and 0 < max(rates) <= 1.25 * rates[0]

    def doubles(self) -> bool:
        """Whether each unit of size multiplies the count by at least 1.9."""
        points = pairwise(zip(self.sizes, self.counts, strict=True))
        return self.certified and all(
            0 < count * 1.9 ** (next_size - size) <= next_count
            for (size, count), (next_size, next_count) in points
        )

    def table(self) -> Table:
        counter = self.counter.replace("_", " ").capitalize()
        rows: list[list[object]] = [
            [
                size,
                f"{count:,}",
                f"{run.seconds:.2f}",
                f"{run.check_seconds:.2f}",
                run.proof or run.answer,
            ]
            for size, count, run in zip(self.sizes, self.counts, self.runs, strict=True)
        ]
        columns = ["n", counter, "Solve (s)", "Check (s)", "Proof"]
        return Table(f"{self.family}(n) with", columns, rows, code=self.flags)


def measure() -> tuple[list[Series], dict[str, bool]]:
    """The measurements, and whether each claim holds."""
    plain, first = "--no-long-distance --no-qu --qbce off", "first_clause_resolutions"
    dynamic = Series("phi", "--qbce dynamic", "initial_cubes", [1, 10, 100, 1000])
    off = Series("phi", "--qbce off", "initial_cubes", [4, 6, 8, 10, 12])
    kbkf = Series("kbkf", "--qu --no-long-distance", "resolutions", [25, 50, 100, 200])
    qpup = Series("qdpllexp", f"{plain} --learning qpup", first, [10, 12, 14, 16, 100])
    traditional = Series("qdpllexp", f"{plain} --learning traditional", first, [10, 12, 14, 16])
    seconds = dynamic.runs[-1].seconds + dynamic.runs[-1].check_seconds
    return [dynamic, off, kbkf, qpup, traditional], {
        "phi(1000) is solved and checked in under a second": dynamic.certified and seconds < 1,
        "phi(n) needs one initial cube": dynamic.certified and set(dynamic.counts) == {1},
        "without QBCE, the initial cubes of phi(n) double with n": off.doubles(),
        "kbkf(n) has a linear proof by QU-resolution": kbkf.is_linear(),
        "QPUP learns the first clause of qdpllexp(n) in linear steps": qpup.is_linear(),
        "traditional learning doubles those steps with n": traditional.doubles(),
    }


def main(arguments: list[str] | None = None) -> int:
    parser = Parser(prog="python -m benchmarks.claims", description=__doc__)
    parser.add_argument("--markdown", action="store_true", help="print the tables as Markdown")
    options = parser.parse_args(arguments)
    measurements, claims = measure()
    for series in measurements:
        if options.markdown:
            print(series.table().markdown())
        else:
            series.table().show()
        for message in {run.message for run in series.runs if run.message}:
            print(message, file=sys.stderr)
    for claim, holds in claims.items():
        print(f"- {'holds' if holds else 'FAILS'}: {claim}")
    return 0 if all(claims.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
