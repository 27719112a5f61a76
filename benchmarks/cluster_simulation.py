"""Solves the parts of formulas one by one, and replays their times on simulated clusters.

The tree of splits is the solver's own. The network takes no time, and no worker is lost.
"""

import sys
from contextlib import suppress
from heapq import heappop, heappush
from itertools import count
from math import inf
from tempfile import TemporaryFile
from time import thread_time

from benchmarks.tables import Table
from qformats.formula import Formula
from qformats.messages import printable
from qformats.reading import read_formula
from qformats.usage import Parser
from qsolve.engines.protocol import UNLIMITED
from qsolve.parallel.part import Order, Outcome, Terms, work_on
from qsolve.parallel.tree import Node, Tree
from qsolve.runs.options import Options
from qsolve.runs.run import Run

TERMS = Terms(Run, Options().effective(), UNLIMITED, is_traced=True, is_binary=False)


class _Spent(BaseException):
    """The simulation has had its CPU time."""


def simulate(
    formula: Formula, workers: int, known: dict[Order, Outcome], cpu_seconds: float = inf
) -> tuple[float | None, Tree]:
    """The seconds until the answer, or None if working them out takes too long.

    `known` has the parts that were solved for other clusters.
    """

    def heartbeat() -> None:
        if thread_time() > deadline:
            raise _Spent

    tree, now, arrivals, deadline = Tree(0), 0.0, count(), thread_time() + cpu_seconds
    running: list[tuple[float, int, Node, Outcome]] = []
    with suppress(_Spent):
        while tree.root.answer is None:
            while len(running) < workers and (due := tree.next_order(workers)):
                part, order = due
                if order not in known:
                    heartbeat()
                    with TemporaryFile() as trace:
                        known[order] = work_on(formula, TERMS, order, trace, heartbeat)
                heappush(running, (now + known[order].seconds, next(arrivals), part, known[order]))
            now, _, part, outcome = heappop(running)
            tree.report(part, outcome)
            running = sorted(each for each in running if each[2].is_open)
        return now, tree
    return None, tree


def main(arguments: list[str] | None = None) -> int:
    parser = Parser(prog="python -m benchmarks.cluster_simulation", description=__doc__)
    parser.add_argument("formulas", nargs="+", help="QBFs that one job solves")
    parser.add_argument("--workers", type=int, nargs="+", default=[8, 64, 512], metavar="N")
    parser.add_argument("--cpu-limit", type=float, default=inf, metavar="S", help="for each row")
    options = parser.parse_args(arguments)
    if min(options.workers) < 1:
        parser.error("--workers must be at least 1")
    rows: list[list[object]] = []
    for path in options.formulas:
        try:
            formula = read_formula(path).formula.under([])
        except (OSError, ValueError) as error:
            print(printable(f"error: {error}"), file=sys.stderr)
            return 2
        with TemporaryFile() as trace:
            started = thread_time()
            Run(formula).solve(trace)
            alone = thread_time() - started
        known: dict[Order, Outcome] = {}
        for workers in options.workers:
            seconds, tree = simulate(formula, workers, known, options.cpu_limit)
            times = ["-", "-"] if seconds is None else [f"{seconds:.2f}", f"{alone / seconds:.2f}"]
            rows.append([path, workers, tree.parts, f"{alone:.2f}", *times])
            if seconds is None:
                break
    columns = ["Formula", "Workers", "Parts", "One job (s)", "Simulated (s)", "Speed-up"]
    print(Table("A simulation from the real parts' CPU times.", columns, rows).markdown())
    return 0


if __name__ == "__main__":
    sys.exit(main())
