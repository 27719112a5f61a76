"""Runs jobs on a Dask cluster, whose scheduler gives a lost worker's jobs to the others."""

from collections.abc import Callable, Generator
from concurrent.futures import CancelledError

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
        from distributed import Client, as_completed
    except ImportError:
        raise ClusterError("--scheduler needs Dask: pip install 'qsolve[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            warn("the cluster has no workers yet; waiting for one")
        futures = {client.submit(certify, job, pure=False): job for job in jobs}
        for future in as_completed(futures, loop=client.loop):
            job = futures[future]
            try:
                result = future.result()
            except (CancelledError, OSError):
                raise ClusterError(f"lost the scheduler at {address}") from None
            except Exception as error:  # such as a job that was on each worker that died
                result = Result.of(job, Status.CRASH, f"Dask: {error!r}")
            yield job, result
