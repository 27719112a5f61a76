"""The `z` step does what the manual says, and never lets a false formula pass for true."""

import random
from collections import Counter

import pytest

from qcheck.rules.proof import Proof
from qcheck.rules.rewriting import rewrite
from qcheck.rules.verdict import Rejection
from qformats.formula import Formula
from qformats.trace_reader import parse_trace
from tests.brute_force import truth
from tests.checker import negation_cases
from tests.checker.chance import edit
from tests.checker.negator import NEGATION_CONDITIONS, Negator, proof_by_negation, random_circuit
from tests.checker.rule_cases import files_of
from tests.checker.traces import Step, Trace

pytestmark = pytest.mark.bounds

FILES = files_of(negation_cases.COPY, f"z 5 3 | {negation_cases.STEPS}")


def as_sets(prefix, clauses):
    return [(kind, set(block)) for kind, block in prefix], [set(clause) for clause in clauses]


def test_the_checker_and_the_naive_rule_agree():
    seen = Counter()
    for rng in map(random.Random, range(2000)):
        formula, gates = random_circuit(rng)
        negator = Negator(*formula)
        trace = Trace([], [], True, [("z", [1, *gates], [])])
        proof = Proof(Formula(*formula), parse_trace(trace.text()), ())
        if negator.try_negating(1, gates):
            outcome = rewrite(proof, proof.trace.answer)
            assert as_sets(outcome.prefix, outcome.clauses) == as_sets(*negator.outcome())
            seen[truth(*formula), truth(*negator.outcome())] += 1
        else:
            with pytest.raises(Rejection, match="rule negation"):
                rewrite(proof, proof.trace.answer)
            seen["refused"] += 1
    assert seen.keys() == {"refused", (True, False), (False, True), (True, True)}


@pytest.mark.slow
def test_honest_proofs_are_verified(judge):
    used = Counter()
    for rng in map(random.Random, range(250)):
        formula, trace = proof_by_negation(rng)
        if trace:
            assert truth(*formula)
            assert judge(formula, trace.binary()).answer is True
            verdict = judge(formula, trace.text())
            assert verdict.answer is True
            used.update(verdict.counts)
    assert used["negation"] > 50
    assert all(used[rule] for rule in ("qrat", "extended-reduction", "universal-elimination"))


@pytest.mark.parametrize("condition", NEGATION_CONDITIONS)
def test_no_condition_is_spare_and_each_is_enforced(judge, condition):
    rng = random.Random(condition)
    forgeries = 0
    for _ in range(20_000):
        formula, gates = random_circuit(rng)
        negator = Negator(*formula, dropped=condition)
        if negator.try_negating(1, gates) and not truth(*formula) and not truth(*negator.outcome()):
            assert not judge(formula, negator.refutation(rng).text())
            forgeries += 1
            if forgeries == 5:
                break
    assert forgeries == 5


@pytest.mark.slow
def test_no_proof_passes_for_a_false_neighbour_of_its_formula(judge):
    lies = 0
    for rng in map(random.Random, range(120)):
        (prefix, clauses), trace = proof_by_negation(rng)
        for _ in range(20 if trace else 0):
            blocks, changed = list(prefix), [list(clause) for clause in clauses]
            if rng.random() < 0.5:
                rng.shuffle(blocks)
            else:
                edit(rng, rng.choice(changed), rng.choice([1, -1, 2, -2]))
            if not truth(blocks, changed):
                assert not judge((blocks, changed), trace.text())
                lies += 1
    assert lies > 50


@pytest.mark.slow
@pytest.mark.parametrize("sign", [1, -1])
def test_a_wide_gate(judge, sign):
    inputs = range(2, 200_002)
    clauses = [[-sign, 2], [sign, *(-x for x in inputs)], *([-sign, x] for x in inputs)]
    steps = [Step(1, [sign]), Step(2, [-2]), Step(3, [-sign, 2]), Step(4, [], [1, 3, 2])]
    trace = Trace([], steps, True, [("z", [1, 1], [])])
    assert judge(([("a", inputs), ("e", [1])], clauses), trace.binary()).answer is True


def test_a_negation_shows_no_rewriting(judge):
    formula = ([("a", [1])], [[1]])
    negated = Formula([("e", [1])], [[-1]])
    verdict = judge(formula, b"p qrp 1 1 z 1 0 0 r UNKNOWN", rewritten=negated)
    assert verdict.rejection.rule == "negation"

    formula = ([("e", [1])], [[1]])
    proof = b"p qrp 1 1 z 1 0 0 1 -1 0 0 2 0 1 0 r SAT"
    assert (
        judge(formula, proof, rewritten=Formula([("a", [1])], [[-1]])).rejection.rule == "negation"
    )
    assert judge(formula, proof, rewritten=Formula([], [])).same_truth_value


def test_both_directions_reach_past_a_negation(judge):
    files = files_of(negation_cases.COPY, f"z 5 3 | f 3 | {negation_cases.STEPS}")
    assert judge(*files).answer is True
    assert judge(*files, both_directions=True).rejection.rule == "at"


def test_the_command_counts_trims_and_draws(command, judge, tmp_path):
    status, out, _ = command(*FILES, "--stats", "--trim", "trimmed", "--dot", "drawn")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 0 and {"c the formula is true", "c negation 1"} <= set(lines)
    assert judge(FILES[0], (tmp_path / "trimmed").read_bytes()).answer is True
    assert "4 -> 6" in (tmp_path / "drawn").read_text()
