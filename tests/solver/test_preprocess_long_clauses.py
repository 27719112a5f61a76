"""Clauses of hundreds of literals take paths of their own through preprocessing."""

import random
from collections import Counter

import pytest

from qcheck import check
from qformats.formula import Formula
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from tests.brute_force import truth
from tests.random_formulas import random_formula
from tests.solver.judge import any_mix, certify


def padded(draw):
    """A random formula, and one of the same value in which some clauses have many more literals.

    Each of those is denied by a unit, is a pure universal, or equals a literal of its clause.
    """
    prefix, clauses = random_formula(draw, 10)
    blocks = [(kind, list(block)) for kind, block in prefix] + [("a", []), ("e", [])]
    longer, extra = [list(clause) for clause in clauses], []
    fresh = iter(range(100, 10**6))
    for clause in draw.sample(longer, min(len(longer), 3)):
        own, weights = list(clause), [draw.choice((1, 30)) for _ in range(3)]
        length = draw.choice((draw.randint(90, 300),) * 4 + (1100,))
        for way in draw.choices(("denied", "pure", "equal"), weights, k=length):
            new = next(fresh)
            clause.insert(draw.randint(0, len(clause)), new)
            if way == "equal" and own:
                blocks[-1][1].append(new)
                twin = draw.choice(own)
                extra += [[new, -twin], [-new, twin]]
                continue
            kind = "a" if way == "pure" else "e"
            draw.choice([block for block in blocks if block[0] == kind])[1].append(new)
            extra += [[-new]] * (kind == "e")
    return truth(prefix, clauses), Formula(blocks, longer + extra)


@pytest.mark.slow
@pytest.mark.bounds
def test_padding_changes_neither_the_answer_nor_the_opening_move(proof):
    for seed in range(150):
        draw = random.Random(seed)
        expected, formula = padded(draw)
        options = any_mix(draw) if seed % 2 else Options(early_search=False)
        answer, run, _ = certify(formula, options._replace(expansion=False), proof)
        assert answer == expected
        assert bool(run.witness) == ((formula.outermost[0] == "e") == answer)
        assert Run(formula.under(run.witness)).solve() == expected


@pytest.mark.slow
@pytest.mark.bounds
def test_the_rewritten_formula_verifies(proof):
    counters = Counter()
    for seed in range(150):
        draw = random.Random(seed)
        expected, formula = padded(draw)
        run = Run(formula, any_mix(draw)._replace(expansion=False, keep_outermost=seed % 2 == 0))
        with proof.open("wb") as trace:
            assert run.preprocess(trace) in (None, expected)
        verdict = check(formula, proof, rewritten=run.rewritten)
        assert verdict.verified, str(verdict)
        counters.update(run.statistics)
    assert all(counters[name] > 1000 for name in ("units", "pure_elimination", "equivalences"))
