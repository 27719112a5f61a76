"""The solver's own strategies."""

import doctest
from collections import Counter
from itertools import product
from random import Random

import aiger
import pytest

from benchmarks.families import kbkf, phi
from qcheck import check
from qcheck.strategy import check_strategy
from qformats.aiger import write_aiger
from qformats.formula import Formula
from qformats.qdimacs import read_qdimacs
from qsolve.runs.options import Options
from qsolve.strategy import extractable, solve_with_strategy
from tests.random_formulas import random_formula
from tests.solver.judge import SEARCH_MIXES, any_mix, only, vary
from tests.strategy.stress import judge


@pytest.mark.slow
@pytest.mark.bounds
def test_strategies_from_the_search(tmp_path):
    random, used = Random(1), Counter()
    for _ in range(500):
        options = vary(random.choice(SEARCH_MIXES), random)
        used += judge(*random_formula(random), options, tmp_path / "proof")
    assert used[False, "long-distance"] and used[False, "qu-resolution"]
    assert used[True, "generalized-cube"] and used[True, "q-resolution"]


@pytest.mark.slow
@pytest.mark.bounds
def test_strategies_through_preprocessing(tmp_path):
    random, used = Random(2), Counter()
    for _ in range(600):
        used += judge(*random_formula(random), any_mix(random), tmp_path / "proof")
    assert used[True, "qrat"] and used[True, "fresh-variable"]
    assert used[False, "qrat"] and used[False, "universal-elimination"]
    assert used[True, "merged gates"] >= 10 and used[False, "merged gates"]


@pytest.mark.slow
def test_only_a_false_formula_is_solved_again_without_expansion(tmp_path):
    random, outcomes = Random(3), set()
    options = only("expansion")._replace(herbrand_proofs=True)
    for _ in range(60):
        formula, runs = Formula(*random_formula(random)), []
        with (tmp_path / "proof").open("wb") as trace:
            run, answer, circuit = solve_with_strategy(
                formula, options, trace=trace, scratch=tmp_path, on_run=runs.append
            )
        assert check_strategy(formula, circuit, expect=answer)
        assert check(formula, tmp_path / "proof", expect=answer)
        assert run is runs[-1] and run.options == (options, extractable(options))[len(runs) - 1]
        if runs[0].statistics.get("expansion"):
            outcomes.add((answer, len(runs)))
    assert {(True, 1), (False, 2)} <= outcomes and (True, 2) not in outcomes
    assert [path.name for path in tmp_path.iterdir()] == ["proof"]


@pytest.mark.parametrize("family", [phi, kbkf])
def test_a_short_proof_gives_a_small_strategy(family):
    formula = Formula(*family(30))
    _, answer, circuit = solve_with_strategy(formula, Options(preprocess=False))
    assert circuit.gate_count < 10 * formula.variable_count
    assert check_strategy(formula, circuit, expect=answer)


def test_a_stopped_run_leaves_no_file(tmp_path):
    def stop():
        raise TimeoutError

    options = Options(plain_qrp=True)
    with pytest.raises(TimeoutError):
        solve_with_strategy(Formula(*phi(30)), options, stop, None, tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_corner_cases(shared):
    paths = sorted((shared / "cases" / "solve").glob("*.qdimacs"))
    assert paths
    for path in paths:
        formula = read_qdimacs(path)
        circuit = solve_with_strategy(formula)[2]
        assert check_strategy(formula, circuit).answer == (".true." in path.name), path


@pytest.mark.parametrize("name", ["strategy.aag", "strategy.aig"])
@pytest.mark.parametrize("family", [phi, kbkf])
def test_an_outside_reader_plays_the_same_moves(tmp_path, family, name):
    circuit = solve_with_strategy(Formula(*family(2)), Options(preprocess=False))[2]
    write_aiger(circuit, tmp_path / name)
    loaded = aiger.load(str(tmp_path / name))
    for moves in product(*((x, -x) for x in circuit.inputs)):
        replies, _ = loaded({str(abs(move)): move > 0 for move in moves})
        assert replies == {str(abs(reply)): reply > 0 for reply in circuit.play(moves)}


def test_the_example_in_the_manual(request):
    page = request.config.rootpath / "docs" / "strategies.md"
    results = doctest.testfile(str(page), module_relative=False)
    assert results.attempted and not results.failed
