"""Reads a table of the answers that are known beforehand."""

import csv
import io
import os

from qformats.errors import FormatError
from qformats.source import open_source

_ANSWERS = {"true": True, "sat": True, "false": False, "unsat": False}
_NO_ANSWER = ("", "-", "?", "unknown")


def read_answers(table: str, missing_ok: bool = False) -> dict[str, bool]:
    """The column `answer`, by the real path of the column `path`, which starts at the table."""
    with open_source(table) as stream:
        text = os.fsdecode(stream.read())
    heading = text.lstrip().partition("\n")[0].partition("\r")[0]
    delimiter = next((mark for mark in "\t;" if mark in heading), ",")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise FormatError(table, reader.line_num, str(error)) from None
    (line, columns), *rows = [(line, cells) for line, cells in rows if any(cells)] or [(1, [])]
    columns = [column.lower() for column in columns]
    if not {"path", "answer"} <= set(columns):
        raise FormatError(table, line, "the columns 'path' and 'answer' are needed")

    answers: dict[str, bool] = {}
    for line, cells in rows:
        row = dict(zip(columns, cells, strict=False))
        name, word = row.get("path", ""), row.get("answer", "").lower()
        path = os.path.join(os.path.dirname(table), name)
        if word in _NO_ANSWER:
            continue
        if word not in _ANSWERS:
            raise FormatError(table, line, f"an answer is true, false or empty, not {word!r}")
        if not missing_ok and not os.path.isfile(path):
            raise FormatError(table, line, f"there is no file {path!r}")
        if answers.setdefault(os.path.realpath(path), _ANSWERS[word]) != _ANSWERS[word]:
            raise FormatError(table, line, f"{name!r} already has the other answer")
    return answers
