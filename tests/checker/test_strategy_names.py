"""Strategies for a circuit go by the names in its file."""

import io
from collections import Counter
from itertools import product
from random import Random

import pytest

import qcheck
from qformats.aiger import dump_aiger
from qformats.reading import parse_formula
from qsolve.strategy import solve_with_strategy
from qsolve.strategy.certificates import dump_certificate
from tests.checker.test_strategies import file
from tests.formats.circuits import Circuit, random_circuit

GUESS = "exists(2, 1) | forall(3) | output(4) | 4 = xor(2, 3)"  # 3 has to copy 2
DIFFER = "forall(2) | exists(1) | output(3) | 3 = xor(1, 2)"
WORDS = "forall(u) | exists(y) | output(g) | g = xor(u, y) | spare = and(u, y)"
GATE_FIRST = "exists(5, 6) | forall(7) | output(1) | 1 = xor(2, 7) | 2 = and(5, 6)"
CALLED_RESULT = "forall(u) | exists(result) | output(g) | g = xor(u, result)"
ONE = "aag 1 1 0 1 0 | 2"

ACCEPTED = {
    "own-numbers": (GUESS, "aag 2 2 0 1 0 | 2 | 4 | 4 | i0 1 | i1 2 | o0 3", False),
    "literals": (DIFFER, "aag 2 1 0 1 1 | 4 | 2 | 2 5 1", True),
    "words": (WORDS, f"{ONE} | 3 | i0 u | o0 y", True),
    "levels-in-front": (WORDS, f"{ONE} | 3 | i0 1 u | o0 2 y", True),
    "the-name-counts": (WORDS, f"{ONE} | 3 | i0 2 u | o0 1 y", True),
    "result": (WORDS, "aag 1 1 0 2 0 | 2 | 3 | 1 | i0 u | o0 y | o1 result", True),
    "gates-have-functions": (
        WORDS,
        "aag 1 1 0 3 0 | 2 | 3 | 1 | 0 | i0 u | o0 y | o1 g | o2 spare",
        True,
    ),
    "reads-a-gate": (GATE_FIRST, f"{ONE} | 2 | i0 2 | o0 7", False),
    "called-result": (CALLED_RESULT, f"{ONE} | 3 | i0 u | o0 result", True),
    "result-twice": (
        CALLED_RESULT,
        "aag 1 1 0 2 0 | 2 | 3 | 1 | i0 u | o0 result | o1 result",
        True,
    ),
}
REFUSED = {
    "wins-only-in-the-numbers-of-the-clauses": (
        GUESS,
        "aag 2 2 0 1 0 | 2 | 4 | 2 | i0 1 | i1 2 | o0 3",
        "the output is true after the moves",
    ),
    "likewise-with-the-gate": (
        GUESS,
        "aag 3 3 0 1 0 | 2 | 4 | 6 | 2 | i0 1 | i1 2 | i2 4 | o0 3",
        "the output is true after the moves",
    ),
    "likewise-by-literals": (GUESS, "aag 3 2 0 1 1 | 2 | 4 | 6 | 6 2 1", "the output is true"),
    "loses": (WORDS, f"{ONE} | 1 | i0 u | o0 y", "the output is false after the moves u"),
    "forces-the-gate": (WORDS, "aag 1 1 0 2 0 | 2 | 2 | 1 | i0 u | o0 y | o1 g", "output is false"),
    "unknown-name": (WORDS, f"{ONE} | 3 | i0 u | o0 z", "has no variable z"),
    "numbers-of-the-clauses": (WORDS, f"{ONE} | 3 | i0 1 | o0 2", "has no variable 1"),
    "no-function": (WORDS, "aag 1 1 0 0 0 | 2 | i0 u", "variable y has no function"),
    "twice": (WORDS, "aag 1 1 0 2 0 | 2 | 3 | 3 | i0 u | o0 y | o1 2 y", "y is listed twice"),
    "reads-a-later-gate": (GATE_FIRST, f"{ONE} | 2 | i0 1 | o0 7", "of 7 reads 1"),
    "reads-an-unused-gate": (WORDS, f"{ONE} | 2 | i0 spare | o0 y", "of y reads"),
}


@pytest.mark.parametrize("case", ACCEPTED)
def test_accepted(command, case):
    formula, strategy, answer = ACCEPTED[case]
    expected = f"s VERIFIED\nc the formula is {str(answer).lower()}\n"
    assert command(file(formula), file(strategy))[:2] == (0, expected)


@pytest.mark.parametrize("case", REFUSED)
def test_refused(command, case):
    formula, strategy, cause = REFUSED[case]
    status, output, _ = command(file(formula), file(strategy))
    assert status == 1 and output.startswith("s NOT VERIFIED\n") and cause in output


def test_a_strategy_written_from_python_without_names_is_read_with_a_note(command):
    stream = io.BytesIO()
    dump_aiger(solve_with_strategy(parse_formula(file(WORDS)).formula)[2], stream, False)
    status, output, _ = command(file(WORDS), stream.getvalue())
    assert status == 0 and "read as numbers in the clauses" in output


def prenex_circuit(random):
    """With small numbers as names, in an order that the clauses do not share."""
    names = [str(number) for number in random.sample(range(1, 8), 7)]
    prefix = [(random.choice(["exists", "forall"]), name) for name in names[:4]]
    gates = {}
    for place, name in enumerate(names[4:], 4):
        kind = random.choice(["and", "or", "xor", "ite"])
        inputs = [names[place - 1], *random.sample(names[:place], 2 if kind == "ite" else 1)]
        gates[name] = kind, [], [random.choice(["", "-"]) + each for each in inputs]
    return Circuit(prefix, gates, names[-1])


@pytest.mark.slow
def test_a_random_strategy_is_verified_exactly_if_it_wins_in_the_file(tmp_path):
    random, outcomes = Random(1), Counter()
    for _ in range(400):
        circuit, answer = prenex_circuit(random), random.random() < 0.5
        inputs, outputs = [], {}
        for kind, name in circuit.prefix:
            if (kind == "exists") == answer:
                outputs[name] = random.randrange(2 * len(inputs) + 2)
            else:
                inputs.append(name)
        plays = []
        for bits in product([False, True], repeat=len(inputs)):
            values = {name: (False, *bits)[s // 2] != s % 2 for name, s in outputs.items()}
            plays.append(
                circuit.value(circuit.output, values | dict(zip(inputs, bits, strict=True)))
            )
        lines = [f"aag {len(inputs)} {len(inputs)} 0 {len(outputs)} 0"]
        lines += map(str, [*range(2, 2 * len(inputs) + 2, 2), *outputs.values()])
        lines += [f"i{place} {name}" for place, name in enumerate(inputs)]
        lines += [f"o{place} {name}" for place, name in enumerate(outputs)]
        (tmp_path / "strategy").write_text("\n".join(lines) + "\n")
        verdict = qcheck.check(parse_formula(circuit.text()), tmp_path / "strategy")
        assert verdict.answer == (answer if set(plays) == {answer} else None), verdict
        outcomes[verdict.answer] += 1
    assert min(outcomes[outcome] for outcome in (True, False, None)) > 20


@pytest.mark.slow
@pytest.mark.parametrize("make", [prenex_circuit, random_circuit])
def test_both_forms_that_qsolve_writes_verify(tmp_path, make):
    random, certificates = Random(2), 0
    for round in range(120):
        circuit = make(random)
        problem = parse_formula(circuit.text())
        _, answer, strategy = solve_with_strategy(problem.formula)
        assert answer == circuit.truth()
        with (tmp_path / "own").open("wb") as stream:
            dump_aiger(strategy, stream, round % 2, problem.names)
        assert qcheck.check(problem, tmp_path / "own").answer is answer
        if len(problem.names) + len(problem.gates()) == problem.formula.variable_count:
            with (tmp_path / "theirs").open("wb") as stream:
                dump_certificate(problem, answer, strategy, stream, round % 2)
            assert qcheck.check(problem, tmp_path / "theirs").answer is answer
            certificates += 1
    assert certificates > 60
