"""The parser for help and for mistakes, which suggests what a mistyped flag may have meant."""

from __future__ import annotations

from argparse import ArgumentParser

from qformats.messages import printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import NoReturn

__all__: list[str] = []

_UNRECOGNIZED = "unrecognized arguments: "


class Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if message.startswith(_UNRECOGNIZED):
            advice = self.advice(message.removeprefix(_UNRECOGNIZED).split())
            message += f"; {advice}" if advice else ""
        self.refuse(printable(message))

    def advice(self, words: list[str]) -> str | None:
        flags = (nearest(word, self._option_string_actions) for word in words)
        return next((f"did you mean {flag}?" for flag in flags if flag), None)

    def refuse(self, message: str) -> NoReturn:
        super().error(message)


def nearest(word: str, flags: Iterable[str], likeness: float = 0.65) -> str | None:
    """The flag that a word with a dash in front is a misspelling or the beginning of."""
    from difflib import get_close_matches

    name = word.partition("=")[0].lstrip("-").lower().replace("_", "-")
    if not word.startswith("-") or not name:
        return None
    names = {flag.lstrip("-"): flag for flag in flags}
    longer = sorted((each for each in names if len(name) > 2 and each.startswith(name)), key=len)
    found = longer or get_close_matches(name, names, 1, likeness)
    return names[found[0]] if found else None
