"""Work and proofs grow in proportion to the formula."""

from io import BytesIO

import pytest

import qsolve
from benchmarks.shapes import SHAPES, write_shape
from qcheck import check
from qsolve.engines import qcdcl
from qsolve.preprocessing.schedule import Preprocessor
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.scheduling import race
from tests.solver.judge import certify, only

QBF_SHAPES = [name for name in SHAPES if not name.startswith("dqbf")]


@pytest.fixture
def load(tmp_path):
    def load(shape, n):
        write_shape(shape, n, tmp_path / "formula")
        return qsolve.load(tmp_path / "formula")

    return load


def preprocessing_cost(formula, proof):
    preprocessor = Preprocessor(formula, Options(), lambda: None, lambda: None)
    stages = (stage for stage in preprocessor.stages(0) if not isinstance(stage, int))
    assert any(stage.is_decided or not stage.universals for stage in stages)
    run = Run(formula)
    with proof.open("wb") as trace:
        run.preprocess(trace)
    assert check(formula, proof, rewritten=run.rewritten).verified
    return preprocessor.store.ticks, proof.stat().st_size


@pytest.mark.parametrize("shape", QBF_SHAPES)
def test_preprocessing_takes_linear_ticks_and_proof_bytes(shape, load, proof):
    small, large = (preprocessing_cost(load(shape, n), proof) for n in (1500, 6000))
    assert large[0] < 5.5 * small[0]
    assert large[1] < 5.5 * small[1]


def test_a_long_clause_loses_its_false_literals_in_few_steps(load):
    trace = BytesIO()
    assert Run(load("longunits", 5000)).preprocess(trace) is False
    # Each would cost the checker the clause's length.
    assert 0 < trace.getvalue().count(b"\ns ") <= 100


def test_a_gate_too_wide_for_substitution_is_still_found_blocked(load):
    run = Run(load("wide", 50_000))
    assert run.preprocess() is True
    assert run.statistics["expansion"] == 0


@pytest.mark.parametrize(
    ("shape", "preprocessed"),
    [("clauses", True), ("hube", False), ("hub", False), ("sparse", False)],
)
def test_a_large_input_is_searched_first_unless_much_is_pure(
    shape, preprocessed, load, proof, monkeypatch
):
    monkeypatch.setattr(race, "LARGE_INPUT", 100)
    monkeypatch.setattr(qcdcl.KIND.entries[0].places[0], "first", 10)
    _, run, _ = certify(load(shape, 1000), Options(), proof)
    assert (run.statistics["pure_elimination"] > 0) == preprocessed


def test_the_sat_solver_watches_long_clauses(load, proof):
    for shape, expected in (("longunits", False), ("wideq", True)):
        assert certify(load(shape, 600), only("sat_finish"), proof)[0] == expected
