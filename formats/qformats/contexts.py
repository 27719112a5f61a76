"""Two tools of contextlib, for the modules that every command loads.

Importing contextlib itself, with collections and functools, takes a tenth of a tiny solve or check.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from contextlib import closing, suppress
else:

    class suppress:
        def __init__(self, *kinds: type[BaseException]) -> None:
            self.kinds = kinds

        def __enter__(self) -> None:
            pass

        def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
            return kind is not None and issubclass(kind, self.kinds)

    class closing:
        def __init__(self, thing: object) -> None:
            self.thing = thing

        def __enter__(self) -> object:
            return self.thing

        def __exit__(self, *_: object) -> None:
            self.thing.close()


__all__ = ["closing", "suppress"]
