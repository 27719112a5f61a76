"""Runs jobs on a Dask cluster, whose scheduler gives a lost worker's jobs to the others."""

import logging
import pickle
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any

from qsolve.certify.certifying import certify
from qsolve.certify.records import Job, Result, Status

_CONNECT_SECONDS = 10
_POLL_SECONDS = 1


class ClusterError(Exception):
    """The cluster as a whole cannot be used."""


def run_on_cluster(
    jobs: list[Job], address: str, warn: Callable[[str], object]
) -> Generator[tuple[Job, Result], None, None]:
    """Yield the results as they arrive. Closing the generator withdraws the waiting jobs."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ClusterError("--scheduler needs Dask: pip install 'qsolve[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from None
    with _without_logging(), client:
        batches = [jobs]
        while batches:
            batch = batches.pop()
            packed = [pickle.dumps((certify, job)) for job in batch]
            futures = dict(zip(client.map(_task(), packed, pure=False), batch, strict=True))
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
                    raise ClusterError(f"{result}; install the same version of qsolve there")
                yield job, result


def _task() -> Callable[[bytes], Result | str]:
    """A local function travels as its code, so even a machine that lacks qsolve can say so."""

    def qcertify(packed):  # type: ignore[no-untyped-def]
        import pickle

        from distributed import get_worker

        try:
            work, job = pickle.loads(packed)
        except (ImportError, AttributeError) as error:
            return f"the worker at {get_worker().address} cannot run qsolve ({error})"
        return work(job)

    return qcertify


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


@contextmanager
def _without_logging() -> Iterator[None]:
    """Dask logs tracebacks of the failures that are reported here in one line."""
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
