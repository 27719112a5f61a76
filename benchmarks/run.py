"""Runs DepQBF and configurations of qsolve on a folder of formulas, and checks every proof."""

import argparse
import math
import shlex
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from rich.console import Console
from rich.progress import track

from benchmarks.families import to_qdimacs
from benchmarks.journal import Journal
from benchmarks.peers import python_of
from benchmarks.report import backtrack_table, draw_cactus, gain_table, solved_table, speed_table
from benchmarks.results import Results
from benchmarks.shuffling import shuffled
from benchmarks.solvers import DEPQBF, Run, run_qsolve, run_rival
from qformats.messages import printable
from qformats.output import atomic_output
from qformats.overwriting import ending_of
from qformats.reading import read_formula
from qformats.source import open_source
from qformats.usage import Parser
from qsolve.certify.answers import read_answers
from qsolve.certify.discovery import find_formulas

USUAL_LIMIT = 5.0
_EPILOG = """example:
  python -m benchmarks.run formulas --config "off=--qbce off" --config default= --plot cactus.svg

The exit code is 1 after a wrong answer, a proof that was not verified or an error of qsolve."""


def _positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("must be a positive number")
    return float(text)


def _parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = Parser(
        prog="python -m benchmarks.run",
        description=__doc__,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "folder",
        type=Path,
        help="QDIMACS or QCIR files, compressed or not; or a file saved by --json",
    )
    add(
        "--config",
        action="append",
        metavar="NAME=FLAGS",
        help="qsolve's flags, or qprep and its flags; may be repeated",
    )
    add("--peer", action="append", metavar="NAME=COMMIT", help="also run an older commit of qsolve")
    add("--rival", action="append", metavar="NAME=COMMAND", help="also run another solver")
    add("--journal", type=Path, metavar="FILE", help="keep results here, and go on from them")
    add("--only", action="append", metavar="NAME", help="run just this solver; may be repeated")
    add("--shuffle", type=int, metavar="SEED", help="rename variables, flip signs, reorder clauses")
    add("--every", type=int, default=1, metavar="N", help="take only each Nth formula, by name")
    add("--time-limit", type=_positive, metavar="S", help=f"wall time (default {USUAL_LIMIT:g})")
    add(
        "--check-limit", type=_positive, default=300.0, metavar="S", help="for qcheck (default 300)"
    )
    add("--jobs", type=int, default=1, metavar="N", help="formulas at a time (default 1)")
    add("--no-depqbf", action="store_true", help="leave DepQBF out")
    add("--index", type=Path, metavar="FILE", help="default: index.tsv in or beside the folder")
    add("--json", type=Path, metavar="FILE", help="save the raw results")
    add("--markdown", type=Path, metavar="FILE", help="save the tables")
    add("--plot", type=Path, metavar="FILE", help="save a cactus plot, as .svg or .png")
    options = parser.parse_args(arguments)

    options.configurations = {}
    for entry in options.config or ["qsolve="]:
        name, equals, flags = entry.partition("=")
        if not name or not equals or name in (DEPQBF, *options.configurations):
            parser.error(f"--config takes NAME=FLAGS with a new name each time, not {entry!r}")
        options.configurations[name] = shlex.split(flags)
    options.peers = {}
    for entry in options.peer or []:
        name, _, commit = entry.partition("=")
        if not name or not commit or name in (DEPQBF, *options.configurations):
            parser.error(f"--peer takes NAME=COMMIT with a new name each time, not {entry!r}")
        options.configurations[name], options.peers[name] = [], commit
    options.rivals = {}
    for entry in options.rival or []:
        name, _, command = entry.partition("=")
        words = shlex.split(command)
        if not name or not words or name in (DEPQBF, *options.configurations, *options.rivals):
            parser.error(f"--rival takes NAME=COMMAND with a new name each time, not {entry!r}")
        if not shutil.which(words[0]):
            parser.error(f"there is no program {words[0]!r}")
        options.rivals[name] = words
    options.rivals = ({} if options.no_depqbf else {DEPQBF: ["depqbf"]}) | options.rivals
    for name in options.only or []:
        if name not in options.rivals | options.configurations:
            parser.error(f"--only takes the name of a solver in this run, not {name!r}")
    if min(options.jobs, options.every) < 1:
        parser.error("--jobs and --every must be at least 1")
    if options.plot and options.plot.suffix not in (".svg", ".png"):
        parser.error("--plot must end in .svg or .png")
    for output in filter(None, (options.json, options.markdown, options.plot, options.journal)):
        if not output.parent.is_dir():
            parser.error(f"there is no folder {output.parent}")
    return options


def _find_formulas(folder: Path) -> dict[str, Path]:
    entries = find_formulas([str(folder)])
    for entry in entries:
        if entry.obstacle:
            raise ValueError(f"{entry.formula}: {entry.obstacle}")
    paths = sorted(Path(entry.formula) for entry in entries)
    return {str(path.relative_to(folder)): path for path in paths}


def _known_answers(index: Path | None, folder: Path, formulas: dict[str, Path]) -> dict[str, str]:
    nearby = [place / "index.tsv" for place in (folder, folder.resolve().parent)]
    index = index or next(filter(Path.is_file, nearby), None)
    if index is None:
        return {}
    answers = read_answers(str(index), missing_ok=True)
    return {
        name: str(answers[real]).lower()
        for name, path in formulas.items()
        if (real := str(path.resolve())) in answers
    }


def _as_clauses(path: Path, plain: Path) -> Path:
    """A rival reads no circuits, and so gets our translation."""
    if ending_of(path.name) not in (".qcir", ".qaig", ".aag", ".aig"):
        return plain
    formula = read_formula(path).formula
    translated = plain.with_name("translated.qdimacs")
    translated.write_bytes(to_qdimacs(formula.prefix, formula.clauses))
    return translated


def _run_formula(
    name: str, path: Path, solvers: list[str], options: argparse.Namespace
) -> list[Run]:
    limits = options.time_limit, options.check_limit
    with tempfile.TemporaryDirectory(prefix="qsolve-benchmark-") as scratch:
        plain = Path(scratch, "formula.qdimacs")
        try:
            with open_source(path) as source, plain.open("wb") as target:
                shutil.copyfileobj(source, target)
            if options.shuffle is not None:
                path = plain
                plain.write_bytes(
                    to_qdimacs(*shuffled(read_formula(plain).formula, options.shuffle))
                )
            clauses = _as_clauses(path, plain) if options.rivals.keys() & solvers else plain
        except (OSError, ValueError) as error:
            return [Run(name, solver, "error", 0, message=str(error)) for solver in solvers]
        runs = []
        for solver in solvers:
            if command := options.rivals.get(solver):
                runs.append(run_rival(name, clauses, solver, command, options.time_limit))
            else:
                flags, python = options.configurations[solver], options.peers.get(solver)
                runs.append(run_qsolve(name, plain, solver, flags, *limits, python))
        return runs


def _measure(options: argparse.Namespace) -> Results:
    formulas = dict(list(_find_formulas(options.folder).items())[:: options.every])
    expected = _known_answers(options.index, options.folder, formulas)
    if not options.no_depqbf and not shutil.which("depqbf"):
        raise ValueError("depqbf is missing: install Debian's package, or pass --no-depqbf")
    options.peers = {name: python_of(peer) for name, peer in options.peers.items()}
    options.time_limit = options.time_limit or USUAL_LIMIT
    calls = options.rivals | options.configurations | {n: [p] for n, p in options.peers.items()}
    solvers = [solver for solver in calls if solver in (options.only or calls)]
    limits = [options.time_limit, options.check_limit]
    settings = [str(options.folder.resolve()), options.shuffle, *limits]
    journal = Journal(options.journal, settings, calls)
    console = Console(stderr=True)
    pool = ThreadPoolExecutor(options.jobs)
    try:
        jobs = [
            pool.submit(_run_formula, name, path, due, options)
            for name, path in formulas.items()
            if (due := [solver for solver in solvers if (name, solver) not in journal.runs])
        ]
        for job in track(
            as_completed(jobs),
            "Solving",
            total=len(jobs),
            console=console,
            transient=True,
            refresh_per_second=1,
            disable=not console.is_terminal,
        ):
            for run in job.result():
                journal.record(run)
    finally:
        pool.shutdown(cancel_futures=True)
    runs = [journal.runs[name, solver] for name in formulas for solver in solvers]
    folder = options.folder.resolve().name
    return Results(
        folder,
        options.time_limit,
        options.jobs,
        options.configurations,
        expected,
        runs,
        [*options.peers],
    )


def _save(path: Path | None, text: str) -> None:
    if path is not None:
        with atomic_output(path) as stream:
            stream.write(text.encode())


def main(arguments: list[str] | None = None) -> int:
    try:
        options = _parse(arguments)
        results = Results.load(options.folder) if options.folder.is_file() else _measure(options)
        results = results.within(options.time_limit or results.time_limit)
        makers = solved_table, gain_table, speed_table, backtrack_table
        tables = [table for make in makers if (table := make(results)).rows]
        for table in tables:
            table.show()
        failures = results.failures()
        for failure in failures:
            print(printable(failure), file=sys.stderr)
        _save(options.json, results.to_json())
        _save(options.markdown, "\n".join(table.markdown() for table in tables))
        if options.plot:
            draw_cactus(results, options.plot)
    except (OSError, ValueError) as error:
        print(printable(f"error: {error}"), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
