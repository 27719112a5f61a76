"""How a run ends without an answer."""

OUT_OF_MEMORY = "out of memory"
TOO_MANY_DEPENDENCIES = "too many dependencies to expand"


class Interrupted(Exception):
    """Raised by a heartbeat, or at a limit, to end the work. The message says why."""


class ClusterError(Exception):
    """The cluster as a whole cannot be used."""


class LateImports:
    """In this block, a module that cannot be loaded for lack of memory raises MemoryError."""

    _SYMPTOMS = ("cannot map", "failed to map", "cannot allocate")  # in the loader's words

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if isinstance(error, ImportError) and any(x in str(error).lower() for x in self._SYMPTOMS):
            raise MemoryError from None
