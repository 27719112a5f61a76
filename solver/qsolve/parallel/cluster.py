"""Works on parts in a Dask cluster. No file system is shared.

The formula goes to the scheduler once, which hands it to the workers. A trace stays with its worker
until it has been fetched, chunk by chunk. Dask gives a lost worker's parts to the others.
"""

from __future__ import annotations

import pickle
import time
import warnings
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack
from io import BytesIO
from operator import getitem
from tempfile import TemporaryFile
from typing import Any

from qformats.formula import Formula
from qformats.qdimacs_writer import write_qdimacs
from qformats.reading import parse_formula
from qformats.version import VERSION
from qsolve.base.errors import ClusterError, Interrupted
from qsolve.parallel.dask_link import OTHER_VERSION, connect, task, without_logging
from qsolve.parallel.part import Order, Outcome, Terms, chunks_of, work_on
from qsolve.parallel.pools import Report

CENSUS_SECONDS = 1.0  # between counts of the workers
PATIENCE_SECONDS = 30.0  # without any worker; a restarted one is back sooner
CANCEL_SECONDS = 0.2  # between a worker's looks at whether its part is still wanted
MOST_LOSSES = 3  # of one part, which is then taken to be what kills the workers


class ClusterPool:
    def __init__(
        self, formula: Formula, terms: Terms, address: str, heartbeat: Callable[[], object]
    ) -> None:
        self._heartbeat = heartbeat
        self._terms = terms
        self._address = address
        self._futures: dict[Order, Any] = {}
        self._losses: Counter[object] = Counter()  # by path
        self._workers = 0
        self._counted = self._last_seen = time.monotonic()
        with ExitStack() as undo:
            self._client = connect(address)
            undo.enter_context(without_logging())
            undo.callback(self._client.close)
            write_qdimacs(formula, text := BytesIO())
            # As a task, not as scattered data, which would be lost with the workers that hold it.
            with warnings.catch_warnings(action="ignore"):  # of a large graph
                self._formula = self._client.submit(bytes, zlib.compress(text.getvalue(), 1))
            self._count_workers()
            self.close = undo.pop_all().close

    def workers(self) -> int:
        if time.monotonic() > self._counted + CENSUS_SECONDS:
            self._count_workers()
        return self._workers

    def submit(self, order: Order) -> None:
        packed = pickle.dumps((_work_remotely, (VERSION, self._terms, order)))
        self._futures[order] = self._ask(
            lambda: self._client.submit(task(), packed, self._formula, pure=False)
        )

    def cancel(self, order: Order) -> None:
        self._futures.pop(order).release()

    def reports(self) -> Iterator[Report]:
        from distributed import KilledWorker

        for order in [order for order, future in self._futures.items() if future.done()]:
            if (future := self._futures.pop(order, None)) is None:
                continue
            if future.type is str:
                raise ClusterError(f"{self._ask(future.result)}; {OTHER_VERSION}")
            try:
                summary = self._fetch(future, 0)
            except KilledWorker:
                self._losses[order.path] += 1
                if self._losses[order.path] > MOST_LOSSES:
                    raise ClusterError("workers keep dying on one part of the formula") from None
                yield order, None, ()
                continue
            if isinstance(summary, BaseException):
                yield order, summary, ()
            else:
                yield order, summary[0], self._chunks(future, summary[1])

    def _chunks(self, future: Any, count: int) -> Iterator[bytes]:
        from distributed import KilledWorker

        try:
            for index in range(1, count + 1):
                yield zlib.decompress(self._fetch(future, index))
        except KilledWorker:
            raise ClusterError("workers keep dying on one part of the formula") from None

    def _fetch(self, future: Any, index: int) -> Any:
        """It runs ahead of the parts, on the worker that has the data, whose thread is free."""
        from distributed import KilledWorker

        piece = self._ask(lambda: self._client.submit(getitem, future, index, priority=1))
        while not piece.done():
            self._heartbeat()
            self.workers()
            time.sleep(0.002)
        try:
            return self._ask(piece.result)
        except (KilledWorker, MemoryError, ClusterError):
            raise
        except Exception as error:
            raise ClusterError(f"a worker failed: {type(error).__name__}: {error}") from None

    def _count_workers(self) -> None:
        self._workers = sum(self._ask(self._client.nthreads).values())
        self._counted = time.monotonic()
        if self._workers:
            self._last_seen = self._counted
        elif self._counted > self._last_seen + PATIENCE_SECONDS:
            wait = f"{PATIENCE_SECONDS:g} s"
            raise ClusterError(f"the cluster at {self._address} has had no workers for {wait}")

    def _ask(self, question: Callable[[], Any]) -> Any:
        from distributed.comm import CommClosedError

        try:
            if self._client.status == "running":
                return question()
        except Exception as error:
            is_lost = isinstance(error, CancelledError | ConnectionError | CommClosedError)
            if not is_lost and self._client.status == "running":
                raise
        raise ClusterError(f"lost the scheduler at {self._address}")


def _work_remotely(job: tuple[str, Terms, Order], packed_formula: bytes) -> list[Any] | str:
    """The outcome with the number of chunks, and then the compressed chunks; or just a failure."""
    from distributed import get_worker

    version, terms, order = job
    worker = get_worker()
    if version != VERSION:
        return f"the worker at {worker.address} has qsolve {VERSION}, not {version}"
    key, due = worker.get_current_task(), 0.0

    def heartbeat() -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + CANCEL_SECONDS
            if getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled":
                raise Interrupted("the part is no longer wanted")

    formula = parse_formula(zlib.decompress(packed_formula)).formula
    with TemporaryFile() as trace:
        try:
            outcome: Outcome = work_on(
                formula, terms, order, trace if terms.is_traced else None, heartbeat
            )
        except (Interrupted, MemoryError) as failure:
            return [type(failure)(*failure.args)]
        chunks = [zlib.compress(chunk, 1) for chunk in chunks_of(trace)]
    return [(outcome, len(chunks)), *chunks]
