"""What a limit or a signal may cost, and what it may not."""

import gc
import json
import os
import resource
import signal
import subprocess

import pytest

import qsolve
from qsolve.base.errors import Interrupted
from qsolve.cli import solve as cli
from qsolve.preprocessing import TECHNIQUES
from qsolve.runs.run import Run
from tests.solver.conftest import command, pigeons, run

# False, and refuted by expanding the outermost universals, so that they get no values.
OPEN = [("a", [1, 2]), ("e", [3, 4])], [[1, 3, 4], [-1, 3, 4], [2, -3], [-2, -3], [1, -4], [-1, -4]]
ONLY_EXPANSION = {name: False for name in TECHNIQUES if name != "expansion"}
ONLY_EXPANSION |= {"early_search": False, "fixed_responses": False, "yielding_responses": False}
ONLY_EXPANSION |= {"abstraction": False, "bdd": False, "game": False}


@pytest.fixture
def while_completing(monkeypatch):
    """Calls something once the run has to solve again for its opening move."""

    def install(strike):
        fill_in = Run._filled_in
        monkeypatch.setattr(Run, "_filled_in", lambda *given: strike() or fill_in(*given))

    return install


def no_memory():
    raise MemoryError


@pytest.mark.parametrize(
    ("strike", "reason"),
    [
        (lambda: signal.raise_signal(signal.SIGALRM), "time limit reached"),
        (lambda: signal.raise_signal(signal.SIGTERM), "terminated"),
        (no_memory, "out of memory"),
    ],
)
@pytest.mark.parametrize("more", [[], ["--enumerate", "0"]])
def test_the_command_keeps_a_proved_answer(write, while_completing, capsys, strike, reason, more):
    write(OPEN)
    while_completing(strike)
    flags = [f"--no-{name.replace('_', '-')}" for name in ONLY_EXPANSION]
    before = signal.getsignal(signal.SIGTERM)
    assert cli.main(["in.qdimacs", "--trace", "out.qrp.xz", "--json", *flags, *more]) == 20
    report = json.loads(capsys.readouterr().out)
    assert (report["result"], report["reason"], report["witness"]) == ("false", reason, [])
    assert "opening move" in report["notes"][0] and not report.get("complete")
    assert qsolve.check(qsolve.Formula(*OPEN), "out.qrp.xz").answer is False
    assert signal.getsignal(signal.SIGTERM) == before


@pytest.mark.parametrize("reason", ["interrupted", "out of memory"])
def test_the_library_keeps_a_proved_answer(tmp_path, while_completing, reason):
    def strike():
        raise MemoryError if reason == "out of memory" else Interrupted(reason)

    formula = qsolve.Formula(*OPEN)
    while_completing(strike)
    result = qsolve.solve(formula, qsolve.Options(**ONLY_EXPANSION), trace=tmp_path / "out")
    assert (result.answer, result.reason, result.witness) == (False, reason, [])
    assert qsolve.check(formula, tmp_path / "out").answer is False


@pytest.mark.slow
@pytest.mark.parametrize(
    "line", ["qsolve in.qdimacs", "qsolve in.qdimacs --json", "qprep in.qdimacs --no-preprocess"]
)
def test_a_signal_ends_an_output_that_nobody_reads(write, line):
    names = list(range(1, 30_000))
    write(([("e", names)], [[name] for name in names]))
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command(line), **settings) as process:
        try:
            assert os.read(process.stdout.fileno(), 1)
            process.terminate()
            assert process.wait(timeout=60) == 1
            assert b"terminated" in process.stderr.read()
        finally:
            process.kill()


def test_the_time_limit_ends_an_input_that_never_comes():
    reading, writing = os.pipe()
    stopped = run("qsolve --time-limit 0.1", stdin=reading, timeout=60)
    os.close(reading)
    os.close(writing)
    assert (stopped.returncode, stopped.stdout) == (0, "c time limit reached\ns cnf -1 0 0\n")


def test_listing_universal_moves_takes_linear_room(write):
    last = 20_000
    write(([("a", list(range(1, last))), ("e", [last])], [[1, last], [1, -last]]))
    small = lambda: resource.setrlimit(resource.RLIMIT_DATA, (150 << 20, 150 << 20))  # noqa: E731
    listed = json.loads(run("qsolve in.qdimacs --enumerate 3 --json", preexec_fn=small).stdout)
    assert listed["reason"] is None and len(set(map(tuple, listed["assignments"]))) == 3


def test_listing_says_which_variables_it_leaves_out():
    listed = run("qsolve --enumerate 0", input="p cnf 3 1\n-2 0\n").stdout
    assert "c left out: 2 variables that the header counts" in listed


def incrementally(formula):
    with qsolve.Solver(formula) as solver:
        solver.solve()
        solver.enumerate(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        qsolve.solve,
        qsolve.preprocess,
        incrementally,
        lambda formula: qsolve.solve(formula, strategy=True),
        lambda formula: qsolve.solve(formula, conflict_limit=5),
        lambda formula: qsolve.solve(formula, qsolve.Options(early_search=False), trace=os.devnull),
    ],
)
def test_a_call_leaves_nothing_for_the_garbage_collector(call):
    formula = qsolve.Formula(*pigeons(5))
    call(formula)  # which imports
    gc.collect()
    gc.disable()
    try:
        call(formula)
        assert gc.collect() == 0
    finally:
        gc.enable()
