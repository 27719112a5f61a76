"""The results for people: a progress bar, and a table at the end."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from qsolve.certify.records import Result, Status
from qsolve.certify.reports import count, printable

_MOST_CERTIFIED_ROWS = 40
_WIDTH_OF_A_LOG = 200
_COLOURS = {Status.CERTIFIED: "green", Status.TIMEOUT: "yellow", Status.OUT_OF_MEMORY: "yellow"}


@contextmanager
def progress(total: int, earlier: list[Result]) -> Iterator[Callable[[Result], None]]:
    """Give the function to call with each new result. A log gets lines in place of the bar."""
    console = _console(stderr=True)
    done, failed = len(earlier), sum(result.status != Status.CERTIFIED for result in earlier)
    bar = Progress(
        TextColumn("Certifying"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", style="red"),
        console=console,
        transient=True,
        refresh_per_second=2,
        disable=not console.is_interactive,
    )
    task = bar.add_task(_not_certified(failed), total=total, completed=done)

    def advance(result: Result) -> None:
        nonlocal done, failed
        done += 1
        failed += result.status != Status.CERTIFIED
        bar.update(task, completed=done, description=_not_certified(failed))
        if not console.is_interactive:
            line = f"[{done}/{total}] {result.status} {printable(result.name)}"
            console.print(line, soft_wrap=True)

    with bar:
        yield advance


def summary(results: list[Result]) -> str:
    """The table and the causes, laid out for standard output."""
    console = _console(stderr=False)
    console.begin_capture()
    certified = [result for result in results if result.status == Status.CERTIFIED]
    failed = [result for result in results if result.status != Status.CERTIFIED]
    if rows := (certified if len(certified) <= _MOST_CERTIFIED_ROWS else []) + failed:
        console.print(_table(rows))
        console.line()
    remarks = [("warning", "yellow", text) for result in results for text in result.warnings]
    for result in failed:
        place = "" if result.message.startswith(f"{result.name}:") else f"{result.name}: "
        remarks.append((result.status, _colour(result.status), place + result.message))
    for label, colour, text in remarks:
        console.print(Text.assemble((label, colour), ": ", printable(text)), soft_wrap=True)

    counts = count(failed)
    parts = [f"{len(certified)} of {len(results)} certified"]
    parts += [f"{counts[status]} {status}" for status in Status if counts[status]]
    console.print(", ".join(parts), style="bold red" if failed else "bold green")
    return console.end_capture().rstrip("\n")


def _table(results: list[Result]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("Result", no_wrap=True)
    table.add_column("File", overflow="fold")
    table.add_column("Answer", no_wrap=True)
    table.add_column("Solve s", justify="right", no_wrap=True)
    table.add_column("Check s", justify="right", no_wrap=True)
    for result in results:
        times = result.solve_seconds, result.check_seconds
        table.add_row(
            Text(result.status, _colour(result.status)),
            Text(printable(result.name)),
            "-" if result.answer is None else str(result.answer).lower(),
            *("-" if seconds is None else f"{seconds:.2f}" for seconds in times),
        )
    return table


def _console(stderr: bool) -> Console:
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_OF_A_LOG
    return console


def _colour(status: Status) -> str:
    return _COLOURS.get(status, "red")


def _not_certified(number: int) -> str:
    return f"{number} not certified" if number else ""
