"""Honest rewrites pass, and none that passes changes the truth value."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qformats.formula import Formula
from tests.brute_force import truth
from tests.checker.chance import edit, generators, interesting_formula
from tests.checker.rewriter import REWRITE_CONDITIONS, Rewriter
from tests.checker.traces import Trace, qrat


def rewritten(rng, formula, steps=20, **options):
    rewriter = Rewriter(*formula, **options)
    for _ in range(steps):
        rewriter.try_a_step(rng)
    return rewriter


@settings(max_examples=400)
@given(generators, st.booleans())
def test_honest_rewrites_are_verified(judge, rng, plus):
    formula = interesting_formula(rng)
    rewriter = rewritten(rng, formula, plus=plus)
    assert truth(*formula) == truth(*rewriter.formula())
    options = {"rewritten": Formula(*rewriter.formula()), "calculus": "qrat+" if plus else "qrat"}
    trace = Trace(formula[0], [], None, rewriter.rewrites)
    for data in (trace.text(), trace.binary()):
        assert judge(formula, data, **options).verified
    if not plus:
        assert judge(formula, qrat(rewriter.records), format="qrat", **options).verified


@pytest.mark.slow
@pytest.mark.parametrize("condition", REWRITE_CONDITIONS)
def test_no_condition_is_spare_and_each_is_enforced(judge, condition):
    rng = random.Random(condition)
    forgeries = 0
    for _ in range(20_000):
        formula = interesting_formula(rng)
        rewriter = rewritten(rng, formula, dropped=condition)
        if truth(*formula) != truth(*rewriter.formula()):
            outcome = Formula(*rewriter.formula())
            assert not judge(
                formula, Trace([], [], None, rewriter.rewrites).text(), rewritten=outcome
            )
            assert not judge(formula, qrat(rewriter.records), rewritten=outcome)
            forgeries += 1
            if forgeries == 2:
                break
    assert forgeries == 2


def outcome_of(clauses, rewrites):
    """The clauses after the rewrites, asking for no reasons."""
    present = dict(enumerate(map(set, clauses), 1))
    count = len(clauses)
    for letter, numbers, _ in rewrites:
        if letter == "l":
            count += 1
            present[count] = set(numbers)
        elif letter == "f" and numbers:
            present.pop(numbers[0], None)
        elif numbers:
            present.get(numbers[0], set()).discard(numbers[-1])
    return [list(clause) for clause in present.values()]


@pytest.mark.slow
@pytest.mark.bounds
def test_a_mutant_that_is_verified_keeps_the_truth_value(judge):
    lies = 0
    for rng in map(random.Random, range(300)):
        prefix, clauses = formula = interesting_formula(rng)
        honest = rewritten(rng, formula).rewrites
        for _ in range(20 if honest else 0):
            rewrites = [[letter, list(numbers), list(hints)] for letter, numbers, hints in honest]
            blocks, step = list(prefix), rng.choice(rewrites)
            target = rng.choice(["letter", "numbers", "hints", "steps", "prefix"])
            if target == "letter":
                step[0] = rng.choice("lfsux")
            elif target == "steps":
                edit(rng, rewrites, step)
            elif target == "prefix":
                rng.shuffle(blocks)
            else:
                edit(rng, step[1 + (target == "hints")], rng.randint(1, 6) * rng.choice([1, -1]))
            outcome = outcome_of(clauses, rewrites)
            trace = Trace([], [], None, rewrites).text()
            verdict = judge((blocks, clauses), trace, rewritten=Formula(blocks, outcome))
            if truth(blocks, clauses) != truth(blocks, outcome):
                assert not verdict
                lies += 1
    assert lies > 100
