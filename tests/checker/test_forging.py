"""Honest proofs pass, and nothing that passes states a false answer."""

import copy
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qformats.qdimacs import parse_qdimacs
from tests.brute_force import truth
from tests.checker.chance import edit, generators, interesting_formula
from tests.checker.cube_search import false_formulas, false_proof
from tests.checker.prover import (
    CUBE_CONDITIONS,
    DERIVATION_CONDITIONS,
    Prover,
    chained,
    random_formula,
)
from tests.checker.rule_cases import COPY, GUESS, OTHER_PHASE, UNITS, files_of
from tests.checker.traces import Step, Trace

rule_sets = st.sets(st.sampled_from(["qu", "ld", "gmg"]))

# For each condition, a formula whose opposite is proved once that condition is dropped.
WITNESSES = {
    "assumed-once": UNITS,
    "blocker-in-clause": "e 1 2 | 1 | -1",
    "blocker-existential": "a 1 | 1",
    "blocker-unassumed": UNITS,
    "blocker-inner": GUESS,
    "blocker-strictly-inner": "e 2 3 4 | a 1 | -3 1 | -1 -2 -4 | -4 -1 2 | 4 -1 3",
    "k-looks-ahead": "e 2 4 | a 1 | e 3 | -3 1 | 2 -1 | 3 -2",
    "partners": UNITS,
    "clash-on-another-variable": UNITS,
    "clash-not-inner": GUESS,
    "cover": UNITS,
    "cube-keeps-universals": "a 1 | 1",
    "cube-keeps-outer-existentials": GUESS,
    "input-in-formula": "e 1 | 1",
    "input-no-tautology": "a 1 | 1 -1",
    "reduce-only-universals": "e 1 | 1",
    "reduce-only-inner": COPY,
    "one-pivot": "e 1 2 | 1 2 | -1 -2",
    "merge-inner-to-pivot": COPY,
    "merge-of-merged-inner-to-pivot": OTHER_PHASE,
    "no-merge-at-universal-pivot": "a 1 3 | e 2 | -1 -3 2 | 1 -2 -3 | 1 2 3 | -1 -2 3",
    "pivot-not-merged": OTHER_PHASE,
}


def witness(condition):
    formula = parse_qdimacs(files_of(WITNESSES[condition], "r")[0])
    return formula.prefix, formula.clauses


@pytest.mark.slow
@settings(max_examples=400)
@given(generators, rule_sets)
def test_honest_proofs_are_verified(judge, rng, rules):
    formula = interesting_formula(rng)
    answer = truth(*formula)
    trace = Prover(*formula, rules).prove(answer, rng)
    for format in ["qrp", "bqrp"] if answer and "gmg" in rules else ["qrp", "bqrp", "qute"]:
        verdict = judge(formula, trace.render(format), calculus=rules)
        assert (verdict.answer, verdict.format) == (answer, format), verdict


@settings(max_examples=300)
@given(generators, st.booleans())
def test_chains_that_reduce_fully_are_verified(judge, rng, answer):
    """Random walks by qsolve's recipe, mixing all rules. The walk's step must not be refused."""
    prefix, clauses = random_formula(rng, 5)
    prover = Prover(prefix, [] if answer else clauses)
    steps = [Step(n, c) for n, c in enumerate(clauses, 1) if not any(-x in c for x in c)]
    for _ in range(12 if steps else 0):
        first = rng.choice(steps)
        running, cited = prover.reduced(frozenset(first.literals), answer), [first.id]
        for step in rng.choices(steps, k=8):
            premise = prover.reduced(frozenset(step.literals), answer)
            for resolvent in list(prover.resolvents(running, premise, answer))[:1]:
                running = prover.reduced(resolvent, answer)
                cited.append(step.id)
        steps.append(Step(steps[-1].id + 1, list(running), cited))
    # A last step that cites them all makes them needed; only that one may be at fault.
    last = Step(99, [], [step.id for step in steps])
    verdict = judge(
        (prefix, [] if answer else clauses), Trace(prefix, [*steps, last], answer).text()
    )
    assert verdict.verified or verdict.rejection.step == 99, verdict


@pytest.mark.parametrize("condition", CUBE_CONDITIONS + DERIVATION_CONDITIONS)
def test_no_condition_is_spare_and_each_is_enforced(judge, condition):
    formula = witness(condition)
    lie = not truth(*formula)
    assert Prover(*formula).prove(lie) is None
    forged = Prover(*formula, dropped=condition).prove(lie)
    assert not judge(formula, forged.text())
    assert not judge(formula, chained(forged).binary())


@pytest.mark.slow
def test_no_admissible_cubes_prove_a_false_formula():
    for formula in false_formulas(300):
        assert false_proof(*formula) is None, formula


@pytest.mark.slow
@pytest.mark.bounds
def test_proofs_with_a_condition_dropped_never_pass_for_a_lie(judge):
    lies = 0
    for rng in map(random.Random, range(300)):
        condition = rng.choice(CUBE_CONDITIONS + DERIVATION_CONDITIONS)
        lie = condition in CUBE_CONDITIONS
        for _ in range(3 if lie else 30):
            formula = interesting_formula(rng)
            if truth(*formula) != lie and (
                forged := Prover(*formula, dropped=condition).prove(lie, rng)
            ):
                assert not judge(formula, forged.text())
                assert not judge(formula, chained(forged).text())
                lies += 1
    assert lies > 100


def mutate(rng, prefix, clauses, trace):
    variables = [variable for _, block in prefix for variable in block]
    literal = rng.choice(variables) * rng.choice([1, -1])
    step = rng.choice(trace.steps)
    target = rng.choice(["literals", "reason", "result", "clause", "matrix", "order", "quantifier"])
    if target == "literals":
        edit(rng, step.literals, literal)
    elif target == "reason" and step.items is not None:
        edit(rng, step.items, (rng.choice([0, rng.randint(1, len(clauses) + 1)]), literal))
    elif target == "reason":
        edit(rng, step.antecedents, rng.choice(trace.steps).id)
    elif target == "result":
        trace.answer = not trace.answer
    elif target == "clause" and clauses:
        clause = rng.choice(clauses)
        leaves = [leaf for leaf in trace.steps if set(leaf.literals) == set(clause)]
        edit(rng, clause, literal)
        for leaf in leaves:
            leaf.literals = list(clause)
    elif target == "matrix":
        edit(rng, clauses, [literal])
    elif target == "order":
        prefix.insert(rng.randrange(len(prefix)), prefix.pop(rng.randrange(len(prefix))))
    else:
        at = rng.randrange(len(prefix))
        prefix[at] = ("a" if prefix[at][0] == "e" else "e", prefix[at][1])


@pytest.mark.slow
@settings(max_examples=150)
@given(generators, rule_sets)
def test_a_mutant_that_is_verified_states_the_true_answer(judge, rng, rules):
    formula = interesting_formula(rng)
    honest = Prover(*formula, rules).prove(truth(*formula), rng)
    for _ in range(30):
        # The trace shares the formula's prefix, so that it is the rules that meet a changed one.
        (prefix, clauses), trace = copy.deepcopy((formula, rng.choice([honest, chained(honest)])))
        for _ in range(rng.randint(1, 3)):
            mutate(rng, prefix, clauses, trace)
        assert judge((prefix, clauses), trace.text()).answer in (None, truth(prefix, clauses))
