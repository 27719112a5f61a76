"""The results for people: a progress bar, and a table at the end."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from qformats.messages import printable, say
from qsolve.certify.records import Result, Status
from qsolve.certify.reports import count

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
            line = f"[{done}/{total}] {result.status} {result.name}"
            say(line)

    with bar:
        yield advance


def summary(results: list[Result], passed_over: Sequence[str] = (), stderr: bool = False) -> str:
    """The table and the causes, laid out for standard output or for standard error."""
    console = _console(stderr)
    console.begin_capture()
    certified = [result for result in results if result.status == Status.CERTIFIED]
    failed = [result for result in results if result.status != Status.CERTIFIED]
    noted = [result for result in certified if result.notes]
    if rows := (certified if len(certified) <= _MOST_CERTIFIED_ROWS else noted) + failed:
        console.print(_table(rows))
        console.line()
    remarks = [("warning", "yellow", text) for result in results for text in result.warnings]
    for path in passed_over:
        advice = "holds a formula but is not named like one; give its name to certify it"
        remarks.append(("passed over", "yellow", f"{path} {advice}"))
    for result in failed:
        place = "" if result.message.startswith(f"{result.name}:") else f"{result.name}: "
        remarks.append((result.status, _colour(result.status), place + result.message))
    for label, colour, text in remarks:
        console.print(Text.assemble((label, colour), ": ", printable(text)), soft_wrap=True)

    counts = count(failed)
    parts = [f"{len(certified)} of {len(results)} certified"]
    parts += [f"{counts[status]} {status}" for status in Status if counts[status]]
    parts += [f"{len(passed_over)} passed over"] if passed_over else []
    console.print(", ".join(parts), style="bold red" if failed else "bold green")
    return console.end_capture().rstrip("\n")


def _table(results: list[Result]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("Result", no_wrap=True)
    table.add_column("File", overflow="fold")
    table.add_column("Answer", no_wrap=True)
    table.add_column("Solve s", justify="right", no_wrap=True)
    table.add_column("Check s", justify="right", no_wrap=True)
    has_notes = any(result.notes for result in results)
    if has_notes:
        table.add_column("Note", overflow="fold")
    for result in results:
        times = result.solve_seconds, result.check_seconds
        table.add_row(
            Text(result.status, _colour(result.status)),
            Text(printable(result.name)),
            "-" if result.answer is None else str(result.answer).lower(),
            *("-" if seconds is None else f"{seconds:.2f}" for seconds in times),
            *[Text(printable("; ".join(result.notes)), "yellow")] * has_notes,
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
