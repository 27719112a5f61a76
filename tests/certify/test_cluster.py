"""qcertify on a real Dask cluster, all of it on the loopback address."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

from qsolve.certify.cli import main
from tests.certify.conftest import statuses

# The first time that it gets the formula "fatal", this solver kills the worker that started it.
FATAL_SOLVER = """import os, sys
if sys.argv[1].endswith("fatal.qdimacs") and not os.path.exists(sys.argv[1] + ".done"):
    open(sys.argv[1] + ".done", "w").close()
    os.kill(os.getppid(), 9)
    sys.exit()
os.execv(sys.executable, [sys.executable, "-m", "qsolve", *sys.argv[1:]])"""
WORKER = f"""import asyncio, sys
from distributed import Worker
from qsolve.certify import certifying
certifying.QSOLVE = [sys.executable, "-S", "-c", {FATAL_SOLVER!r}]
async def work():
    quiet = dict(dashboard=False, dashboard_address="127.0.0.1:0")
    async with Worker(sys.argv[1], host="127.0.0.1", nthreads=1, **quiet) as worker:
        await worker.finished()
asyncio.run(work())"""


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster


@pytest.mark.slow
def test_a_worker_that_lacks_qsolve_is_named(cluster, capsys):
    lines = WORKER.splitlines()[-5:]
    start = "import asyncio, sys; sys.modules['qsolve'] = None; from distributed import Worker"
    command = [sys.executable, "-c", "\n".join([start, *lines]), cluster.scheduler_address]
    with subprocess.Popen(command, cwd="..") as worker:
        try:
            assert main([".", "--scheduler", cluster.scheduler_address]) == 2
        finally:
            worker.kill()
    assert "cannot run qsolve" in capsys.readouterr().err


@pytest.mark.slow
def test_no_result_is_lost_with_a_worker(qcertify, tmp_path, cluster):
    shutil.copy("true.qdimacs", "fatal.qdimacs")
    shutil.copy("false.qdimacs", "another.qdimacs")
    with ExitStack() as stack:
        command = [sys.executable, "-c", WORKER, cluster.scheduler_address]
        environment = os.environ | {"TMPDIR": str(tmp_path)}
        workers = []
        for _ in range(3):
            workers.append(
                stack.enter_context(subprocess.Popen(command, cwd="..", env=environment))
            )
            stack.callback(workers[-1].kill)
        cluster.wait_for_workers(3, timeout=300)

        code, results = qcertify(".", "missing", "--scheduler", cluster.scheduler_address)
        assert [worker.poll() for worker in workers].count(-signal.SIGKILL) == 1

        # Now Dask gives up at the first death, and qcertify has to try again by itself.
        cluster.scheduler.allowed_failures = 0
        os.remove("fatal.qdimacs.done")
        assert qcertify("fatal.qdimacs", "--scheduler", cluster.scheduler_address)[0] == 0
        assert [worker.poll() for worker in workers].count(-signal.SIGKILL) == 2

    answers = {name: result["answer"] for name, result in results.items() if name != "missing"}
    assert answers == {
        "another.qdimacs": False,
        "false.qdimacs": False,
        "fatal.qdimacs": True,
        "true.qdimacs": True,
    }
    assert statuses(results) == dict.fromkeys(answers, "certified") | {"missing": "error"}
    assert code == 1


def test_without_dask_the_message_names_the_extra(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main([".", "--scheduler", "tcp://127.0.0.1:0"]) == 2
    assert "pip install 'qsolve[dask]'" in capsys.readouterr().err
