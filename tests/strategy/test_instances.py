"""Herbrand functions from a refutation of instances."""

import random

import pytest

import qsolve
from qcheck.strategy import check_strategy
from qformats.formula import Formula
from qsolve.engines.cegar import interpolation
from qsolve.runs.options import Options
from qsolve.strategy import solve_with_strategy
from tests.brute_force import truth
from tests.random_formulas import with_one_universal_block


def with_many_instances(draw):
    """The universal player must copy some outer variables, of which the clauses hide which."""
    size = draw.randint(1, 3)
    outer, moves, inner = (list(range(k * size + 1, (k + 1) * size + 1)) for k in range(3))
    clauses = [inner]
    for x, u, y in zip(outer, draw.sample(moves, size), inner, strict=True):
        clauses += [[x, u, -y], [-x, -u, -y]]
    for _ in range(draw.randint(0, 3)):
        clauses.append([draw.choice((x, -x)) for x in draw.sample(outer + moves + inner, 3)])
    return [("e", outer), ("a", moves), ("e", inner)], draw.sample(clauses, len(clauses))


def solve(formula, options, folder):
    runs, lines = [], []
    with open(folder / "proof", "wb") as proof, open(folder / "trace", "wb") as trace:
        _, answer, strategy = solve_with_strategy(
            formula, options, trace=trace, on_run=runs.append, log=lines.append, proof=proof
        )
    assert check_strategy(formula, strategy, proof=folder / "proof").answer is answer
    return answer, runs, lines[-1], qsolve.check(formula, folder / "trace")


@pytest.mark.slow
@pytest.mark.bounds
def test_one_run_gives_the_strategy_and_its_proof(tmp_path):
    with_labels = 0
    for seed in range(400):
        draw = random.Random(seed)
        prefix, clauses = (with_one_universal_block, with_many_instances)[seed % 2](draw)
        formula = Formula(prefix, clauses)
        if formula.universal_blocks == 1 and not truth(prefix, clauses):
            options = Options(engines="cegar", yielding_responses=seed % 3 > 0, seed=seed % 5)
            answer, runs, guidance, verdict = solve(formula, options, tmp_path)
            assert (answer, len(runs), verdict.answer) == (False, 1, False)
            assert guidance.endswith("it follows the trace")
            assert not verdict.counts["extended-reduction"]
            with_labels += verdict.counts["fresh-variable"] > 6
    assert with_labels > 50


def test_a_proof_that_would_be_too_long_gives_way_to_a_second_run(tmp_path, monkeypatch):
    monkeypatch.setattr(interpolation, "MOST_LITERALS", 0)
    formula = Formula(*with_many_instances(random.Random(0)))
    options = Options(engines="cegar,qcdcl", early_search=False, yielding_responses=False)
    monkeypatch.setattr("qsolve.engines.qcdcl.KIND.suits", lambda _, x: not x.fixed_responses)
    answer, runs, _, _ = solve(formula, options, tmp_path)
    assert (answer, [run.engine for run in runs]) == (False, ["cegar", "qcdcl"])
