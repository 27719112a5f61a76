"""DQBFs with very many universals take room in proportion to their files."""

import random
from pathlib import Path

import pytest

import qsolve
from qformats.formula import Formula
from qsolve.preprocessing.dqbf.universal_order import Chain, choose_chain, members
from qsolve.runs.options import Options
from tests.solver.conftest import run
from tests.solver.judge import certify, only


def copies(pairs):
    return [clause for u, y in pairs for clause in ([u, -y], [-u, y])]


def singles(n):
    pairs = [(u, n + u) for u in range(1, n + 1)]
    return [("a", range(1, n + 1)), *(("d", [y, u]) for u, y in pairs)], copies(pairs)


def one_block(n):
    prefix = [("a", range(1, n + 1)), ("d", [2 * n + 1, 1]), ("d", [2 * n + 2, 2])]
    clauses = copies((u, n + u) for u in range(1, n + 1)) + copies([(1, 2 * n + 1), (2, 2 * n + 2)])
    return [*prefix, ("e", range(n + 1, 2 * n + 1))], clauses


def alternating(n):
    prefix = [("ae"[place % 2], [place + 1]) for place in range(2 * n)]
    clauses = copies((u, u + 1) for u in range(1, 2 * n, 2)) + copies([(3, 2 * n + 1)])
    return [*prefix, ("d", [2 * n + 1, 3])], clauses


SHAPES = [singles, one_block, alternating]


def save(prefix, clauses):
    lines = [f"p cnf {max(max(clause) for clause in clauses)} {len(clauses)}"]
    lines += [" ".join(map(str, [kind, *names, 0])) for kind, names in prefix]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return Path("in").write_text("\n".join(lines) + "\n")


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_the_commands_stay_within_a_memory_limit_and_write_little(shape, write):
    size = save(*shape(20_000))
    limit = "--memory-limit 200"
    assert run(f"qsolve in --trace proof {limit}").returncode == 10
    assert Path("proof").stat().st_size < 5 * size
    assert run("qcheck in proof --expect true").returncode == 0
    assert run(f"qprep in --no-preprocess -o out --trace pre {limit}").returncode == 0
    assert Path("out").stat().st_size < 1.1 * size
    assert run("qcheck in pre --rewritten out").returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("technique", ["gate_lifting", "pseudo_dependencies", "gate_rewriting"])
def test_no_technique_names_every_dependency(shape, technique, proof):
    formula = Formula(*shape(4000))
    result = qsolve.preprocess(formula, only(technique)._replace(expansion=False), trace=proof)
    assert proof.stat().st_size < 2_000_000
    assert qsolve.check(formula, proof, rewritten=result.formula).verified


@pytest.mark.parametrize("true", [True, False])
def test_variables_with_few_clauses_are_split_without_a_twin(true, proof):
    prefix, clauses = singles(600)
    formula = Formula(prefix, clauses if true else [*clauses, [601, 602]])
    options = Options(preprocess=False, bdd=False, instantiation=False)
    answer, solved, _ = certify(formula, options, proof)
    assert answer == true and solved.statistics["dependency_expansions"] == 599
    assert proof.stat().st_size < 300_000


def test_costly_gates_are_lifted_if_their_copies_would_cost_more(proof):
    """Each gate is the conjunction of its own 30 universals."""
    inputs = {10_000 + gate: range(30 * gate + 1, 30 * gate + 31) for gate in range(290)}
    prefix = [("a", range(1, 8701)), *(("d", [y, *inputs[y]]) for y in inputs)]
    clauses = [[y, *(-u for u in inputs[y])] for y in inputs]
    clauses += [[-y, u] for y in inputs for u in inputs[y]]
    answer, solved, _ = certify(Formula(prefix, [*clauses, [*inputs]]), only("gate_lifting"), proof)
    assert not answer and solved.statistics["gate_lifting"] == 290


def test_a_set_keeps_the_longest_beginning_of_the_order():
    for seed in range(200):
        rng = random.Random(seed)
        order = rng.sample(range(9), 9)
        sets = {tuple(sorted(rng.sample(range(10), 2 * rng.randint(0, 3)))): 1 for _ in range(5)}
        chain = Chain(order, sets, lambda: None)
        for bounds in sets:
            held = set(members(bounds))
            kept = max(length for length in range(10) if held.issuperset(order[:length]))
            assert set(chain.lost(bounds)) == held.difference(order[:kept])
            assert chain.loss(bounds) == len(held) - kept


@pytest.mark.parametrize("from_the_end", [False, True])
def test_a_long_chain_is_found_among_a_few_other_sets(from_the_end):
    counts = {(end, 3000) if from_the_end else (0, end): 1 for end in range(1, 3000)}
    chain = choose_chain(counts | {(1500, 1501): 7, (70, 71, 900, 901): 1}, lambda: None)
    assert chain.copies <= len(counts) + 2 * 7 + 4
