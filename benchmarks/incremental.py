"""Solves a growing formula incrementally, and each of its stages from scratch.

The clauses of each formula in a folder arrive in equal parts, with a call after each part.
"""

import argparse
import time
from itertools import pairwise

from benchmarks.tables import Table
from qsolve import Formula, Options, Solver, load, solve
from qsolve.certify.discovery import find_formulas

PARTS = 20
LIMIT_SECONDS = 1  # for one call; a formula with a longer call, of any kind, is left out


def measure(formula: Formula) -> list[float] | None:
    """CPU seconds and backtracks: incrementally, by the search alone, and with preprocessing."""
    figures = [0.0] * 6
    prefix, clauses = formula.prefix, formula.clauses
    cuts = [len(clauses) * part // PARTS for part in range(PARTS + 1)]
    with Solver(Formula(prefix), proofs=False) as solver:
        for begin, end in pairwise(cuts):
            stage = Formula(prefix, clauses[:end])
            answers = set()
            for way in range(3):
                start = time.process_time()
                if way == 0:
                    solver.add_clauses(clauses[begin:end])
                    result = solver.solve(time_limit=LIMIT_SECONDS)
                else:
                    result = solve(stage, Options(preprocess=way == 2), time_limit=LIMIT_SECONDS)
                if result.answer is None:
                    return None
                figures[2 * way] += time.process_time() - start
                figures[2 * way + 1] += result.statistics["backtracks"]
                answers.add(result.answer)
            assert len(answers) == 1
    return figures


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.incremental", description=__doc__)
    parser.add_argument("folder")
    entries = find_formulas([parser.parse_args(arguments).folder])
    results = list(filter(None, (measure(load(entry.formula)) for entry in entries)))
    totals = [sum(column) for column in zip(*results, strict=True)]
    names = ["incremental", "from scratch, search alone", "from scratch, default options"]
    rows: list[list[object]] = [
        [name, f"{totals[2 * way]:.2f}", f"{totals[2 * way + 1]:,.0f}"]
        for way, name in enumerate(names)
    ]
    title = f"{len(results)} of {len(entries)} formulas, {PARTS} calls each."
    print(Table(title, ["Way", "Time (s)", "Backtracks"], rows).markdown())


if __name__ == "__main__":
    main()
