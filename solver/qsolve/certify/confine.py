"""A script that sets limits and then becomes a command: `confine.py PARENT MEGABYTES COMMAND...`.

The parent has threads, and so cannot safely do this between fork and exec.
"""

import os
import resource
import signal
import sys

_SET_PARENT_DEATH_SIGNAL = 1


def main(parent: str, megabytes: str, *command: str) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":  # A killed run or worker is to leave no solver behind.
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, ctypes.c_ulong(signal.SIGTERM))
    if os.getppid() != int(parent):
        sys.exit("the parent process is gone")
    if size := int(megabytes) << 20:
        present, _ = resource.getrlimit(resource.RLIMIT_AS)
        size = min(size, sys.maxsize if present == resource.RLIM_INFINITY else present)
        resource.setrlimit(resource.RLIMIT_AS, (size, size))
    os.execv(command[0], command)


if __name__ == "__main__":
    main(*sys.argv[1:])
