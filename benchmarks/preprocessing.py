"""Measures preprocessing, in one process and by CPU time. Each study prints a Markdown table."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks.tables import Table
from qformats.formula import Formula
from qformats.reading import read_formula
from qformats.usage import Parser
from qsolve.base.errors import Interrupted
from qsolve.certify.discovery import find_formulas
from qsolve.cli.preprocessor import size_of
from qsolve.preprocessing import TECHNIQUES
from qsolve.runs.options import Options
from qsolve.runs.run import Run

LIMIT_SECONDS = 5


def timed(
    formula: Formula, options: Options, limit: float = LIMIT_SECONDS
) -> tuple[Run, bool | None, float]:
    start = time.process_time()

    def heartbeat() -> None:
        if time.process_time() > start + limit:
            raise Interrupted("time limit reached")

    run = Run(formula, options, heartbeat)
    return run, run.preprocess(), time.process_time() - start


def _switch_off_each(path: str) -> dict[str, tuple[bool, float, int]]:
    """By technique: whether the formula is decided without it, the time, and its count with it."""
    formula = read_formula(path).formula
    run, answer, seconds = timed(formula, Options())
    if answer is None:
        return {}
    rows = {"nothing": (True, seconds, 0)}
    for name in TECHNIQUES:
        rows[name] = (True, seconds, 0)
        if run.statistics[name]:  # a technique that changed nothing is not worth a run
            _, answer, without = timed(formula, Options()._replace(**{name: False}))  # type: ignore[arg-type]
            rows[name] = (answer is not None, without, run.statistics[name])
    return rows


def techniques(paths: list[str], jobs: int) -> Table:
    """What is lost when each technique is switched off."""
    with ProcessPoolExecutor(jobs) as pool:
        results = [rows for rows in pool.map(_switch_off_each, paths) if rows]
    table: list[list[object]] = []
    for name in ["nothing", *TECHNIQUES]:
        decided, seconds, counts = zip(*(rows[name] for rows in results), strict=True)
        fired = [sum(map(bool, counts)), f"{sum(counts):,}"] if name in TECHNIQUES else ["", ""]
        table.append([name.replace("_", "-"), sum(decided), f"{sum(seconds):.0f}", *fired])
    title = f"The {len(results)} of {len(paths)} formulas that preprocessing decides."
    return Table(title, ["Switched off", "Decided", "Time (s)", "Fires on", "Count"], table)


def _copies(formula: Formula, count: int) -> Formula:
    """So many disjoint copies, with the blocks of one level joined."""
    shifts = [copy * formula.largest_variable for copy in range(count)]
    return Formula(
        [(kind, [x + shift for shift in shifts for x in block]) for kind, block in formula.prefix],
        [
            [x + shift * (1 if x > 0 else -1) for x in row]
            for shift in shifts
            for row in formula.clauses
        ],
    )


def _once_and_tenfold(path: str) -> tuple[int, float, float]:
    formula = read_formula(path).formula
    once, tenfold = (timed(_copies(formula, n), Options(), 600)[2] for n in (1, 10))
    return formula.clause_count, once, tenfold


def scaling(paths: list[str], jobs: int) -> Table:
    """The time for ten disjoint copies of each formula, against that for one."""
    with ProcessPoolExecutor(jobs) as pool:
        results = list(pool.map(_once_and_tenfold, paths))
    rows: list[list[object]] = [
        [
            Path(path).name[:40],
            f"{clauses:,}",
            f"{once:.2f}",
            f"{tenfold:.2f}",
            f"{tenfold / once:.1f}",
        ]
        for path, (clauses, once, tenfold) in zip(paths, results, strict=True)
    ]
    _, once, tenfold = map(sum, zip(*results, strict=True))
    rows.append(["all", "", f"{once:.2f}", f"{tenfold:.2f}", f"{tenfold / once:.1f}"])
    return Table(
        "Ten disjoint copies against one.",
        ["Formula", "Clauses", "One (s)", "Ten (s)", "Ratio"],
        rows,
    )


def _both_sat_solvers(path: str) -> tuple[float, float] | None:
    from pysat.solvers import Cadical195

    run, answer, _ = timed(read_formula(path).formula, Options(sat_finish=False))
    formula = run.rewritten
    if answer is not None or any(kind == "a" for kind, _ in formula.prefix):
        return None
    only_sat = Options(**{name: name == "sat_finish" for name in TECHNIQUES})  # type: ignore[arg-type]
    _, answer, ours = timed(formula, only_sat)
    if answer is None:
        return None
    start = time.process_time()
    with Cadical195(bootstrap_with=formula.clauses) as solver:
        assert solver.solve() == answer
    return ours, time.process_time() - start


def sat(paths: list[str], jobs: int) -> Table:
    """Our SAT solver against CaDiCaL, loading included, on what is left without universals."""
    with ProcessPoolExecutor(jobs) as pool:
        results = list(filter(None, pool.map(_both_sat_solvers, paths)))
    ours, theirs = map(sum, zip(*results, strict=True))
    row = [len(results), f"{ours:.2f}", f"{theirs:.2f}", sum(a < b for a, b in results)]
    return Table(
        "SAT solvers.", ["Formulas", "Ours (s)", "CaDiCaL (s)", "Ours is faster on"], [row]
    )


def _sizes(path: str, options: Options) -> tuple[dict[str, int], dict[str, int] | None, bool]:
    formula = read_formula(path).formula
    run, answer, _ = timed(formula, options)
    return (
        size_of(formula),
        size_of(run.rewritten) if answer is None else None,
        run.rewritten.is_dqbf,
    )


def sizes(paths: list[str], jobs: int) -> Table:
    """Mean sizes before and after, of the formulas that are reduced and of those decided."""
    rows: list[list[object]] = []
    for name, options in (
        ("default", Options()),
        ("--preserve-gates", Options(preserve_gates=True)),
    ):
        with ProcessPoolExecutor(jobs) as pool:
            results = list(pool.map(partial(_sizes, options=options), paths))
        keys = list(results[0][0])
        for label, wanted in (("reduced to a DQBF", True), ("reduced to a QBF", False)):
            if group := [(old, new) for old, new, dqbf in results if new and dqbf == wanted]:
                means = [
                    [f"{mean(pair[side][key] for pair in group):,.0f}" for side in (0, 1)]
                    for key in keys
                ]
                rows.append([name, label, len(group), *map(" → ".join, means)])
        if decided := [old for old, new, _ in results if new is None]:
            rows.append(
                [
                    name,
                    "decided",
                    len(decided),
                    *(f"{mean(old[key] for old in decided):,.0f}" for key in keys),
                ]
            )
    return Table("Mean sizes.", ["Options", "Outcome", "Formulas", *map(str.title, keys)], rows)


STUDIES: dict[str, Callable[[list[str], int], Table]] = {
    study.__name__: study for study in (techniques, scaling, sat, sizes)
}


def main(arguments: list[str] | None = None) -> None:
    parser = Parser(prog="python -m benchmarks.preprocessing", description=__doc__)
    parser.add_argument(
        "study",
        choices=STUDIES,
        help=" ".join(f"{name}: {study.__doc__}" for name, study in STUDIES.items()),
    )
    parser.add_argument("folder")
    parser.add_argument("--jobs", type=int, default=1, metavar="N")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth formula")
    options = parser.parse_args(arguments)
    paths = sorted(entry.formula for entry in find_formulas([options.folder]))[:: options.every]
    print(STUDIES[options.study](paths, options.jobs).markdown())


if __name__ == "__main__":
    main()
