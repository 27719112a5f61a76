"""The two engines that take a DQBF as it is."""

import random
from collections import Counter

import pytest

import qsolve
from qcheck.strategy import check_strategy
from qformats.formula import Formula
from qsolve.base.errors import Interrupted
from qsolve.runs.options import Options
from tests.random_formulas import random_dqbf, two_views
from tests.solver.judge import certify, judge_dqbf

COUNTERS = {
    "instantiation": ["instantiation", "copies", "forcing_clauses"],
    "bdd": ["bdd_narrowings", "bdd_choices", "bdd_points"],
}


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("engine", COUNTERS)
def test_it_agrees_with_brute_force_and_uses_each_of_its_steps(engine, proof):
    fired, given_up = Counter(), 0
    for seed in range(600):
        draw = random.Random(seed)
        formula = (random_dqbf, two_views)[seed % 2](draw)
        options = Options(engines=engine, seed=seed % 3)
        try:
            answer, run, _ = judge_dqbf(*formula, options, proof, binary=seed % 5 == 0)
        except Interrupted:
            given_up += 1
            continue
        assert run.engine == engine
        fired.update((name, answer) for name in COUNTERS[engine] if run.statistics.get(name))
    assert given_up <= (20 if engine == "bdd" else 0)
    assert len(fired) == 2 * len(COUNTERS[engine]), fired


@pytest.mark.parametrize("engine", COUNTERS)
def test_its_proofs_of_truth_hold_strategies(engine, proof):
    checked = 0
    for seed in range(150):
        formula = Formula(*(random_dqbf, two_views)[seed % 2](random.Random(seed)))
        options = Options(engines=engine)
        if qsolve.solve(formula, options).answer:
            result = qsolve.solve(formula, options, strategy=True, strategy_proof=proof)
            assert check_strategy(formula, result.strategy, proof=proof).answer is True
            checked += 1
    assert checked > 30


@pytest.mark.parametrize("engine", ["", *COUNTERS])
@pytest.mark.parametrize("answer", [True, False])
def test_a_formula_that_is_too_large_to_expand(engine, answer, proof):
    left, right = list(range(1, 41)), list(range(41, 81))
    clauses = [[u, 81, 82] for u in left + right] + [[-1, -81, -82]]
    clauses += [] if answer else [[1, -81], [41, -82]]
    formula = Formula([("a", left + right), ("d", [81, *left]), ("d", [82, *right])], clauses)
    assert certify(formula, Options(preprocess=False, engines=engine), proof)[0] is answer
