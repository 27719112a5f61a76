"""Writes what follows from the table of options: the manual's page, and the fields' types.

Run `.venv/bin/python scripts/options_table.py` after changing an option or adding an engine.
"""

from pathlib import Path

from qsolve.base.options import LARGEST_NUMBER, Option
from qsolve.engines.kinds import KINDS
from qsolve.runs.options import FIELDS, GROUPS, TABLE

ROOT = Path(__file__).resolve().parents[1]
INTRODUCTION = """\
<!-- Written by scripts/options_table.py. -->
# Engines and options

These options choose how a formula is solved. None of them can change an answer.
[qsolve](qsolve.md#options) has the flags for files, limits and output.

Every switch has a `--no-` form. In Python each option is a field of `qsolve.Options`, with an
underscore for each dash.

| Engine | What it is |
| --- | --- |
"""
HEADING = "| Option | Default | Range | Commands | Effect |\n| --- | --- | --- | --- | --- |\n"


def page() -> str:
    text = INTRODUCTION + "".join(f"| `{kind.name}` | {kind.summary} |\n" for kind in KINDS)
    for title, options in GROUPS.items():
        text += f"\n## Options of {title}\n\n{HEADING}" + "".join(map(_row, options))
    return text


def _row(option: Option) -> str:
    if isinstance(option.default, bool):
        values = "on, off"
    elif isinstance(option.default, int):
        values = f"{option.least} " + (
            "or more" if option.most == LARGEST_NUMBER else f"to {option.most}"
        )
    else:
        values = ", ".join(option.choices) or option.metavar.lower().replace("list", "names")
    cells = [f"`{option.flag}`", option.shown_default, values, ", ".join(option.commands)]
    return f"| {' | '.join(cells)} | {option.help} |\n"


def stub() -> str:
    head = "# Written by scripts/options_table.py.\nfrom typing import NamedTuple\n\n"
    fields = (f"    {name}: {type(TABLE[name].default).__name__} = ...\n" for name in FIELDS)
    return f"{head}class Settings(NamedTuple):\n{''.join(fields)}"


FILES = {ROOT / "docs/options.md": page, ROOT / "solver/qsolve/base/settings.pyi": stub}

if __name__ == "__main__":
    for path, content in FILES.items():
        path.write_text(content(), encoding="utf-8")
