"""Runs jobs on a Dask cluster, whose scheduler gives a lost worker's jobs to the others."""

import pickle
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from queue import Empty, SimpleQueue
from typing import Any

from qsolve.base.errors import ClusterError
from qsolve.certify.certifying import certify
from qsolve.certify.records import Job, Result, Status
from qsolve.parallel.dask_link import OTHER_VERSION, connect, task, without_logging

_POLL_SECONDS = 1


def run_on_cluster(
    jobs: list[Job], address: str, warn: Callable[[str], object]
) -> Generator[tuple[Job, Result], None, None]:
    """Yield the results as they arrive. Closing the generator withdraws the waiting jobs."""
    client = connect(address)
    from distributed import KilledWorker

    with without_logging(), client:
        batches = [jobs]
        while batches:
            batch = batches.pop()
            packed = [pickle.dumps((certify, job)) for job in batch]
            futures = dict(zip(client.map(task(), packed, pure=False), batch, strict=True))
            for future in _arrivals(client, list(futures), warn):
                job = futures[future]
                try:
                    result = future.result()
                except Exception as error:
                    if isinstance(error, CancelledError) or client.status != "running":
                        raise ClusterError(f"lost the scheduler at {address}") from None
                    if isinstance(error, KilledWorker) and batch is jobs:
                        # Dask blames all of a dead worker's jobs. Alone, only the guilty fails.
                        batches.append([job])
                        continue
                    result = Result.of(job, Status.CRASH, f"Dask: {type(error).__name__}: {error}")
                if isinstance(result, str):
                    raise ClusterError(f"{result}; {OTHER_VERSION}")
                yield job, result


def _arrivals(client: Any, futures: list[Any], warn: Callable[[str], object]) -> Iterator[Any]:
    """The futures as they end. Says so whenever the cluster is left without workers."""
    ended: SimpleQueue[Any] = SimpleQueue()
    for future in futures:
        future.add_done_callback(ended.put)
    had_workers = True
    left = len(futures)
    while left:
        try:
            future = ended.get(timeout=_POLL_SECONDS)
        except Empty:
            try:
                has_workers = bool(client.nthreads())
            except Exception as error:
                raise ClusterError(f"lost the scheduler ({error})") from None
            if had_workers and not has_workers:
                warn("the cluster has no workers; waiting for one")
            had_workers = has_workers
        else:
            left -= 1
            yield future
