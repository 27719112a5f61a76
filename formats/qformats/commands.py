"""What lets a command start and end quickly: a tiny solve or check is shorter than either."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser
    from collections.abc import Sequence
    from typing import Any, NoReturn

__all__: list[str] = []

ANSWERS = {"true": True, "false": False, "sat": True, "unsat": False}


class Flags:
    """Arguments declared as for argparse, which is needed only for help, errors and rare spellings.

    The action "switch" is argparse's BooleanOptionalAction. Brief help leaves out what is `rare`.
    """

    def __init__(self) -> None:
        self._declared: list[tuple[tuple[str, ...], str | None, dict[str, Any]]] = []
        self._rare: set[tuple[str, ...]] = set()

    def add(
        self, *names: str, group: str | None = None, rare: bool = False, **settings: Any
    ) -> None:
        if rare:
            self._rare.add(names)
        self._declared.append((names, group, settings))

    def declare_to(self, parser: ArgumentParser, brief: bool = False) -> None:
        from argparse import SUPPRESS, BooleanOptionalAction

        parser.register("action", "switch", BooleanOptionalAction)
        groups: dict[str | None, Any] = {None: parser}
        for names, group, settings in self._declared:
            if brief:
                group = None
                settings = settings | ({"help": SUPPRESS} if names in self._rare else {})
            if group not in groups:
                groups[group] = parser.add_argument_group(group)
            groups[group].add_argument(*names, **settings)

    def read(self, words: Sequence[str]) -> dict[str, Any] | None:
        """The given arguments by name, or None to leave the words to argparse."""
        flags: dict[str, tuple[str, dict[str, Any]]] = {}
        positionals = []
        for names, _, settings in self._declared:
            key = names[-1].lstrip("-").replace("-", "_")
            if not names[0].startswith("-"):
                positionals.append(key)
                continue
            flags.update(dict.fromkeys(names, (key, settings)))
            if settings.get("action") == "switch":
                flags["--no-" + names[0][2:]] = key, {"action": "store_false"}

        given: dict[str, Any] = {}
        rest = iter(words)
        for word in rest:
            if positionals and (word == "-" or not word.startswith("-")):
                given[positionals.pop(0)] = word
                continue
            key, settings = flags.get(word, ("", {"action": "unknown"}))
            if "action" not in settings:
                given[key] = _value(next(rest, "--"), settings)
            else:
                given[key] = _CONSTANTS.get(settings["action"])
            if given[key] is None:
                return None
        return None if positionals else given


_CONSTANTS = {"switch": True, "store_true": True, "store_false": False}


def _value(word: str, settings: dict[str, Any]) -> object:
    if (word.startswith("-") and word != "-") or word not in settings.get("choices", [word]):
        return None
    try:
        return settings.get("type", str)(word)
    except ValueError:
        return None


def count(word: str) -> int:
    """A number of jobs. "auto" stands for the cores that this process may use."""
    if word != "auto":
        return int(word)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:
        with open("/sys/fs/cgroup/cpu.max") as file:  # a container's quota of time
            quota, period = map(int, file.read().split())
    except (OSError, ValueError):
        return cores or 1
    return min(cores or 1, -(-quota // period))


def occupy_closed_streams() -> None:
    """Keep files from opening under the number of a standard stream, and getting its text."""
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            os.open(os.devnull, os.O_RDONLY)  # takes the lowest free number


def leave(status: int) -> NoReturn:
    """End the process without Python's teardown, which would free every object one by one.

    All files but the standard streams must be closed.
    """
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        sys.exit(status)  # which reports it
    os._exit(status)
