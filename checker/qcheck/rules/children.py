"""Work in a forked process, which has a core of its own and cannot crash its parent."""

from __future__ import annotations

import gc
import marshal
import os
from contextlib import suppress
from selectors import EVENT_READ, DefaultSelector

from qformats import system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, NoReturn


class Child:
    """Whoever makes one must see to it that `end` is called."""

    def __init__(self) -> None:
        self._process = 0
        reading, self._writing = os.pipe()
        self.pipe = open(reading, "rb")  # noqa: SIM115

    def start(self, work: Callable[[], Any]) -> None:
        """The work must return plain data."""
        try:
            self._process = system.fork(lambda: _serve(work, self._writing))
        finally:
            os.close(self._writing)

    def result(self) -> Any:
        """A child that ends without one is taken to have run out of memory."""
        try:
            failure, result = marshal.load(self.pipe)
        except EOFError:
            raise MemoryError from None
        finally:
            self.end()
        if failure:
            raise RuntimeError(f"a child process failed: {failure}")
        return result

    def end(self) -> None:
        self.pipe.close()
        process, self._process = self._process, 0
        if process:
            with suppress(ProcessLookupError, ChildProcessError):
                system.kill(process)


def first_to_end(children: Iterable[Child]) -> Child:
    with DefaultSelector() as selector:
        for child in children:
            selector.register(child.pipe, EVENT_READ, child)
        first: Child = selector.select()[0][0].data
    return first


def _serve(work: Callable[[], Any], pipe: int) -> NoReturn:
    try:
        gc.disable()
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in {0, 1, 2} - {pipe}:
            os.dup2(nowhere, descriptor)
        try:
            outcome = "", work()
        except MemoryError:
            raise
        except Exception as error:
            outcome = repr(error), None
        with open(pipe, "wb") as stream:
            marshal.dump(outcome, stream)
    finally:
        os._exit(0)
