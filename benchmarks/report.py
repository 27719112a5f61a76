"""Sums up a benchmark's results as tables and as a cactus plot."""

from itertools import cycle
from math import inf
from pathlib import Path
from statistics import geometric_mean, mean, median

from benchmarks.results import Results
from benchmarks.solvers import DEPQBF
from benchmarks.tables import Table
from qformats.messages import printable
from qformats.output import atomic_output


def _setting(results: Results) -> str:
    return f"{results.folder}: {len(results.formulas)} formulas, {results.time_limit:g} s each"


def solved_table(results: Results) -> Table:
    baseline = len(results.solved_by(DEPQBF))
    wrong = results.wrong()
    rows: list[list[object]] = []
    for solver in results.solvers:
        runs = results.solved_by(solver)
        traced = solver in results.configurations
        rows.append(
            [
                solver,
                len(runs),
                sum(run.answer == "true" for run in runs),
                sum(run.answer == "false" for run in runs),
                sum(run.proof == "verified" for run in runs) if traced else "-",
                sum(run.solver == solver for run in wrong),
                sum(run.solver == solver and run.answer == "error" for run in results.runs),
                f"{len(runs) / baseline:.2f}" if baseline else "-",
                f"{sum(run.seconds for run in runs):.1f}",
                f"{sum(run.check_seconds for run in runs):.1f}" if traced else "-",
                f"{sum(run.trace_bytes for run in runs) / 1e6:.1f}" if traced else "-",
            ]
        )
    title = f"{_setting(results)}, {results.jobs} at a time. Times and sizes sum over those solved."
    counts = ["Solver", "Solved", "True", "False", "Verified", "Wrong", "Errors", "To DepQBF"]
    return Table(title, [*counts, "Solve (s)", "Check (s)", "Trace (MB)"], rows)


def gain_table(results: Results) -> Table:
    """What each configuration adds to an older commit, and what it loses."""
    solved = {name: {run.formula for run in results.solved_by(name)} for name in results.solvers}
    rows: list[list[object]] = []
    for peer in results.peers:
        left = len(results.formulas - solved[peer])
        for name in results.configurations:
            if name not in results.peers:
                won, lost = len(solved[name] - solved[peer]), len(solved[peer] - solved[name])
                share = f"{(won - lost) / left:.0%}" if left else "-"
                rows.append([f"{name} against {peer}", left, won, lost, share])
    columns = ["Solver", "Left by the peer", "Won", "Lost", "Net share"]
    return Table("Formulas that only one of the two solved.", columns, rows)


def speed_table(results: Results) -> Table:
    """Each configuration against the first, on the formulas that both solved."""
    first, *others = results.configurations
    before = {run.formula: run for run in results.solved_by(first)}
    rows: list[list[object]] = []
    for name in others:
        pairs = [
            (before[run.formula], run) for run in results.solved_by(name) if run.formula in before
        ]
        for label, low, high in (("any", 0, inf), ("under 1 s", 0, 1), ("2 s or more", 2, inf)):
            if chosen := [(one, other) for one, other in pairs if low <= one.seconds < high]:
                ratio = geometric_mean(one.seconds / other.seconds for one, other in chosen)
                sums = (sum(run.seconds for run in side) for side in zip(*chosen, strict=True))
                cells = (f"{number:.2f}" for number in (*sums, ratio))
                rows.append([f"{name} against {first}", label, len(chosen), *cells])
    columns = ["Solver", "Time of the first", "Formulas", "First (s)", "Other (s)", "Speed-up"]
    return Table("Formulas that both solved. The speed-up is a geometric mean.", columns, rows)


def backtrack_table(results: Results) -> Table:
    """Backtracks on the formulas that every configuration of qsolve solved."""
    solved = {solver: results.solved_by(solver) for solver in results.configurations}
    common = results.formulas.intersection(
        *({run.formula for run in runs} for runs in solved.values())
    )
    counters = ["conflicts", "solutions"]
    rows: list[list[object]] = []
    for solver, runs in solved.items() if common else ():
        row: list[object] = [solver]
        for counter in counters:
            counts = [run.statistics.get(counter, 0) for run in runs if run.formula in common]
            row += [f"{mean(counts):,.0f}", f"{median(counts):,.0f}"]
        rows.append(row)
    title = f"Backtracks by cause, on the {len(common)} formulas that every configuration solved."
    columns = [f"{name.title()} ({average})" for name in counters for average in ("mean", "median")]
    return Table(title, ["Solver", *columns], rows)


def draw_cactus(results: Results, path: Path) -> None:
    """Plot the time limit that each solver needs for a number of formulas, as SVG or PNG."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(7, 4.2), dpi=130, layout="constrained")
    axes = figure.subplots()
    labels = []
    for solver, marker in zip(results.solvers, cycle("os^Dv")):
        times = sorted(run.seconds for run in results.solved_by(solver))
        counts = range(1, len(times) + 1)
        axes.plot(counts, times, marker=marker, markersize=3)
        labels.append(f"{solver} ({len(times)})")
    legend = axes.legend(axes.lines, [""] * len(labels), loc="upper left")
    # Set afterwards, since a legend leaves out the labels that begin with an underscore.
    for text, words in zip(
        [axes.title, *legend.get_texts()], [_setting(results), *labels], strict=True
    ):
        text.set(text=printable(words), parse_math=False, usetex=False)
    axes.set(xlabel="Formulas solved", ylabel="Wall time per formula (s)")
    axes.set_xlim(left=0)
    axes.set_ylim(0, results.time_limit)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    with rc_context({"svg.hashsalt": "cactus"}), atomic_output(path) as stream:
        figure.savefig(stream, format=path.suffix[1:], metadata={"Date": None})
