"""The verified checker accepts what qsolve writes, with every rule that it has."""

import random
from collections import Counter

import pytest

import qsolve
from benchmarks.families import qrat_plus
from qcheck.rules.verdict import RULES
from qcheck.tools.elaboration import elaborate, elaborate_joined
from qformats.formula import Formula
from qformats.trace_reader import read_trace
from qsolve.runs.options import Options
from tests.random_formulas import random_dqbf, random_formula, two_views, with_one_universal_block
from tests.solver.judge import SEARCH_MIXES, any_mix, only
from tests.verified.second_verdict import second_verdict


def draw_case(draw):
    """A formula, and options that suit it."""
    return draw.choice(
        [
            lambda: (random_formula(draw), draw.choice(SEARCH_MIXES)),
            lambda: (random_formula(draw), any_mix(draw)),
            lambda: (random_formula(draw), only("expansion")),
            lambda: (random_formula(draw), Options(parts=4)),
            lambda: (
                random_formula(draw),
                Options(engines=draw.choice(["game", "abstraction", "bdd"])),
            ),
            lambda: (with_one_universal_block(draw), Options(engines="cegar")),
            lambda: (random_dqbf(draw), any_mix(draw)),
            lambda: (two_views(draw), Options(engines=draw.choice(["instantiation", "bdd"]))),
            lambda: (qrat_plus(draw.randint(1, 3)), only("qrat_plus")),
        ]
    )()


@pytest.mark.slow
def test_seeded_random_proofs_are_accepted(tmp_path):
    used = Counter()
    for seed in range(2500):
        parts, options = draw_case(random.Random(seed))
        formula, path = Formula(*parts), tmp_path / str(seed)
        answer = qsolve.solve(formula, options, trace=path).answer
        if answer is None:
            continue
        verdict = qsolve.check(formula, path)

        def write(file, formula=formula, path=path, is_joined=verdict.format == "joined"):
            if is_joined:
                return elaborate_joined(formula, path, file)
            return elaborate(formula, read_trace(path), file)

        report = second_verdict(formula, write)[0]
        assert report == f"s VERIFIED\nc the formula is {str(answer).lower()}\n", seed
        used.update(rule for rule, count in verdict.counts.items() if count)
    assert set(RULES) - set(used) == {"halves"}  # which the frozen proofs have
