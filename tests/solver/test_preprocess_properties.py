"""Each preprocessing technique, alone and with the others, against brute force and the checker."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qcheck import check
from qformats.formula import Formula
from qsolve.base.errors import Interrupted
from qsolve.preprocessing import TECHNIQUES
from qsolve.runs.run import Run
from tests.brute_force import truth
from tests.random_formulas import random_formula
from tests.solver.conftest import pigeons
from tests.solver.judge import DQBF_TECHNIQUES, any_mix, certify, judge, only
from tests.solver.test_search_properties import small_formulas

# The checker's rule that each technique's steps must show, beyond AT.
RULES = {
    "blocked_elimination": "qrat",
    "covered_literals": "qrat",
    "variable_elimination": "qrat",
    "depth_monotonic": "qrat",
    "gate_rewriting": "fresh-variable",
    "expansion": "extended-reduction",
    "blocked_literals": "universal-elimination",
    "qrat_literals": "universal-elimination",
    "qrat_plus": "qrat+",
}


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("technique", [name for name in TECHNIQUES if name not in DQBF_TECHNIQUES])
def test_each_technique_alone_fires_and_keeps_the_answer(technique, proof):
    options = only(technique)
    counters, rules = Counter(), Counter()
    for seed in range(150):
        prefix, clauses = random_formula(random.Random(seed))
        if technique == "sat_finish":
            prefix = []
        _, run, verdict = judge(prefix, clauses, options, proof)
        counters.update(run.statistics)
        rules.update(verdict.counts)
    assert counters[technique] > 0
    assert [name for name in TECHNIQUES if counters[name] and not getattr(options, name)] == []
    assert technique not in RULES or rules[RULES[technique]] > 0


@pytest.mark.slow
@settings(max_examples=300)
@given(small_formulas(), st.randoms(use_true_random=True), st.booleans())
def test_any_mix_on_any_small_formula(proof, formula, draw, binary):
    judge(*formula, any_mix(draw), proof, binary=binary)


@pytest.mark.slow
@pytest.mark.bounds
def test_mixes_and_all_together_on_formulas_with_gates_and_deep_prefixes(proof):
    for seed in range(1200):
        draw = random.Random(seed)
        judge(*random_formula(draw), any_mix(draw) if seed % 3 else only(*TECHNIQUES), proof)


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize(
    "techniques",
    [
        ("expansion",),
        ("expansion", "resolution_paths", "blocked_literals", "pure_elimination", "reduction"),
        ("blocked_literals", "qrat_literals", "qrat_plus", "reduction"),
    ],
)
def test_the_opening_move_survives_work_on_outermost_universals(techniques, proof):
    refuted = 0
    for seed in range(400):
        prefix, clauses = random_formula(random.Random(seed))
        prefix = prefix[1:] if prefix and prefix[0][0] == "e" else prefix
        bound = {variable for _, block in prefix for variable in block}
        clauses = [[x for x in clause if abs(x) in bound] for clause in clauses]
        answer, run, _ = judge(prefix, list(filter(None, clauses)), only(*techniques), proof)
        refuted += not answer and bool(run.witness) and run.statistics[techniques[0]] > 0
    assert refuted > 20


def test_completing_an_opening_move_counts_against_the_conflict_limit():
    """Expansion leaves the universal's value open, and finding it takes conflicts of its own."""
    formula = Formula(*pigeons(5))
    run = Run(formula, only("expansion"))
    assert run.solve() is False and run.witness
    enough_for_the_answer = run.statistics["conflicts"] + run.statistics["solutions"]
    with pytest.raises(Interrupted, match="conflict limit"):
        Run(formula, only("expansion"), conflict_limit=enough_for_the_answer + 1).solve()


@pytest.mark.bounds
def test_the_rewritten_formula_provably_has_the_same_value(proof):
    undecided = 0
    for seed in range(400):
        draw = random.Random(seed)
        prefix, clauses = random_formula(draw, 10)
        formula = Formula(prefix, clauses)
        options = any_mix(draw)._replace(expansion=False, gate_rewriting=False)
        run = Run(formula, options)
        with proof.open("wb") as trace:
            answer = run.preprocess(trace)
        verdict = check(formula, proof, rewritten=run.rewritten)
        assert verdict.verified, str(verdict)
        assert answer in (None, truth(prefix, clauses))
        assert truth(run.rewritten.prefix, run.rewritten.clauses) == truth(prefix, clauses)
        undecided += answer is None
    assert 50 < undecided < 350


@settings(max_examples=60)
@given(st.integers(0, 2**32))
def test_tracing_does_not_change_preprocessing(proof, seed):
    draw = random.Random(seed)
    formula, options = Formula(*random_formula(draw, 40)), any_mix(draw)
    answer, traced, _ = certify(formula, options, proof)
    silent = Run(formula, options)
    assert (silent.solve(), silent.witness) == (answer, traced.witness)
    assert silent.statistics == {**traced.statistics, "proof_steps": 0}
