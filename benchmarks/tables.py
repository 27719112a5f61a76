"""Tables for the terminal and for Markdown."""

import re
from dataclasses import dataclass

from rich import box
from rich.console import Console
from rich.table import Table as RichTable

from qformats.messages import printable

# What Markdown may take for markup anywhere, and at the start of a paragraph.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
_BLOCK_MARK = re.compile(r"^(?:\d+(?=[.)]\s)|(?=[#+-]))")


def _as_markdown(value: object) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(str(value)))


@dataclass
class Table:
    """The first column names the rows; the others hold figures. No text is read as markup."""

    title: str
    columns: list[str]
    rows: list[list[object]]
    code: str = ""  # the program's own words, which end the title as a code span

    @property
    def _code_span(self) -> str:
        return f" `{self.code}`" if self.code else ""

    def show(self) -> None:
        table = RichTable(box=box.SIMPLE_HEAD, padding=0, show_edge=False)
        for position, heading in enumerate(self.columns):
            table.add_column(
                printable(heading).replace(" ", "\n", 1),
                justify="right" if position else "left",
                overflow="fold",
            )
        for row in self.rows:
            table.add_row(*(printable(str(cell)) for cell in row))
        console = Console(markup=False, emoji=False, highlight=False)
        if not console.is_terminal:
            console.width = 200
        console.print(printable(self.title) + self._code_span, style="bold")
        console.print(table)
        console.print()

    def markdown(self) -> str:
        alignment = ["---", *["---:"] * (len(self.columns) - 1)]
        columns = [*map(_as_markdown, self.columns)]
        rows = [[*map(_as_markdown, row)] for row in self.rows]
        lines = ["| " + " | ".join(row) + " |" for row in (columns, alignment, *rows)]
        title = _BLOCK_MARK.sub(r"\g<0>\\", _as_markdown(self.title).lstrip())
        return "\n".join([title + self._code_span, "", *lines, ""])
