"""Runs jobs on a Dask cluster, whose scheduler gives a lost worker's jobs to the others."""

import logging
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager

from qsolve.certify.certifying import certify
from qsolve.certify.records import Job, Result, Status

_CONNECT_SECONDS = 10


class ClusterError(Exception):
    """The cluster as a whole cannot be used."""


def run_on_cluster(
    jobs: list[Job], address: str, warn: Callable[[str], object]
) -> Generator[tuple[Job, Result], None, None]:
    """Yield the results as they arrive. Closing the generator withdraws the waiting jobs."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise ClusterError("--scheduler needs Dask: pip install 'qsolve[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from None
    with _without_logging(), client:
        if not client.nthreads():
            warn("the cluster has no workers yet; waiting for one")
        batches = [jobs]
        while batches:
            batch = batches.pop()
            futures = dict(zip(client.map(certify, batch, pure=False), batch, strict=True))
            for future in as_completed(futures, loop=client.loop):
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
                yield job, result


@contextmanager
def _without_logging() -> Iterator[None]:
    """Dask logs tracebacks of the failures that are reported here in one line."""
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
