"""Reads a table of the answers that are known beforehand."""

import csv
import io
import os
from contextlib import suppress

from qformats.commands import ANSWERS
from qformats.errors import FormatError
from qformats.source import open_source

_NO_ANSWER = ("", "-", "?", "unknown")
_DELIMITERS = "\t;,|"
_MOST_TITLE_LINES = 20


def read_answers(table: str, missing_ok: bool = False) -> dict[str, bool]:
    """The column `answer`, by the real path of the column `path`, which starts at the table."""
    with open_source(table) as stream:
        text = os.fsdecode(stream.read())
    lines = list(io.StringIO(text, newline=""))
    start, delimiter, columns = _heading(table, lines)
    reader = csv.reader(lines[start:], delimiter=delimiter, strict=True)
    try:
        rows = [(start + reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise FormatError(table, start + reader.line_num, str(error)) from None

    answers: dict[str, bool] = {}
    for line, cells in rows:
        row = dict(zip(columns, cells, strict=False))
        name, word = row.get("path", ""), row.get("answer", "").lower()
        path = os.path.join(os.path.dirname(table), name)
        if word in _NO_ANSWER:
            continue
        if word not in ANSWERS:
            raise FormatError(table, line, f"an answer is true, false or empty, not {word!r}")
        if not missing_ok and not os.path.isfile(path):
            raise FormatError(table, line, f"there is no file {path!r}")
        if answers.setdefault(os.path.realpath(path), ANSWERS[word]) != ANSWERS[word]:
            raise FormatError(table, line, f"{name!r} already has the other answer")
    return answers


def _heading(table: str, lines: list[str]) -> tuple[int, str, list[str]]:
    """The heading's line, its delimiter and its cells. A title or `sep=;` may come before it."""
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    for number, line in filled[:_MOST_TITLE_LINES]:
        for delimiter in _DELIMITERS:
            with suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                columns = [cell.strip().lower() for cell in cells]
                if {"path", "answer"} <= set(columns):
                    return number, delimiter, columns
    line_number = filled[0][0] if filled else 1
    raise FormatError(table, line_number, "the columns 'path' and 'answer' are needed")
