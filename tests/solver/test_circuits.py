"""Circuit files reach the engines with their gates, and grounding gives a game its positions."""

import random
from collections import Counter
from itertools import islice

import pytest

from qcheck import check
from qcheck.strategy import check_strategy
from qformats.formula import Formula
from qformats.reading import parse_formula
from qsolve.circuit import grounding
from qsolve.circuit.circuit import Circuit
from qsolve.runs.options import Options
from qsolve.runs.run import Run
from qsolve.strategy import solve_with_strategy
from tests.formats.circuits import random_circuit
from tests.random_circuits import loose_circuit, replayed_game
from tests.solver.judge import any_mix, certify, judge_sketch

GAME = Options(engines="game")


def grounded_games(count):
    def is_grounded(sketch):
        run = Run(parse_formula(sketch.text()).formula, GAME)
        run.solve()
        return run.statistics["grounding"] and run.statistics["game"]

    found = [
        *islice(filter(is_grounded, map(replayed_game, map(random.Random, range(200)))), count)
    ]
    assert len(found) == count
    return found


@pytest.mark.bounds
@pytest.mark.parametrize("engine", ["abstraction", "game"])
def test_an_engine_on_given_gates_agrees_with_truth_tables(engine, proof):
    searched = Counter()
    for seed in range(300):
        answer, run = judge_sketch(
            loose_circuit(random.Random(seed)), Options(engines=engine), proof
        )
        searched[answer] += run.statistics[engine] > 1
    assert min(searched[True], searched[False]) >= 20, searched


@pytest.mark.bounds
@pytest.mark.parametrize("engine", ["abstraction", "game"])
def test_so_it_does_on_quantifier_gates(engine, proof):
    answers = Counter()
    for seed in range(300):
        circuit = random_circuit(random.Random(seed))
        formula = parse_formula(circuit.text()).formula
        if formula.universal_count:
            answers[answer := certify(formula, Options(engines=engine), proof)[0]] += 1
            assert answer == circuit.truth()
    assert min(answers[True], answers[False]) >= 50, answers


@pytest.mark.bounds
def test_any_mix_of_options_is_right_on_a_circuit(proof):
    winners = Counter()
    for seed in range(200):
        draw = random.Random(seed)
        sketch = draw.choice((loose_circuit, replayed_game))(draw)
        options = any_mix(draw)._replace(early_search=seed % 4 == 0)
        winners[judge_sketch(sketch, options, proof)[1].engine] += 1
    assert winners["qcdcl"] and winners["preprocessing"], winners


def test_an_input_that_the_output_forces_is_a_constant():
    text = (
        b"exists(a, b) forall(u) exists(y) output(o) o = and(-a, g) g = or(a, b, h) h = xor(u, y)"
    )
    formula = parse_formula(text + b" unused = and(u, y)").formula
    assert formula.is_circuit and not formula.under([]).is_circuit
    assert Circuit(formula, lambda: None).block_sizes() == [1, 1, 1]


def test_the_engines_on_gates_go_before_preprocessing():
    def events(formula):
        lines = []
        Run(formula, Options(engines="preprocessing,abstraction"), log=lines.append).solve()
        return [line.split()[0] for line in lines[1:]]

    formula = parse_formula(replayed_game(random.Random(0)).text()).formula
    assert events(formula)[:2] == ["abstraction", "abstraction"]
    assert events(Formula(formula.prefix, formula.clauses))[0] == "stage"


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("as_clauses", [False, True])
def test_grounding_agrees_with_truth_tables(as_clauses, proof):
    outcomes = Counter()
    for seed in range(300):
        answer, run = judge_sketch(replayed_game(random.Random(seed)), GAME, proof, as_clauses)
        outcomes[answer, run.statistics["grounding"] > 0] += 1
    assert len(outcomes) == 4 and min(outcomes[True, True], outcomes[False, True]) >= 20, outcomes


@pytest.mark.bounds
def test_a_grounded_proof_holds_a_strategy():
    answers = set()
    for sketch in grounded_games(20):
        formula, runs = parse_formula(sketch.text()).formula, []
        _, answer, strategy = solve_with_strategy(formula, GAME, on_run=runs.append)
        assert len(runs) == 1 and check_strategy(formula, strategy, expect=answer).verified
        answers.add(answer)
    assert answers == {False, True}


def test_without_grounding_the_game_is_played_as_it_is(monkeypatch, proof):
    [sketch] = grounded_games(1)
    assert not judge_sketch(sketch, GAME._replace(grounding=False), proof)[1].statistics[
        "grounding"
    ]
    monkeypatch.setattr(grounding, "SAT_TICKS", 1)
    assert not judge_sketch(sketch, GAME, proof)[1].statistics["grounding"]


def test_a_trace_does_not_change_grounding(proof):
    formula = parse_formula(grounded_games(1)[0].text()).formula
    traced, plain = certify(formula, GAME, proof)[1], Run(formula, GAME)
    plain.solve()
    assert plain.statistics | {"proof_steps": 0} == traced.statistics | {"proof_steps": 0}


@pytest.mark.slow
def test_a_grounded_proof_is_refused_for_a_game_with_the_other_answer(proof):
    refused = Counter()
    for sketch in grounded_games(10):
        answer, _ = judge_sketch(sketch, GAME, proof)
        for name, (kind, inputs) in list(sketch.gates.items()):
            sketch.gates[name] = kind, (-inputs[0], *inputs[1:])
            if sketch.truth() != answer:
                assert not check(parse_formula(sketch.text()), proof).verified
                refused[answer] += 1
            sketch.gates[name] = kind, inputs
    assert refused[True] and refused[False]
