"""DQBF preprocessing and solving against a brute-force oracle and the checker."""

import random
from collections import Counter
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import qsolve
from qformats.formula import Formula
from qsolve.preprocessing import TECHNIQUES
from qsolve.preprocessing.dqbf.cheapest_chain import cheapest_chain, is_chain
from qsolve.runs.options import Options
from tests.brute_force import dqbf_truth
from tests.mixed_prefixes import mixed_prefix
from tests.random_formulas import random_dqbf
from tests.solver.conftest import run
from tests.solver.judge import any_mix, judge_dqbf, only

CROSSED = "p cnf 4 4\na 1 2 0\nd 3 1 0\nd 4 2 0\n1 -3 0\n-1 3 0\n2 -4 0\n-2 4 0\n"


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("technique", TECHNIQUES)
def test_each_technique_alone_fires_and_keeps_the_answer(technique, proof):
    counters = Counter()
    for seed in range(80):
        counters.update(
            judge_dqbf(*random_dqbf(random.Random(seed)), only(technique), proof)[1].statistics
        )
    assert counters["dependency_expansions"] > 0
    assert counters[technique] > 0 or technique in ("sat_finish", "qrat_plus")


@pytest.mark.slow
@pytest.mark.bounds
def test_mixes_of_techniques_solve_and_preprocess(proof):
    answers, outputs = Counter(), Counter()
    for seed in range(600):
        draw = random.Random(seed)
        prefix, clauses = random_dqbf(draw)
        options = [any_mix(draw), any_mix(draw), Options(), Options(preprocess=False)][seed % 4]
        answers[judge_dqbf(prefix, clauses, options, proof, binary=seed % 5 == 0)[0]] += 1

        formula = Formula(prefix, clauses)
        result = qsolve.preprocess(formula, options._replace(expansion=False), trace=proof)
        verdict = qsolve.check(formula, proof, rewritten=result.formula)
        assert verdict.verified, str(verdict)
        if result.formula.is_dqbf:
            assert dqbf_truth(result.formula.prefix, result.formula.clauses) == dqbf_truth(
                prefix, clauses
            )
        outputs[result.formula.is_dqbf, result.answer is None] += 1
    assert min(answers[True], answers[False]) > 100
    assert len(outputs) == 3 and min(outputs.values()) > 20


@pytest.mark.slow
@pytest.mark.bounds
def test_blocks_mixed_with_dependency_lines(proof):
    answers = Counter()
    for seed in range(400):
        draw = random.Random(seed)
        ((_, universals), *entries), clauses = random_dqbf(draw)
        unused = [20, 21]  # their retirement joins runs
        prefix = mixed_prefix(draw, universals + unused, [entry[0] for _, entry in entries])
        options = [any_mix(draw), Options(preprocess=False)][seed % 2]
        answer = judge_dqbf(prefix, clauses, options, proof)[0]
        answers[answer] += 1

        formula = Formula(prefix, clauses)
        result = qsolve.preprocess(formula, options._replace(expansion=False), trace=proof)
        assert qsolve.check(formula, proof, rewritten=result.formula).verified
        assert dqbf_truth(result.formula.prefix, result.formula.clauses) == answer
    assert min(answers[True], answers[False]) > 50


@given(st.dictionaries(st.integers(0, 31), st.integers(1, 3), max_size=6))
def test_the_chain_is_the_cheapest_of_all_orders(counts):
    def cost(kept):
        return sum(count << (mask & ~kept[mask]).bit_count() for mask, count in counts.items())

    def kept_by(order):
        beginnings = [sum(order[:length]) for length in range(6)]
        return {mask: max(part for part in beginnings if not part & ~mask) for mask in counts}

    kept = cheapest_chain(counts, lambda: None)
    assert is_chain(kept.values()) and all(not kept[mask] & ~mask for mask in counts)
    assert cost(kept) == min(cost(kept_by(order)) for order in permutations([1, 2, 4, 8, 16]))


def test_equal_variables_share_only_their_common_dependencies(proof):
    formula = Formula(
        [("a", [1, 2, 3]), ("d", [4, 1, 2]), ("d", [5, 2, 3])],
        [[4, -5], [-4, 5], [1, 2, 4], [-2, -3, -5]],
    )
    result = qsolve.preprocess(formula, only("equivalences"), trace=proof)
    assert qsolve.check(formula, proof, rewritten=result.formula).verified
    assert list(result.formula.dependencies.values()) == [[2]]


def test_too_many_dependencies_end_in_unknown_only_without_the_engines_for_them():
    left, right = list(range(1, 41)), list(range(41, 81))
    clauses = [
        [sign * u, sign * 81, 82 * side]
        for u in left + right
        for sign in (1, -1)
        for side in (1, -1)
    ]
    formula = Formula([("a", left + right), ("d", [81, *left]), ("d", [82, *right])], clauses)
    assert qsolve.solve(formula, Options(preprocess=False)).answer is False
    result = qsolve.solve(formula, Options(preprocess=False, instantiation=False, bdd=False))
    assert (result.answer, result.reason) == (None, "too many dependencies to expand")


def test_the_commands_read_and_write_dqdimacs(write):
    Path("in.dqdimacs").write_text(CROSSED)
    assert run("qsolve in.dqdimacs --trace out.qrp").stdout == "s cnf 1 4 4\n"
    assert run("qcheck in.dqdimacs out.qrp --expect true").returncode == 0
    assert "d 3 1 0" in run("qprep in.dqdimacs --no-preprocess").stdout
    assert "needs a QBF" in run("qsolve in.dqdimacs --enumerate 1").stderr

    write(([("a", [1]), ("e", [2]), ("a", [3]), ("e", [4])], [[1, 2, 3, 4], [-1, -2, -3, -4]]))
    run("qprep in.qdimacs --no-preprocess --dqdimacs -o out.dqdimacs --trace pre.qrp")
    assert "d 2 1 0" in Path("out.dqdimacs").read_text()
    assert run("qcheck in.qdimacs pre.qrp --rewritten out.dqdimacs").returncode == 0
    assert "\ne 2 0\na 3 0\n" in run("qprep out.dqdimacs --no-preprocess").stdout


def test_growth_past_the_memory_limit_ends_in_unknown(write):
    left, right = list(range(1, 22)), list(range(22, 43))
    clauses = [[u, 43, 44] for u in left + right] + [[-u, -43, -44] for u in left + right]
    write(([("a", left + right), ("d", [43, *left]), ("d", [44, *right])], clauses))
    flags = "--no-preprocess --no-instantiation --memory-limit 64"
    stopped = run(f"qsolve in.qdimacs {flags}", timeout=120)
    assert (stopped.returncode, stopped.stdout.splitlines()[0]) == (0, "c out of memory")
