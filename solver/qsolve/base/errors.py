"""How a run ends without an answer."""

OUT_OF_MEMORY = "out of memory"
TOO_MANY_DEPENDENCIES = "too many dependencies to expand"


class Interrupted(Exception):
    """Raised by a heartbeat, or at a limit, to end the work. The message says why."""
