"""Elimination with decision diagrams, against brute force, the search and the checker."""

import io
import random
from collections import Counter

import pytest
from hypothesis import given, settings

import qsolve
from benchmarks.families import kbkf, quparity
from qcheck.strategy import check_strategy
from qformats.formula import Formula
from qformats.trace_writer import TraceWriter
from qsolve.base.options import LARGEST_NUMBER
from qsolve.engines.bdd.engine import Eliminator
from qsolve.engines.protocol import UNLIMITED, Form, Task
from qsolve.proof.spool import Spool
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.strategy.solving import solve_with_strategy
from tests.random_formulas import random_formula
from tests.solver.judge import certify, judge
from tests.solver.test_search_properties import small_formulas

ALONE = Options(engines="bdd")


def engine_for(prefix, clauses, allowance=2**27):
    form = Form(Formula(prefix, clauses))
    return Eliminator(Task(form, ALONE, lambda: None, lambda: None, lambda: allowance))


def equal_words(size, copier_is_last):
    """One player must copy the other's word. A taller circuit meets them in the worst order."""
    first, second = list(range(1, size + 1)), list(range(size + 1, 2 * size + 1))
    free = gate = 2 * size + 1
    clauses = []
    for x in first + second:  # whether all are true so far
        last, gate = gate, gate + 1
        clauses += [[-gate, last], [-gate, x], [gate, -last, -x]]
    all_true, gate = gate, gate + 1
    for x, y in zip(first, second, strict=True):  # whether the words agree so far
        last, gate = gate, gate + 1
        clauses += [[-gate, last], [-gate, x, -y], [-gate, -x, y]]
    clauses.append([gate, all_true])
    blocks = [("a", first), ("e", second)] if copier_is_last else [("e", second), ("a", first)]
    return [*blocks, ("e", list(range(free, gate + 1)))], clauses


def middling_formula(draw):
    """Too large for brute force, with gates, and diagrams that call for collection and sifting."""
    kinds = [draw.choice("ae"), "e", "a", "e", "e"]
    prefix = [(kind, list(range(4 * at + 1, 4 * at + 5))) for at, kind in enumerate(kinds)]
    prefix.append(("e", list(range(21, 29))))
    existentials = [x for kind, block in prefix if kind == "e" for x in block]

    def signed(variables, count):
        return [x * draw.choice((1, -1)) for x in draw.sample(variables, count)]

    clauses = []
    for gate in range(21, 29):
        a, b, c = signed(range(1, gate), 3)
        clauses += [[-gate, -a, b], [-gate, a, c], [gate, -a, -b], [gate, a, -c]]
    for _ in range(draw.randint(60, 140)):
        clauses.append(signed(existentials, 3) + signed(range(1, 21), draw.randint(1, 2)))
    return prefix, clauses


@pytest.mark.slow
@settings(max_examples=300)
@given(small_formulas())
def test_any_small_formula(proof, formula):
    assert judge(*formula, ALONE, proof)[1].engine == "bdd"


@pytest.mark.slow
@pytest.mark.bounds
def test_both_answers_at_any_depth(proof):
    seen = Counter()
    for seed in range(600):
        formula = random_formula(random.Random(seed))
        answer, run, verdict = judge(*formula, ALONE, proof, binary=seed % 3 == 0)
        seen["true"] += answer and verdict.counts["qrat"] > 0
        seen["several reductions"] += not answer and verdict.counts["reduction"] > 2
        seen[f"a move for {answer}"] += len(run.witness) > 1
    assert min(seen.values()) >= 15, seen


@pytest.mark.slow
@pytest.mark.bounds
def test_proofs_and_moves_hold_after_sifting(proof):
    sifted = Counter()
    for seed in range(14):
        prefix, clauses = middling_formula(random.Random(seed))
        answer, run, _ = certify(Formula(prefix, clauses), ALONE, proof, binary=True)
        sifted[answer] += run.statistics["bdd_siftings"] > 0
        move = set(run.witness)
        rest = [[x for x in each if -x not in move] for each in clauses if move.isdisjoint(each)]
        assert qsolve.solve(Formula(prefix, rest), Options(bdd=False)).answer == answer
    assert min(sifted[True], sifted[False]) >= 4, sifted


@pytest.mark.parametrize("answer", [False, True])
def test_sifting_mends_an_order_that_is_exponentially_bad(answer, proof):
    found, run, _ = certify(Formula(*equal_words(24, answer)), ALONE, proof, binary=True)
    assert found == answer and run.statistics["bdd_siftings"] > 0
    assert run.statistics["bdd_nodes"] < 2**17


@pytest.mark.slow
def test_the_proofs_hold_strategies():
    answers = Counter()
    for seed in range(120):
        formula = Formula(*random_formula(random.Random(seed)))
        _, answer, circuit = solve_with_strategy(formula, ALONE)
        assert check_strategy(formula, circuit).verified
        answers[answer] += 1
    assert min(answers[True], answers[False]) >= 20, answers


@pytest.mark.parametrize("family", [quparity, kbkf])
def test_families_without_short_q_resolution_proofs(family, proof):
    answer, run, _ = certify(Formula(*family(60)), ALONE, proof, binary=True)
    assert answer is False and run.statistics["bdd_nodes"] < 100_000


@pytest.mark.parametrize("answer", [False, True])
def test_fresh_names_go_on_below_the_largest_number(answer, proof):
    prefix, clauses = equal_words(2, answer)
    prefix.append(("e", [LARGEST_NUMBER - 1]))
    assert judge(prefix, clauses, ALONE, proof)[0] == answer


def test_neither_the_turns_nor_a_trace_change_the_search():
    prefix, clauses = middling_formula(random.Random(1))
    whole, pieces = engine_for(prefix, clauses), engine_for(prefix, clauses)
    answer, turns = whole.run(UNLIMITED, 0), 1
    while (found := pieces.run(1000, 0)) is None:
        turns += 1
    assert turns > 100 and (found, pieces.statistics()) == (answer, whole.statistics())

    plain, traced = (Run(Formula(prefix, clauses), ALONE) for _ in range(2))
    assert plain.solve() == traced.solve(io.BytesIO()) == answer
    assert all(plain.statistics[name] == traced.statistics[name] for name in whole.statistics())


def test_hints_that_wait_on_disk_give_the_same_proof(tmp_path):
    formula, spool, traces = Formula(*equal_words(80, True)), Spool(str(tmp_path)), []
    for new_spool in (lambda: None, lambda: spool):
        engine = Eliminator(Task(Form(formula), ALONE, new_spool, lambda: None))
        assert engine.run(UNLIMITED, 0)
        writer = TraceWriter(stream := io.BytesIO(), formula, True)
        engine.write_proof(writer)
        writer.finish(True)
        traces.append(stream.getvalue())
    assert len(spool) > 1 and traces[0] == traces[1]
    spool.close()


def test_it_gives_up_within_its_memory():
    draw, allowance = random.Random(0), 2**20
    clauses = [
        [x * draw.choice((1, -1)) for x in draw.sample(range(1, 201), 3)] for _ in range(800)
    ]
    engine = engine_for([("e", list(range(1, 201)))], clauses, allowance)
    while not engine.is_exhausted:
        assert engine.run(100_000, 0) is None
        assert engine.gauges().held <= allowance
    assert engine.statistics()["bdd_eliminated"] > 0


def test_it_gives_up_before_a_diagram_gets_too_deep_for_the_stack():
    variables = list(range(1, 200_001))
    engine = engine_for([("a", variables)], [variables])
    assert engine.run(UNLIMITED, 0) is None and engine.is_exhausted
    assert engine.statistics()["ticks"] < 100 * len(variables)
