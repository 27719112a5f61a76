"""Runs jobs on this machine. The threads only wait for processes."""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from threading import Event

from qsolve.certify.certifying import certify
from qsolve.certify.records import Job, Result, Status


def run_locally(jobs: list[Job], at_a_time: int) -> Generator[tuple[Job, Result], None, None]:
    """Yield the results as they arrive. Closing the generator ends all processes."""
    stop = Event()
    pool = ThreadPoolExecutor(at_a_time)
    try:
        futures = {pool.submit(certify, job, stop): job for job in jobs}
        for future in as_completed(futures):
            job = futures[future]
            if error := future.exception():
                yield job, Result.of(job, Status.CRASH, f"qcertify: {error!r}")
            else:
                yield job, future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop.set()
        pool.shutdown()
