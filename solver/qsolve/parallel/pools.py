"""Where parts are worked on. This pool has threads; cluster.py has the other."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from queue import SimpleQueue
from tempfile import TemporaryFile
from threading import Thread
from typing import IO, Protocol

from qformats.formula import Formula
from qsolve.parallel.part import Order, Outcome, Terms, chunks_of, work_on
from qsolve.parallel.threads import start_threads

# An ended order: its outcome and its trace, or why it failed. With None it is to be redone.
Report = tuple[Order, Outcome | BaseException | None, Iterable[bytes]]


class Pool(Protocol):
    def workers(self) -> int:
        """How many orders it can work on at a time, as of now."""

    def submit(self, order: Order) -> None: ...
    def cancel(self, order: Order) -> None: ...
    def reports(self) -> Iterator[Report]:
        """Those that have come in. It does not wait for more."""

    def close(self) -> None: ...


class _Cancelled(BaseException):
    pass


class ThreadPool:
    def __init__(
        self, formula: Formula, terms: Terms, scratch: str | None, workers: Callable[[], int]
    ) -> None:
        self.workers = workers
        self._formula = formula
        self._terms = terms
        self._scratch = scratch
        self._threads: list[Thread] = []
        self._wanted: set[Order] = set()
        self._orders: SimpleQueue[Order | None] = SimpleQueue()
        self._ended: SimpleQueue[tuple[Order, Outcome | BaseException, IO[bytes] | None]]
        self._ended = SimpleQueue()

    def submit(self, order: Order) -> None:
        self._wanted.add(order)
        start_threads(self._serve, len(self._wanted) - len(self._threads), self._threads)
        self._orders.put(order)
        if not self._threads:
            self._ended.put((order, MemoryError(), None))

    def cancel(self, order: Order) -> None:
        self._wanted.discard(order)

    def reports(self) -> Iterator[Report]:
        while not self._ended.empty():
            order, outcome, trace = self._ended.get()
            if order in self._wanted:
                self._wanted.remove(order)
                yield order, outcome, chunks_of(trace)
            if trace:
                trace.close()

    def close(self) -> None:
        self._wanted.clear()
        for _ in self._threads:
            self._orders.put(None)
        while self._threads:
            self._threads.pop().join()
        list(self.reports())

    def _serve(self) -> None:
        while order := self._orders.get():
            self._work_on(order)

    def _work_on(self, order: Order) -> None:
        def heartbeat() -> None:
            if order not in self._wanted:
                raise _Cancelled

        trace = None
        try:
            trace = TemporaryFile(dir=self._scratch) if self._terms.is_traced else None  # noqa: SIM115
            outcome = work_on(self._formula, self._terms, order, trace, heartbeat, self._scratch)
            self._ended.put((order, outcome, trace))
        except MemoryError:
            self._ended.put((order, MemoryError(), trace))  # without the traceback's memory
        except BaseException as failure:
            self._ended.put((order, failure, trace))
