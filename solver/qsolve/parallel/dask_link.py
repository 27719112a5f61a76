"""What qsolve and qcertify share in using Dask."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from qsolve.base.errors import ClusterError

CONNECT_SECONDS = 10
OTHER_VERSION = "install the same version of qsolve there"


def connect(address: str) -> Any:
    """A client of the scheduler there."""
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError("--scheduler needs Dask: pip install 'qsolve[dask]'") from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from None


def task() -> Callable[..., Any]:
    """Calls a pickled function with its pickled argument and any others, or says why it cannot.

    A local function travels as its code, so even a machine that lacks qsolve can say so.
    """

    def qsolve(packed, *more):  # type: ignore[no-untyped-def]
        import pickle

        from distributed import get_worker

        try:
            work, argument = pickle.loads(packed)
        except (ImportError, AttributeError, TypeError) as error:
            return f"the worker at {get_worker().address} cannot run qsolve ({error})"
        return work(argument, *more)

    return qsolve


@contextmanager
def without_logging() -> Iterator[None]:
    """Dask logs tracebacks of the failures that are reported here in one line."""
    before = logging.root.manager.disable
    logging.disable(max(logging.ERROR, before))
    try:
        yield
    finally:
        logging.disable(before)
