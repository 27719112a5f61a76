"""Counterexample-guided expansion against brute force and the checker, and forgeries of it."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsolve
from benchmarks.families import quparity
from qcheck import check
from qformats.formula import Formula
from qsolve.base.options import LARGEST_NUMBER
from qsolve.engines.cegar import SWITCHES as RESPONSES
from qsolve.engines.cegar import thrift
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from tests.brute_force import truth
from tests.random_formulas import with_one_universal_block
from tests.solver.conftest import pigeons
from tests.solver.judge import any_mix, certify, judge, only
from tests.solver.test_search_properties import small_formulas
from tests.strategy import stress

each_kind = pytest.mark.parametrize("kind", RESPONSES)


@pytest.mark.slow
@pytest.mark.bounds
@each_kind
def test_each_kind_of_response_proves_and_refutes(kind, proof, monkeypatch):
    monkeypatch.setattr(Spool, "chunk_bytes", 128)
    seen = Counter()
    for seed in range(500):
        formula = with_one_universal_block(random.Random(seed))
        answer, run, verdict = judge(*formula, only(kind), proof, binary=seed % 5 == 0)
        assert not any(run.statistics.get(other) for other in RESPONSES if other != kind)
        seen["several responses"] += verdict.counts["response"] > 1 < verdict.counts["gate"]
        seen["a later opening"] += answer and run.statistics.get("instances", 0) > 0
        seen["several instances"] += verdict.counts["extended-reduction"] > 0
        seen["a universal opening"] += bool(not answer and run.witness) and kind in run.statistics
    assert min(seen.values()) >= 3, seen


@pytest.mark.slow
@each_kind
@settings(max_examples=150)
@given(small_formulas())
def test_any_small_formula(kind, proof, formula):
    judge(*formula, only(kind), proof)


@pytest.mark.slow
@pytest.mark.bounds
def test_after_any_preprocessing(proof):
    seen = Counter()
    for seed in range(600):
        draw = random.Random(seed)
        options = any_mix(draw)._replace(fixed_responses=True, expansion=seed % 4 == 0)
        answer, run, verdict = judge(*with_one_universal_block(draw), options, proof)
        seen[answer] += bool(verdict.counts["response"] or run.statistics.get("instances"))
    assert min(seen[True], seen[False]) >= 20, seen


@each_kind
@settings(max_examples=30)
@given(st.integers(0, 2**32))
def test_tracing_changes_nothing(kind, proof, seed):
    formula = Formula(*with_one_universal_block(random.Random(seed), 40))
    answer, traced, _ = certify(formula, only(kind), proof)
    silent = Run(formula, only(kind))
    assert (silent.solve(), silent.witness) == (answer, traced.witness)
    assert silent.statistics == {**traced.statistics, "proof_steps": 0}


@pytest.mark.slow
@pytest.mark.bounds
@each_kind
def test_strategies(kind, proof):
    used = Counter()
    for seed in range(200):
        used += stress.judge(*with_one_universal_block(random.Random(seed)), only(kind), proof)
    assert used[True, "response"] and used[True, "gate"] and used[False, "fresh-variable"]


def harder_variant(prefix, clauses, draw):
    """A literal flipped or dropped, or an innermost variable moved before the universals."""
    prefix, clauses = [(kind, list(block)) for kind, block in prefix], list(clauses)
    place = draw.randrange(len(clauses))
    first, *rest = draw.sample(clauses[place], len(clauses[place]))
    if draw.random() < 0.3 and prefix[-1][0] == "e":
        prefix.insert(0, ("e", [prefix[-1][1].pop(draw.randrange(len(prefix[-1][1])))]))
    else:
        clauses[place] = draw.choice([rest, [-first, *rest]])
    return [block for block in prefix if block[1]], clauses


@pytest.mark.slow
@pytest.mark.bounds
@each_kind
def test_no_proof_by_responses_carries_over_to_a_false_variant(kind, proof):
    refused = Counter()
    for seed in range(300):
        draw = random.Random(seed)
        prefix, clauses = with_one_universal_block(draw, 10)
        _, _, verdict = certify(Formula(prefix, clauses), only(kind), proof)
        if not verdict.counts["response"] or not clauses:
            continue
        lines = proof.read_text().splitlines(keepends=True)
        proof.write_text("".join(line for line in lines if line[0] not in "ae"))
        for _ in range(12):
            variant = harder_variant(prefix, clauses, draw)
            if not truth(*variant):
                verdict = check(Formula(*variant), proof)
                assert not verdict.verified, variant
                refused[verdict.rejection.rule] += 1
    assert min(refused["response"], refused["initial-cube"]) >= 10, refused


def adder_with_shuffled_names(width, draw):
    """For all x and y there is their sum, with AND and XOR gates in no order."""
    names = iter(draw.sample(range(1, 7 * width + 2), 7 * width + 1))
    universals, clauses, carry = [next(names) for _ in range(2 * width)], [], next(names)
    clauses.append([-carry])

    def gate(a, b, is_xor):
        out = next(names)
        if is_xor:
            clauses.extend([[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]])
        else:
            clauses.extend([[-out, a], [-out, b], [out, -a, -b]])
        return out

    for x, y in zip(universals[:width], universals[width:], strict=True):
        half = gate(x, y, True)
        gate(half, carry, True)
        carry = -gate(-gate(x, y, False), -gate(half, carry, False), False)
    inner = {abs(x) for clause in clauses for x in clause} - set(universals)
    return Formula([("a", universals), ("e", sorted(inner))], clauses)


def test_one_yielding_response_covers_a_circuit_whatever_its_numbering(proof):
    formula = adder_with_shuffled_names(30, random.Random(0))
    answer, run, _ = certify(formula, only("yielding_responses"), proof)
    assert (answer, run.statistics["yielding_responses"]) == (True, 1)


@each_kind
def test_names_near_the_limit_leave_room_for_copies_and_gates(kind, proof):
    top = LARGEST_NUMBER
    either = [[1, 2, -top], [-1, top], [-2, top]]
    for clauses, rule in [(either, "gate"), ([*either, [top]], "fresh-variable")]:
        _, _, verdict = judge([("a", [1, 2]), ("e", [top])], clauses, only(kind), proof)
        assert verdict.counts[rule]


@pytest.mark.parametrize("limit", [0, 1, 300])
def test_the_conflict_limit_is_exact(limit):
    result = qsolve.solve(Formula(*pigeons(12)), only("fixed_responses"), conflict_limit=limit)
    counted = ("conflicts", "solutions", "sat_conflicts", "fixed_responses", "instances")
    assert result.reason == "conflict limit reached"
    assert sum(result.statistics[name] for name in counted) == limit


def test_parity_falls_to_instances(proof):
    options = Options(expansion=False, qu=False, long_distance=False, abstraction=False, bdd=False)
    answer, run, verdict = certify(
        Formula(*quparity(12)), options._replace(early_search=False), proof
    )
    assert answer is False and run.statistics["instances"] and verdict.counts["extended-reduction"]


@pytest.mark.bounds
def test_thrifty_responses_are_right_and_fewer(proof, monkeypatch):
    monkeypatch.setattr(thrift, "FIRST_TRIAL", 0)
    seen = Counter()
    for seed in range(120):
        draw = random.Random(seed)
        opening, universals, inner = range(1, 3), range(3, 9), range(9, 17)
        prefix = [("e", list(opening)), ("a", list(universals)), ("e", list(inner))]
        clauses = [
            [draw.choice((x, -x)) for x in (draw.choice(universals), *draw.sample(inner, 3))]
            + [draw.choice((1, -1, 2, -2))] * (draw.random() < 0.2)
            for _ in range(draw.randint(30, 70))
        ]
        for is_thrifty in (False, True):
            options = only("fixed_responses")._replace(thrifty_responses=is_thrifty)
            answer, run, _ = judge(prefix, clauses, options, proof)
            assert is_thrifty or not run.statistics["thrifty_responses"]
            seen[is_thrifty] += run.statistics["fixed_responses"]
        seen["thrifty", answer] += run.statistics["thrifty_responses"] > 0
    assert seen[True] < 0.8 * seen[False] and min(seen.values()) >= 3, seen
