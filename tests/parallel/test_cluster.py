"""One formula on a real Dask cluster, all of it on the loopback address."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

import qsolve
from qformats.formula import Formula
from qsolve import ClusterError
from qsolve.parallel import cluster as pool
from qsolve.parallel import team
from qsolve.runs.options import Options
from tests.certify.test_cluster import cluster
from tests.solver.conftest import pigeons, run

__all__ = ["cluster"]
FORMULA = Formula(*pigeons(6))
# Its traces come in many chunks. It dies in a part if it is the one to remove the file "fatal".
WORKER = """import asyncio, os, sys
from distributed import Worker
from qsolve.parallel import cluster, part
part.CHUNK_BYTES = 1000
def work_on(formula, terms, order, *more, real=cluster.work_on):
    try:
        order.path and os.remove(sys.argv[2] + "/fatal")
    except FileNotFoundError:
        return real(formula, terms, order, *more)
    return os.kill(os.getpid(), 9) if order.path else real(formula, terms, order, *more)
cluster.work_on = work_on
exec(sys.argv[3])
async def work():
    quiet = dict(dashboard=False, dashboard_address="127.0.0.1:0")
    async with Worker(sys.argv[1], host="127.0.0.1", nthreads=1, **quiet) as worker:
        await worker.finished()
asyncio.run(work())"""


@pytest.fixture
def hire(cluster, tmp_path):
    """Starts workers, each in a folder of its own."""
    with ExitStack() as stack:
        workers = []

        def start(count, setup=""):
            for _ in range(count):
                (home := tmp_path / f"worker{len(workers)}").mkdir()
                command = [sys.executable, "-c", WORKER, cluster.scheduler_address, tmp_path, setup]
                environment = os.environ | {"TMPDIR": str(home)}
                workers.append(
                    stack.enter_context(subprocess.Popen(command, cwd=home, env=environment))
                )
                stack.callback(workers[-1].kill)
            cluster.wait_for_workers(count, timeout=300)
            return workers

        yield start


def spread(cluster, **changes):
    return Options(**{"scheduler": cluster.scheduler_address, "parts": 8} | changes)


@pytest.mark.slow
def test_a_lost_worker_costs_only_its_part(cluster, hire, tmp_path, proof):
    workers = hire(3)
    for dead in (1, 2):
        (tmp_path / "fatal").touch()
        result = qsolve.solve(FORMULA, spread(cluster), trace=proof)
        assert (result.answer, result.engine) == (False, "parts") and result.witness == [-1]
        assert qsolve.check(FORMULA, proof, jobs=2).verified
        assert [worker.poll() for worker in workers].count(-signal.SIGKILL) == dead
        cluster.scheduler.allowed_failures = 0  # now Dask gives up, and qsolve must try again


@pytest.mark.slow
def test_the_command_races_the_whole_formula_and_cancels_the_parts(cluster, hire, write):
    hire(1)
    write(pigeons(15))
    line = f"qsolve in.qdimacs --scheduler {cluster.scheduler_address} --trace p"
    assert "time limit" in run(f"{line} --engines qcdcl --time-limit 4").stdout
    write(pigeons(5))
    assert run(f"{line} --parts 2 --binary").returncode == 20  # so the one worker is free again
    assert run("qcheck in.qdimacs p").returncode == 0
    assert run(line).returncode == 20


@pytest.mark.slow
def test_after_the_last_worker_a_journal_goes_on(cluster, hire, tmp_path, monkeypatch, proof):
    hire(1)
    (tmp_path / "fatal").touch()
    monkeypatch.setattr(pool, "PATIENCE_SECONDS", 1)
    options = spread(cluster, journal=str(tmp_path / "journal"))
    with pytest.raises(ClusterError, match="has had no workers"):
        qsolve.solve(FORMULA, options, trace=proof)
    result = qsolve.solve(FORMULA, options._replace(scheduler=""), trace=proof)
    assert result.statistics["parts_recalled"] == 1 and qsolve.check(FORMULA, proof).verified


@pytest.mark.slow
def test_a_lost_scheduler_is_named(cluster, monkeypatch):
    monkeypatch.setattr(team, "POLL_SECONDS", 0.1)
    with pytest.raises(ClusterError, match="lost the scheduler at tcp://127"):
        qsolve.solve(FORMULA, spread(cluster), progress=lambda _: cluster.close())


@pytest.mark.slow
def test_a_worker_with_another_version_is_named(cluster, hire):
    hire(1, "cluster.VERSION = '0.0'")
    with pytest.raises(ClusterError, match=r"has qsolve 0\.0, not .*install the same version"):
        qsolve.solve(FORMULA, spread(cluster))


def test_a_lying_worker_is_caught_by_the_checker(cluster, hire, proof):
    lie = "cluster.work_on = lambda f, t, o, trace, *_: trace.write(b'%b') and part.Outcome(True)"
    hire(1, lie.replace("%b", r"p qrp 0 0\n1 0 0\nr SAT\n"))
    assert qsolve.solve(FORMULA, spread(cluster), trace=proof).answer is True
    assert not qsolve.check(FORMULA, proof).verified


def test_without_dask_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ClusterError, match=r"pip install 'qsolve\[dask\]'"):
        qsolve.solve(FORMULA, Options(scheduler="tcp://127.0.0.1:0"))
