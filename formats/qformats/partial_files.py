"""Unfinished outputs on a file system that has no nameless files.

A writer locks its hidden file. The lock ends with the process, however that ends, so a later writer
can tell the files that a kill left behind.
"""

import os
import re
from contextlib import suppress
from typing import IO

from qformats.system import lock

__all__: list[str] = []

_PARTIAL = re.compile(r"\..*\.[0-9a-f]{12}\.partial", re.DOTALL)


def open_locked(path: str) -> IO[bytes]:
    while True:
        file = open(path, "xb")  # noqa: SIM115 (the caller closes it)
        with suppress(OSError):  # without locks, nothing is ever taken for an orphan
            lock(file, waits=True)
        if os.path.exists(path):  # it looked like one until it was locked
            return file
        file.close()


def remove_orphans(folder: str) -> None:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if _PARTIAL.fullmatch(entry.name) and entry.is_file(follow_symlinks=False):
                with suppress(OSError), open(entry.path, "r+b") as file:
                    lock(file, waits=False)
                    os.unlink(entry.path)
