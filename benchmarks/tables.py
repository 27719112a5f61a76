"""Tables for the terminal and for Markdown."""

from collections.abc import Sequence
from dataclasses import dataclass

from rich import box
from rich.console import Console
from rich.table import Table as RichTable


@dataclass
class Table:
    """The first column names the rows; the others hold figures."""

    title: str
    columns: list[str]
    rows: list[list[object]]

    def show(self) -> None:
        table = RichTable(box=box.SIMPLE_HEAD, padding=0, show_edge=False)
        for position, heading in enumerate(self.columns):
            table.add_column(
                heading.replace(" ", "\n", 1),
                justify="right" if position else "left",
                overflow="fold",
            )
        for row in self.rows:
            table.add_row(*map(str, row))
        console = Console(markup=False, highlight=False)
        if not console.is_terminal:
            console.width = 200
        console.print(self.title, style="bold")
        console.print(table)
        console.print()

    def markdown(self) -> str:
        alignment = ["---", *["---:"] * (len(self.columns) - 1)]
        rows: list[Sequence[object]] = [self.columns, alignment, *self.rows]
        lines = [
            "| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in rows
        ]
        return "\n".join([self.title, "", *lines, ""])
