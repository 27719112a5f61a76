"""With `keep_outermost`, preprocessing keeps the winning assignments of the outermost block."""

import random
from collections import Counter
from itertools import product

import pytest

from qcheck import check
from qformats.formula import Formula
from qsolve.preprocessing import TECHNIQUES
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from tests.brute_force import truth
from tests.random_formulas import random_dqbf, random_formula
from tests.solver.conftest import run
from tests.solver.judge import DQBF_TECHNIQUES, any_mix, judge, judge_dqbf, only


def values(formula, block):
    """The formula's value under each assignment of the block."""
    moves = product(*((x, -x) for x in block))
    return [truth(rest.prefix, rest.clauses) for rest in map(formula.under, moves)]


def judge_block(formula, options, proof):
    """Returns the run, or None if the formula is too large for brute force before or after."""
    kind, block = formula.outermost
    if len(block) > 5:
        return None
    run = Run(formula, options._replace(keep_outermost=True))
    with proof.open("wb") as trace:
        answer = run.preprocess(trace)
    verdict = check(formula, proof, rewritten=run.rewritten)
    assert verdict.verified, str(verdict)
    if answer is None:
        assert run.rewritten.outermost[0] == kind
        assert run.rewritten.outermost[1][: len(block)] == block
    if run.rewritten.variable_count > 20:
        return None
    assert values(run.rewritten, block) == values(formula, block)
    return run


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("technique", [name for name in TECHNIQUES if name not in DQBF_TECHNIQUES])
def test_each_technique_keeps_the_assignments_and_still_fires(technique, proof):
    counters = Counter()
    for seed in range(150):
        formula = Formula(*random_formula(random.Random(seed), 12))
        if run := judge_block(formula, only(technique), proof):
            counters.update(run.statistics)
    assert (counters[technique] > 0) == (technique != "sat_finish")


@pytest.mark.slow
@pytest.mark.bounds
def test_mixes_keep_the_assignments_of_either_player(proof):
    undecided = Counter()
    for seed in range(1000):
        draw = random.Random(seed)
        formula = Formula(*random_formula(draw, 12))
        run = judge_block(formula, any_mix(draw) if seed % 2 else Options(), proof)
        if run and run.rewritten.variable_count:
            undecided[formula.outermost[0]] += 1
    assert min(undecided["a"], undecided["e"]) > 50


def test_solving_is_unharmed(proof):
    for seed in range(60):
        draw = random.Random(seed)
        options = any_mix(draw)._replace(keep_outermost=True)
        judge(*random_formula(draw), options, proof)
        judge_dqbf(*random_dqbf(draw), options, proof)


def test_qprep_keeps_units_equivalences_and_unused_variables(write):
    clauses = [[1], [-1, -2, 3], [2, -3], [5, 6], [-5, -6]]
    write(([("e", [1, 2, 3, 4]), ("a", [5]), ("e", [6])], clauses))
    finished = run("qprep in.qdimacs --keep-outermost")
    assert finished.returncode == 0
    _, block, *rest = finished.stdout.splitlines()
    assert block == "e 1 2 3 4 0"
    assert sorted(sorted(map(int, line.split()[:-1])) for line in rest) == [[-3, 2], [-2, 3], [1]]
