import pytest

from benchmarks import cluster_simulation
from benchmarks.families import to_qdimacs
from qformats.formula import Formula
from qsolve.parallel.part import Outcome
from tests.solver.conftest import pigeons


@pytest.mark.parametrize(("answer", "seconds"), [(False, [9, 5, 3]), (True, [3, 3, 3])])
def test_the_clock_follows_the_parts_that_matter(monkeypatch, answer, seconds):
    def work_on(formula, terms, order, trace, heartbeat):
        return Outcome(answer, seconds=2) if order.path else Outcome(None, [1, 2], seconds=1)

    monkeypatch.setattr(cluster_simulation, "work_on", work_on)
    assert [cluster_simulation.simulate(Formula(), n, {})[0] for n in (1, 2, 8)] == seconds


def test_real_parts_are_tabled(tmp_path, capsys):
    (tmp_path / "f").write_bytes(to_qdimacs(*pigeons(4)))
    assert cluster_simulation.main([str(tmp_path / "f"), "--workers", "8"]) == 0
    assert "| 8 | 9 |" in capsys.readouterr().out
    assert cluster_simulation.main([str(tmp_path / "missing")]) == 2


def test_a_simulation_that_takes_too_long_has_no_time():
    assert cluster_simulation.simulate(Formula(*pigeons(4)), 8, {}, cpu_seconds=-1)[0] is None
