"""The circuit of a formula and the abstraction engine, against brute force and the checker."""

import random
from collections import Counter
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from qcheck import check
from qformats.formula import Formula
from qsolve.base.errors import Interrupted
from qsolve.circuit.circuit import Circuit
from qsolve.engines.abstraction import OPTIONS, habits
from qsolve.preprocessing.gentle import GENTLE
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from tests.brute_force import truth
from tests.random_formulas import random_formula, with_conditional_copies
from tests.solver.judge import SWITCH, certify, judge
from tests.solver.test_cegar import harder_variant
from tests.solver.test_search_properties import small_formulas
from tests.strategy import stress

ALONE = Options(engines="abstraction")
BARE = ALONE._replace(**dict.fromkeys(GENTLE, False))
TECHNIQUES = [option.name for option in OPTIONS if option.name != "abstraction"]


def some_formula(draw, most_variables=14):
    while True:
        formula = draw.choice([random_formula, with_conditional_copies])(draw, most_variables)
        if Formula(*formula).universal_count:
            return formula


def blocks_of(prefix, clauses):
    return Circuit(Formula(prefix, clauses), lambda: None).block_sizes()


def equality(count, guarded):
    """Each existential must equal its universal; if guarded, only unless the first two hold."""
    xs, ys, gates = (range(start * count + 1, (start + 1) * count + 1) for start in range(3))
    every, guard = 3 * count + 1, 3 * count + 2
    clauses = [[every, *(-g for g in gates)], *([-every, g] for g in gates)]
    for x, y, g in zip(xs, ys, gates, strict=True):
        clauses += [[-g, -x, y], [-g, x, -y], [g, x, y], [g, -x, -y]]
    clauses += [[guard, -1, -2], [-guard, 1], [-guard, 2], [every, guard] if guarded else [every]]
    return [("a", list(xs)), ("e", [*ys, *gates, every, guard])], clauses


@pytest.mark.parametrize(
    "clauses",
    [
        [[-4, 1], [-4, 2], [-4, 3], [4, -1, -2, -3]],
        [[-4, 1, 2], [-4, -1, -2], [4, -1, 2], [4, 1, -2]],
        [[-4, -1, 2], [-4, 1, 3], [4, -1, -2], [4, 1, -3]],
        [[-4, 1, 2], [-4, 1, 3], [-4, 2, 3], [4, -1, -2], [4, -1, -3], [4, -2, -3]],
        [[-4, 1], [-4, 2, 3]],
    ],
    ids=["and", "xor", "if", "majority", "one-sided"],
)
def test_a_gate_of_any_kind_leaves_the_last_block(clauses):
    assert blocks_of([("a", [1, 2, 3]), ("e", [4])], [*clauses, [4, 1, 2, 3]]) == [0, 3]


def test_a_variable_is_not_defined_by_an_inner_one():
    assert blocks_of([("e", [1]), ("a", [2])], [[1, -2], [-1, 2]]) == [1, 1]


def test_blocks_join_where_all_between_them_is_defined():
    prefix = [("a", [1]), ("e", [2]), ("a", [3]), ("e", [4])]
    assert blocks_of(prefix, [[1, -2], [-1, 2], [-4, 2], [-4, 3], [4, -2, -3]]) == [0, 2]


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("start", [ALONE, BARE], ids=["simplified", "bare"])
@pytest.mark.parametrize("values", list(product(SWITCH, repeat=len(TECHNIQUES))), ids=str)
def test_every_mix_proves_and_refutes(start, values, proof, monkeypatch):
    monkeypatch.setattr(Spool, "chunk_bytes", 128)
    monkeypatch.setattr(habits, "WINDOW", 2)
    chosen = dict(zip(TECHNIQUES, values, strict=True))
    seen = Counter()
    for seed in range(250):
        options = start._replace(seed=seed % 3, **chosen)
        formula = some_formula(random.Random(seed))
        answer, run, verdict = judge(*formula, options, proof, binary=seed % 5 == 0)
        assert verdict.counts["negation"] == answer
        seen[answer] += run.statistics["abstraction"] > 0
        seen.update(name for name in TECHNIQUES if run.statistics[name])
    assert min(seen[True], seen[False]) >= 10, seen
    assert {name: seen[name] > 0 for name in TECHNIQUES} == chosen


@pytest.mark.slow
@pytest.mark.bounds
def test_instances_and_ties_enter_the_proofs_of_both_answers(proof):
    seen = Counter()
    for seed in range(1500):
        answer, _, verdict = judge(*some_formula(random.Random(seed)), BARE, proof)
        seen["instance", answer] += verdict.counts["extended-reduction"] > 0
        seen["split", answer] += "\nj " in proof.read_text()
    assert len(seen) == 4 and min(seen.values()) >= 2, seen


@pytest.mark.slow
@settings(max_examples=200)
@given(small_formulas())
def test_any_small_formula(proof, formula):
    assume(Formula(*formula).universal_count)
    judge(*formula, BARE, proof)


@settings(max_examples=40)
@given(st.integers(0, 2**32))
def test_tracing_changes_nothing(proof, seed):
    formula = Formula(*some_formula(random.Random(seed), 40))
    answer, traced, _ = certify(formula, ALONE, proof)
    silent = Run(formula, ALONE)
    assert (silent.solve(), silent.witness) == (answer, traced.witness)
    assert silent.statistics == {**traced.statistics, "proof_steps": 0}


@pytest.mark.bounds
def test_strategies(proof):
    used = Counter()
    for seed in range(150):
        used += stress.judge(*some_formula(random.Random(seed)), ALONE, proof)
    assert used[True, "negation"] and used[False, "reduction"]


@pytest.mark.bounds
def test_no_proof_of_truth_carries_over_to_a_false_variant(proof):
    refused = 0
    for seed in range(200):
        draw = random.Random(seed)
        prefix, clauses = some_formula(draw, 11)
        if not certify(Formula(prefix, clauses), BARE, proof)[0] or not all(clauses or [[]]):
            continue
        lines = proof.read_text().splitlines(keepends=True)
        proof.write_text("".join(line for line in lines if line[0] not in "ae"))
        for _ in range(10):
            variant = harder_variant(prefix, clauses, draw)
            if not truth(*variant):
                assert not check(Formula(*variant), proof).verified, variant
                refused += 1
    assert refused > 50


@pytest.mark.bounds
@pytest.mark.parametrize(
    ("technique", "fewest", "most"), [("ties", 0, 1), ("learned_ties", 50, 200), ("", 768, 1024)]
)
def test_a_tie_spares_a_lemma_for_each_move(technique, fewest, most, proof):
    options = ALONE._replace(**{name: name == technique for name in TECHNIQUES})
    answer, run, _ = certify(Formula(*equality(10, guarded=True)), options, proof)
    assert answer and fewest <= run.statistics["abstraction"] <= most


@pytest.mark.slow
def test_a_wide_and_a_deep_circuit(proof):
    assert certify(Formula(*equality(20_000, guarded=False)), BARE, proof, binary=True)[0]
    depth = 50_000
    chain = [[-2, 1], [2, -1]]
    for gate in range(3, depth):
        chain += [[-gate, gate - 1], [-gate, depth], [gate, 1 - gate, -depth]]
    prefix = [("a", [1, depth]), ("e", list(range(2, depth)))]
    assert not certify(Formula(prefix, [*chain, [1 - depth]]), BARE, proof, binary=True)[0]


def test_it_stops_at_the_conflict_limit():
    options = ALONE._replace(ties=False, learned_ties=False)
    run = Run(Formula(*equality(14, guarded=True)), options, conflict_limit=500)
    with pytest.raises(Interrupted, match="conflict limit"):
        run.solve()
    assert run.statistics["abstraction"] + run.statistics["sat_conflicts"] == 500
