"""Runs qcheck in a process of its own."""

import os
import subprocess
import sys

_PATH = os.pathsep.join(map(os.path.abspath, sys.path))


def run(*arguments, python=(), **options):
    return subprocess.run(
        [sys.executable, *python, "-m", "qcheck", *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": _PATH},
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
    )
