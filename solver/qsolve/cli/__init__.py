"""The commands qsolve and qprep."""

from __future__ import annotations

import gc
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from qsolve.cli.command import Command

_CLASSES = {
    "qsolve": ("qsolve.cli.solver", "Solve"),
    "qprep": ("qsolve.cli.preprocessor", "Prepare"),
}


def launch_qsolve() -> None:
    launch("qsolve")


def launch_qprep() -> None:
    launch("qprep")


def launch(name: str) -> None:
    """Run a command as the whole process."""
    gc.disable()  # importing leaves no garbage, and looking for some would slow a tiny solve
    from qformats.commands import leave, occupy_closed_streams

    occupy_closed_streams()
    command = _command(name, sys.argv[1:], os.path.basename(sys.argv[0]))
    gc.freeze()
    gc.enable()
    leave(command.main())  # with `command` alive, so that no time goes into freeing what it holds


def call(name: str, words: Sequence[str] | None) -> int:
    """Run a command in a process that goes on afterwards."""
    command = _command(name, sys.argv[1:] if words is None else words, name)
    try:
        return command.main(words)
    finally:
        command.limits.release()


def _command(name: str, words: Sequence[str], program: str) -> Command:
    """The command itself, unless a flag or the program's name asks it to stand in for another."""
    if program not in (name, "__main__.py") or any(w.partition("=")[0] == "--as" for w in words):
        from qsolve.cli.drop_in.commands import stand_in

        if command := stand_in(name, words, program):
            return command
    module, class_name = _CLASSES[name]
    own: Command = getattr(__import__(module, fromlist=[class_name]), class_name)()
    return own
