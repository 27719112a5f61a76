"""A strategy's own proof, the strategies of a DQBF, and proofs of the opening move."""

import json
from collections import Counter
from itertools import product
from pathlib import Path
from random import Random

import pytest

import qsolve
from benchmarks.families import kbkf, quparity
from qcheck.strategy import check_strategy
from qcheck.tools import plays
from qformats.aiger import Circuit, write_aiger
from qformats.formula import Formula
from qformats.reading import parse_formula
from qformats.trace_reader import parse_trace
from qsolve.certify.cli import main as qcertify
from qsolve.runs.options import Options
from tests.brute_force import dqbf_truth, truth
from tests.random_circuits import loose_circuit, replayed_game
from tests.random_formulas import random_dqbf, random_formula
from tests.solver.conftest import run
from tests.solver.judge import any_mix
from tests.strategy.oracle import reads

pytestmark = pytest.mark.bounds
EQUAL = [[1, -2], [-1, 2]]
COPY = Formula([("a", [1]), ("e", [2])], EQUAL)
CROSSED = "p cnf 5 5\na 1 2 0\nd 3 1 0\nd 4 2 0\nd 5 0\n1 -3 0\n-1 3 0\n2 -4 0\n-2 4 0\n-5 0\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def proved(problem, options=None, binary=False):
    """The result, and the last line of the log. The strategy is checked from a file."""
    formula, lines = getattr(problem, "formula", problem), []
    result = qsolve.solve(formula, options, strategy_proof="own", binary=binary, log=lines.append)
    name = "strategy.aig" if binary else "strategy.aag"
    write_aiger(result.strategy, name, getattr(problem, "names", None))
    verdict = qsolve.check(problem, name, proof="own", expect=result.answer)
    assert verdict.verified, str(verdict)
    return result, lines[-1]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["abstraction", "bdd", "game", "qcdcl"])
def test_each_engines_trace_shows_the_way(engine):
    answers = Counter()
    for seed in range(60):
        draw = Random(seed)
        sketch = (replayed_game if seed % 3 == 0 else loose_circuit)(draw)
        problem = parse_formula(sketch.text())
        if problem.formula.universal_count:
            result, line = proved(problem, Options(engines=engine, qbce="off"), seed % 2 == 0)
            assert result.answer == sketch.truth() and "follows the trace" in line, seed
            answers[result.answer] += 1
    assert min(answers[True], answers[False]) >= 5, answers


@pytest.mark.parametrize("family", [kbkf, quparity])
def test_the_proof_grows_as_the_trace_does(family):
    sizes = []
    for size in (20, 80):
        assert (
            "follows the trace" in proved(Formula(*family(size)), Options(engines="bdd,qcdcl"))[1]
        )
        sizes.append(Path("own").stat().st_size)
    assert sizes[1] < 50 * sizes[0]


def test_a_joined_proof_leaves_it_to_the_sat_solver():
    for seed in range(20):
        assert (
            "SAT solver found it"
            in proved(Formula(*random_formula(Random(seed))), Options(parts=4))[1]
        )


def test_no_proof_fits_a_strategy_that_loses():
    right = proved(COPY)[0].strategy
    for signal in (0, 1, 3):
        verdict = check_strategy(COPY, Circuit(right.inputs, {2: signal}), proof="own")
        assert not verdict.verified and verdict.rejection.source == "own"


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("p qrp 0 0\n1 0 0\nr UNSAT\n", "input-clause"),
        ("p qrp 0 0\nl 0 0\n1 0 0\nr UNSAT\n", "at"),
        ("p qrp 0 0\n1 1 2 3 0 0\n2 0 1 0\nr SAT\n", "result"),
        ("p qrp 0 0\nr UNKNOWN\n", "result"),
        ("p qrp 0 0\n1 x", "format"),
        ("0\n", "at"),
    ],
)
def test_a_forged_proof_is_refused(text, rule):
    Path("own").write_text(text)
    assert check_strategy(COPY, Circuit([1], {2: 3}), proof="own").rejection.rule == rule


def test_the_sat_solver_is_not_believed(monkeypatch):
    monkeypatch.setattr(plays, "search", lambda *_: parse_trace(b"0\n", "qrat"))
    rejection = check_strategy(COPY, Circuit([1], {2: 3})).rejection
    assert rejection.source == "the SAT solver's proof"


@pytest.mark.slow
def test_skolem_functions_keep_to_their_dependency_sets():
    seen = Counter()
    for seed in range(300):
        draw = Random(seed)
        formula = Formula(*(parts := random_dqbf(draw)))
        options = any_mix(draw) if seed % 2 else Options()
        if not dqbf_truth(*parts):
            result = qsolve.solve(formula, options, strategy=True, trace="trace")
            assert result.answer is False and qsolve.check(formula, "trace").answer is False
            assert (result.strategy is None) == formula.is_dqbf
            continue
        result, line = proved(formula, options)
        circuit, sets = result.strategy, formula.dependencies
        assert all(read <= set(sets[name]) for name, read in reads(circuit).items())
        for moves in product(*((x, -x) for x in circuit.inputs)):
            play = {*moves, *circuit.play(moves)}
            assert all(not play.isdisjoint(clause) for clause in formula.clauses)
        assert list(map(abs, result.witness)) == sorted(x for x in sets if not sets[x])
        assert "follows" in line
        seen.update(name for name, count in result.statistics.items() if count)
    assert seen["dependency_expansions"] >= 3 and seen["gate_lifting"] >= 3, seen


@pytest.mark.parametrize(
    ("inputs", "outputs", "cause"),
    [
        ([1, 2], {3: 2, 4: 4, 5: 0}, "VERIFIED: the formula is true"),
        ([1, 2], {3: 4, 4: 2, 5: 0}, "3 reads 2, which it does not depend on"),
        ([1, 2], {3: 2, 4: 4, 5: 2}, "5 reads 1"),
        ([1, 2], {3: 2, 4: 5, 5: 0}, "is false after the moves"),
        ([3, 4, 5], {1: 3, 2: 0}, "only a true DQBF"),
    ],
)
def test_the_strategy_of_a_dqbf_is_checked(inputs, outputs, cause):
    assert cause in str(check_strategy(qsolve.loads(CROSSED), Circuit(inputs, outputs)))


def test_the_commands_write_and_read_the_proof():
    Path("f").write_text(CROSSED)
    assert run("qsolve f --strategy s.aag --strategy-proof own").stdout == "s cnf 1 5 5\nV -5 0\n"
    assert run("qcheck f s.aag --proof own").returncode == 0
    assert "cannot read none" in run("qcheck f s.aag --proof none").stderr
    assert "only a strategy" in run("qcheck f own --proof own").stdout
    assert "needs --strategy" in run("qsolve f --strategy-proof own").stderr
    Path("f").write_text(CROSSED.replace("d 3 1", "d 3 2"))
    false = run("qsolve f --strategy t.aag --strategy-proof other --trace trace")
    assert false.returncode == 20 and "has no strategy" in false.stdout
    assert not Path("t.aag").exists() and not Path("other").exists()
    assert run("qcheck f trace --expect false").returncode == 0


@pytest.mark.slow
def test_the_trace_can_prove_the_opening_move():
    seen = Counter()
    for seed in range(150):
        draw = Random(seed)
        formula = Formula(*(parts := random_formula(draw, 10)))
        options = any_mix(draw)._replace(parts=draw.choice((0, 0, 2)))
        result = qsolve.solve(
            formula, options, trace="t", prove_move=True, strategy=seed % 4 == 0, binary=seed % 2
        )
        verdict = qsolve.check(formula, "t", expect=truth(*parts))
        assert verdict.verified and verdict.move == result.witness
        seen[result.answer, bool(verdict.move)] += 1
    assert len(seen) == 4 and min(seen.values()) >= 3, seen


@pytest.mark.parametrize("items", ["d 1\n", "d 1\nw 2\np qrp 0 0\nr UNKNOWN\nd 2\n"])
def test_only_a_whole_first_move_is_vouched_for(items):
    Path("t").write_text(f"p joined SAT\n{items}t 3\np qrp 0 0\n1 0 g 0\nr SAT\n")
    verdict = qsolve.check(Formula([("e", [1, 2])], [[1], [1, 2]] + [[2]] * ("2" in items)), "t")
    assert verdict.verified and not verdict.move


def test_qcheck_and_qcertify_vouch_for_the_move_by_name(capsys):
    Path("f.qcir").write_text("exists(a, b) forall(u) output(g) g = and(a, h) h = or(-b, u)")
    assert run("qsolve f.qcir --trace t --prove-move").stdout.endswith("V a 0\nV -b 0\n")
    assert run("qcheck f.qcir t").stdout.endswith("c this opening move wins\nV a 0\nV -b 0\n")
    assert qcertify(["f.qcir", "--prove-moves", "--json", "--journal", "journal"]) == 0
    assert json.loads(capsys.readouterr().out)["results"][0]["move"] == ["a", "-b"]


def test_a_model_with_dependencies_has_values_and_a_strategy():
    m = qsolve.Model()
    (first,) = m.exists("first")
    a, b = m.forall("a", "b")
    (p,) = m.exists("p", depends_on=[a])
    (q,) = m.exists("q", depends_on=[b])
    m.require(~first, p ^ a, q ^ ~b)
    result = m.solve(strategy=True)
    assert result.values == {"first": False}
    assert result.strategy.play({"a": True, "b": True}) == {"first": False, "p": False, "q": True}
