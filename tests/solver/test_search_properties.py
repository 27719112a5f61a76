"""Every mix of search options against brute force, with every proof checked."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qformats.formula import Formula
from qsolve.runs.run import Run
from tests.random_formulas import random_formula
from tests.solver.judge import SEARCH_MIXES, certify, judge, vary


@st.composite
def small_formulas(draw):
    """Formulas that hypothesis builds itself, and can shrink."""
    kinds = draw(st.lists(st.sampled_from("eea"), min_size=1, max_size=7))
    literals = st.integers(-len(kinds), len(kinds) + 1).filter(bool)
    clauses = draw(st.lists(st.lists(literals, min_size=1, max_size=5), max_size=16))
    return [(kind, [variable]) for variable, kind in enumerate(kinds, 1)], clauses


@pytest.mark.slow
@settings(max_examples=600)
@given(small_formulas(), st.sampled_from(SEARCH_MIXES), st.booleans())
def test_any_small_formula_is_decided_and_certified(proof, formula, options, binary):
    judge(*formula, options, proof, binary=binary)


def name_of(options):
    switches = ("qu", "long_distance", "pure_literals", "plain_qrp")
    return "-".join([options.qbce, options.learning, *(s for s in switches if getattr(options, s))])


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("options", SEARCH_MIXES, ids=name_of)
def test_each_mix_agrees_with_brute_force_and_uses_just_its_techniques(proof, options):
    counters, rules, answers = Counter(), Counter(), set()
    for seed in range(250):
        draw = random.Random(seed)
        answer, run, verdict = judge(*random_formula(draw), vary(options, draw), proof)
        counters.update(run.statistics)
        rules.update(verdict.counts)
        answers.add(answer)

    assert answers == {True, False}
    avoids_merges = not options.long_distance
    expected = {
        "blocked_clauses": options.qbce != "off",
        "generalized_cubes": options.qbce != "off",
        "pure_literals": options.pure_literals,
        "qu_resolutions": options.qu,
        "failed_literals": options.qu,
        "long_distance_resolutions": options.long_distance,
        "pseudo_units": avoids_merges and options.learning == "qpup",
        "detours": avoids_merges and options.learning == "traditional",
        "minimized_literals": True,
        "learned_clauses": True,
        "learned_cubes": True,
    }
    assert {name: counters[name] > 0 for name in expected} == expected
    assert (rules["qu-resolution"] > 0) == options.qu
    assert (rules["long-distance"] > 0) == options.long_distance
    assert (rules["generalized-cube"] > 0) == (options.qbce != "off")


@settings(max_examples=100)
@given(st.integers(0, 2**32), st.sampled_from(SEARCH_MIXES))
def test_tracing_does_not_change_the_search(proof, seed, options):
    formula = Formula(*random_formula(random.Random(seed), 60))
    answer, traced, _ = certify(formula, options, proof)
    silent = Run(formula, options)
    assert silent.solve() == answer
    assert silent.witness == traced.witness
    assert silent.statistics == {**traced.statistics, "proof_steps": 0}
