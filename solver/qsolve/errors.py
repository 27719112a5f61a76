"""How a run ends without an answer."""


class Interrupted(Exception):
    """Raised by a heartbeat, or at a limit, to end the work. The message says why."""
