"""Turns a call of another tool into our own arguments, and our answer into that tool's lines."""

from __future__ import annotations

import os

from qsolve.cli.arguments import UsageError
from qsolve.cli.drop_in.tools import TOOLS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from qsolve.cli.drop_in.tools import Flag, Layout, Tool

_SPELLINGS = {
    True: {"SAT": "SAT", "Satisfiable": "Satisfiable", "bit": 1},
    False: {"SAT": "UNSAT", "Satisfiable": "Unsatisfiable", "bit": 0},
}


def split_off_tool(words: Sequence[str]) -> tuple[str | None, list[str]]:
    """The value of --as, if there is such a flag, and the other words."""
    for place, word in enumerate(words):
        if word == "--as":
            return "".join(words[place + 1 : place + 2]), [*words[:place], *words[place + 2 :]]
        if word.startswith("--as="):
            return word.removeprefix("--as="), [*words[:place], *words[place + 1 :]]
    return None, list(words)


def tool_called(program: str) -> str | None:
    """The tool that a name such as `depqbf`, `DepQBF-6.03` or `qfun-enum` begins with."""
    end = next((at for at, letter in enumerate(program) if not letter.isalpha()), len(program))
    stem = program[:end].lower()
    return next((name for name, tool in TOOLS.items() if stem in (name, *tool.aliases)), None)


class Call:
    """`words` are our own arguments, and `ignored` the flags that the tool's table lacks."""

    def __init__(self, tool: Tool, given: Sequence[str]) -> None:
        self.words: list[str] = []
        self.layout = tool.layout
        self.ignored: list[str] = []
        files: list[str] = []
        doubtful: list[str] = []  # each is a missing file, or the value of an ignored flag
        may_be_value = False
        rest = iter(given)
        for word in rest:
            name, equals, value = word.partition("=")
            flag = tool.flags.get(word) or tool.flags.get(name)
            if word == "-" or not word.startswith("-"):
                is_file = word == "-" or (os.path.exists(word) and not os.path.isdir(word))
                (doubtful if may_be_value and not is_file else files).append(word)
            elif flag is None:
                self.ignored.append(word)
            elif flag.refusal:
                raise UsageError(f"{name} is not offered: {flag.refusal}")
            elif not flag.valued or equals or (value := next(rest, "")):
                self._apply(flag, value)
            else:
                raise UsageError(f"{name} needs a value")
            may_be_value = word in self.ignored[-1:] and not equals and tool.second is None
        files = files or [word for word in doubtful if not word.replace(".", "").isdigit()][-1:]
        if len(files) == 2 and tool.second is not None:
            self._apply(tool.second, files.pop())
        if len(files) > 1:
            raise UsageError(f"only one formula can be given, not {' and '.join(files)}")
        self.words += files

    def _apply(self, flag: Flag, value: str) -> None:
        value = "-" if value == "stdout" else value
        self.words += [value if word == "{}" else word for word in flag.words]
        self.layout = flag.layout or self.layout


def shows_moves(layout: Layout) -> bool:
    return any(key in line for line in layout for key in ("{literal}", "{literals}", "{signed}"))


def render(
    layout: Layout, answer: bool, counts: tuple[int, int], moves: Sequence[Sequence[object]]
) -> list[str]:
    lines = []
    texts = [[str(literal) for literal in move] for move in moves if move]
    for line in layout:
        if "{literal}" in line:
            lines += [line.format(literal=literal) for move in texts for literal in move]
        elif "{literals}" in line:
            lines += [line.format(literals=" ".join(move)) for move in texts]
        elif "{signed}" in line:
            signed = ([x if x[0] == "-" else f"+{x}" for x in move] for move in texts)
            lines += [line.format(signed=" ".join(move)) for move in signed]
        else:
            lines.append(line.format(counts=f"{counts[0]} {counts[1]}", **_SPELLINGS[answer]))
    return lines
