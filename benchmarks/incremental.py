"""Solves sequences of related formulas incrementally, and each of their members from scratch."""

import time
import warnings
from collections.abc import Callable, Iterator
from itertools import pairwise
from random import Random

from benchmarks.tables import Table
from qformats.usage import Parser
from qsolve import Formula, Options, Solver, load, solve
from qsolve.certify.discovery import find_formulas

CALLS = 20
LIMIT_SECONDS = 1  # for one call; a formula with a longer call, of either kind, is left out

# For each call: the clauses that are new, and the assumptions.
Calls = Iterator[tuple[list[list[int]], list[int]]]


def in_equal_parts(formula: Formula) -> Calls:
    clauses = formula.clauses
    cuts = [len(clauses) * call // CALLS for call in range(CALLS + 1)]
    return ((clauses[begin:end], []) for begin, end in pairwise(cuts))


def with_random_clauses_added(formula: Formula) -> Calls:
    """The whole formula, and then one more clause of three existentials for each call."""
    random = Random(0)
    existentials = [x for kind, block in formula.prefix if kind == "e" for x in block]
    yield formula.clauses, []
    for _ in range(CALLS - 1):
        yield [_signed(random, existentials, 3)], []


def with_definitions_added(formula: Formula) -> Calls:
    """The whole formula, and then one more gate on two of its variables for each call."""
    random = Random(0)
    variables = [x for _, block in formula.prefix for x in block]
    yield formula.clauses, []
    for output in _spare_variables(formula):
        inputs = _signed(random, variables, 2)
        yield [[output, *(-x for x in inputs)], *([-output, x] for x in inputs)], []


def with_outermost_clauses_added(formula: Formula) -> Calls:
    """The whole formula, and then one more clause of three outermost variables for each call."""
    random = Random(0)
    yield formula.clauses, []
    for _ in range(CALLS - 1):
        yield [_signed(random, formula.outermost[1], 3)], []


def under_random_assumptions(formula: Formula) -> Calls:
    """The whole formula, with new values for the same three outermost variables at each call."""
    random = Random(0)
    variables = list(map(abs, _signed(random, formula.outermost[1], 3)))
    for call in range(CALLS):
        yield [] if call else formula.clauses, _signed(random, variables, 3)


def _spare_variables(formula: Formula) -> range:
    return range(formula.largest_variable + 1, formula.largest_variable + CALLS)


def _signed(random: Random, variables: list[int], count: int) -> list[int]:
    return [
        x * random.choice((1, -1)) for x in random.sample(variables, min(count, len(variables)))
    ]


SEQUENCES = [
    in_equal_parts,
    with_random_clauses_added,
    with_outermost_clauses_added,
    with_definitions_added,
    under_random_assumptions,
]


def measure(formula: Formula, sequence: Callable[[Formula], Calls]) -> list[float] | None:
    """CPU seconds and backtracks, incrementally and then from scratch with the search alone."""
    figures = [0.0] * 4
    with Solver(Formula(formula.prefix), proofs=False) as solver:
        if sequence is with_definitions_added:
            solver.exists(_spare_variables(formula))
        for clauses, assumptions in sequence(formula):
            start = time.process_time()
            solver.add_clauses(clauses)
            carried = solver.solve(assumptions, time_limit=LIMIT_SECONDS)
            figures[0] += time.process_time() - start
            member = solver.formula(assumptions)
            start = time.process_time()
            fresh = solve(member, Options(preprocess=False), time_limit=LIMIT_SECONDS)
            figures[1] += time.process_time() - start
            if carried.answer is None or fresh.answer is None:
                return None
            assert carried.answer == fresh.answer
            figures[2] += carried.statistics["backtracks"]
            figures[3] += fresh.statistics["backtracks"]
    return figures


def main(arguments: list[str] | None = None) -> None:
    parser = Parser(prog="python -m benchmarks.incremental", description=__doc__)
    parser.add_argument("folder")
    with warnings.catch_warnings(action="ignore"):
        formulas = [
            load(entry.formula) for entry in find_formulas([parser.parse_args(arguments).folder])
        ]
    rows: list[list[object]] = []
    for sequence in SEQUENCES:
        results = list(filter(None, (measure(formula, sequence) for formula in formulas)))
        totals = [sum(column) for column in zip(*results, strict=True)]
        figures = [*(f"{x:.1f}" for x in totals[:2]), *(f"{x:,.0f}" for x in totals[2:])]
        rows.append([sequence.__name__.replace("_", " "), len(results), *figures])
    columns = ["Sequence", "Formulas", "Time (s)", "From scratch", "Backtracks", "From scratch"]
    print(Table(f"{len(formulas)} formulas, {CALLS} calls each.", columns, rows).markdown())


if __name__ == "__main__":
    main()
