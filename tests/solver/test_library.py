"""The one-call functions of the library."""

import threading
from types import SimpleNamespace

import pytest

import qsolve
from qsolve import Formula, Options, Solver
from tests.solver.conftest import pigeons

HARD = Formula(*pigeons(20))


def test_every_public_name_loads():
    assert all(getattr(qsolve, name).__doc__ for name in qsolve.__all__)
    assert not hasattr(qsolve, "nothing")


def test_a_file_a_string_and_a_pcnf_load_alike(tmp_path):
    text = "p cnf 3 2\na 1 2 0\ne 3 0\n1 -2 3 0\n1 -3 0\n"
    (tmp_path / "in").write_text(text)
    pcnf = SimpleNamespace(prefix=[-1, -2, 3], clauses=[[1, -2, 3], [1, -3]])
    for formula in (qsolve.load(tmp_path / "in"), qsolve.loads(text), qsolve.load(pcnf)):
        assert (formula.prefix, formula.clauses) == ([("a", [1, 2]), ("e", [3])], pcnf.clauses)


def test_bad_input_raises_and_doubtful_input_warns():
    with pytest.raises(qsolve.FormatError, match="<string>:2: "):
        qsolve.loads("p cnf 1 1\n1 x 0\n")
    with pytest.warns(UserWarning, match="<string>:"):
        qsolve.loads("p cnf 1 2\n1 0\n")
    with pytest.raises(TypeError):
        qsolve.load(7)
    with pytest.raises(TypeError, match=r"qsolve\.load"):
        qsolve.solve("in.qdimacs")
    with pytest.raises(ValueError, match="qbce must be one of"):
        qsolve.solve(HARD, Options(qbce="always"))
    with pytest.raises(ValueError, match="time_limit"):
        qsolve.solve(HARD, time_limit=-1)
    with pytest.raises(TypeError, match="answer"):
        bool(qsolve.solve(Formula()))


def one_call(**budget):
    return qsolve.solve(HARD, **budget)


def incremental_call(**budget):
    with Solver(HARD) as solver:
        return solver.solve(**budget)


@pytest.mark.parametrize("call", [one_call, incremental_call])
class TestBudgets:
    def test_the_time_limit_leaves_no_proof(self, call, tmp_path):
        result = call(time_limit=0.05, trace=tmp_path / "out.qrp")
        assert (result.answer, result.reason) == (None, "time limit reached")
        assert list(tmp_path.iterdir()) == []

    @pytest.mark.parametrize("limit", [0, 1, 700])
    def test_the_conflict_limit_is_exact(self, call, limit):
        result = call(conflict_limit=limit)
        assert (result.answer, result.reason) == (None, "conflict limit reached")
        names = ("conflicts", "solutions", "sat_conflicts")
        assert sum(result.statistics.get(name, 0) for name in names) == limit

    def test_an_exception_from_the_progress_callback_comes_through(self, call):
        def progress(statistics):
            if statistics.get("conflicts"):
                raise KeyError("enough")

        with pytest.raises(KeyError, match="enough"):
            call(progress=progress)


def test_another_thread_runs_meanwhile_and_can_interrupt():
    solver, started, stop = Solver(HARD), threading.Event(), threading.Event()
    refusals = []

    def interrupt():
        started.wait()
        try:
            solver.add_clause([1])
        except RuntimeError as error:
            refusals.append(str(error))
        finally:
            solver.interrupt()
            stop.set()

    thread = threading.Thread(target=interrupt)
    thread.start()
    assert solver.solve(progress=lambda _: started.set()).reason == "interrupted"
    thread.join()
    assert len(refusals) == 1 and "another call" in refusals[0]
    assert solver.solve(conflict_limit=5).reason == "conflict limit reached"
    assert qsolve.solve(HARD, Options(jobs=2), interrupt=stop).reason == "interrupted"


def test_interrupted_preprocessing_still_gives_a_formula_and_its_proof(tmp_path):
    stop = threading.Event()
    stop.set()
    result = qsolve.preprocess(HARD, trace=tmp_path / "pre.qrp", interrupt=stop)
    assert (result.answer, result.reason) == (None, "interrupted")
    assert qsolve.check(HARD, tmp_path / "pre.qrp", rewritten=result.formula).verified
