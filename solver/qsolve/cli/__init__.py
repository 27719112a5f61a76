"""The commands qsolve and qprep."""

import gc


def launch_qsolve() -> None:
    _launch("qsolve.cli.solve", "Solve")


def launch_qprep() -> None:
    _launch("qsolve.cli.prepare", "Prepare")


def _launch(module: str, name: str) -> None:
    """Run a command as the whole process."""
    gc.disable()  # importing leaves no garbage, and looking for some would slow a tiny solve
    from qformats.commands import leave

    command = getattr(__import__(module, fromlist=[name]), name)()
    gc.freeze()
    gc.enable()
    leave(command.main())  # with `command` alive, so that no time goes into freeing what it holds
