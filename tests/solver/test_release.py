"""A run's memory goes with the run, without the garbage collector; jobs fit into little memory."""

import gc
import random
import threading
from io import BytesIO
from itertools import count
from pathlib import Path

import pytest

from qformats.formula import Formula
from qsolve.base.errors import Interrupted
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from tests.random_formulas import random_dqbf
from tests.solver.conftest import pigeons, run
from tests.solver.judge import only

COPY = Path(__file__).resolve().parents[2] / "proofs" / "copy.qdimacs"


def stopping_after(beats):
    counter = count()

    def heartbeat():
        if next(counter) >= beats:
            raise Interrupted("interrupted")

    return heartbeat


def preprocess_until_stopped():
    stopped = Run(Formula(*pigeons(12)), None, stopping_after(3))
    stopped.preprocess()
    if stopped.cut_short:
        raise Interrupted(stopped.cut_short)


def is_stopped(call):
    try:
        call()
    except Interrupted:
        return True
    return False


CALLS = {
    "search": lambda: Run(Formula(*pigeons(4))).solve(BytesIO()),
    "stages": lambda: Run(Formula(*pigeons(4)), Options(early_search=False)).solve(BytesIO()),
    "cegar": lambda: Run(Formula(*pigeons(4)), only("fixed_responses")).solve(BytesIO()),
    "dqbf": lambda: Run(Formula(*random_dqbf(random.Random(1)))).solve(BytesIO()),
    "preprocess": lambda: Run(Formula(*pigeons(4))).preprocess(BytesIO()),
    "kept": lambda: Run(Formula(*pigeons(4)), Options(keep_outermost=True)).preprocess(),
    "jobs": lambda: Run(Formula(*pigeons(7)), Options(jobs=2)).solve(BytesIO()),
    "stopped": lambda: Run(Formula(*pigeons(12)), None, stopping_after(100)).solve(),
    "stopped preprocess": preprocess_until_stopped,
    "stopped jobs": lambda: Run(Formula(*pigeons(12)), Options(jobs=2), stopping_after(2)).solve(),
    "failed jobs": lambda: Run(Formula(*pigeons(12)), Options(jobs=2), conflict_limit=9).solve(),
}


@pytest.fixture(autouse=True)
def threads_at_once(monkeypatch):
    monkeypatch.setattr("qsolve.parallel.crew.SOLO_TICKS", 1)


@pytest.mark.slow
@pytest.mark.parametrize("name", CALLS)
def test_a_run_leaves_no_reference_cycles(name):
    gc.disable()
    try:
        for _ in range(2):  # the first call imports modules
            gc.collect()
            assert is_stopped(CALLS[name]) == name.startswith(("stopped", "failed"))
        assert gc.collect() == 0
    finally:
        gc.enable()


@pytest.mark.parametrize(("jobs", "megabytes"), [(8, 64), (256, 64), (8, 32)])
def test_many_jobs_answer_under_a_small_memory_limit(jobs, megabytes):
    assert run(f"qsolve {COPY} --jobs {jobs} --memory-limit {megabytes}").returncode == 10


@pytest.mark.parametrize("allowed", [0, 1])
def test_jobs_go_on_with_the_threads_that_can_be_started(allowed, monkeypatch):
    start, started = threading.Thread.start, count()

    def rationed_start(thread):
        if next(started) >= allowed:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", rationed_start)
    assert Run(Formula(*pigeons(7)), Options(jobs=4)).solve() is False
    assert next(started) > allowed  # so a thread was refused
    assert threading.stack_size() == 0
