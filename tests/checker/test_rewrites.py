import json
from pathlib import Path

import pytest

from qformats.qdimacs import parse_qdimacs
from tests.brute_force import dqbf_truth
from tests.checker import dqbf_cases, rewrite_cases
from tests.checker.rule_cases import COPY, GUESS, UNITS, files_of

ACCEPTED = rewrite_cases.ACCEPTED | {f"DQBF: {name}": c for name, c in dqbf_cases.ACCEPTED.items()}
REFUSED = rewrite_cases.REFUSED | {f"DQBF: {name}": c for name, c in dqbf_cases.REFUSED.items()}


def formula_of(text):
    return parse_qdimacs(files_of(text, "r")[0])


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(judge, name):
    case = ACCEPTED[name]
    before, after = formula_of(case.formula), formula_of(case.outcome)
    verdict = judge(*files_of(case.formula, f"{case.trace} | r UNKNOWN"), rewritten=after)
    assert verdict.verified and verdict.same_truth_value and verdict.answer is None, verdict
    assert {rule: count for rule, count in verdict.counts.items() if count} == case.counts
    assert dqbf_truth(before.prefix, before.clauses) == dqbf_truth(after.prefix, after.clauses)


@pytest.mark.parametrize("name", REFUSED)
def test_refused(judge, name):
    case = REFUSED[name]
    files = files_of(case.formula, f"{case.trace} | r UNKNOWN")
    rejection = judge(*files, rewritten=formula_of(case.formula)).rejection
    assert (rejection.rule, rejection.line) == (case.rule, case.trace.count("|") + 2), rejection
    assert case.cause in rejection.cause


@pytest.mark.parametrize("calculus", ["q,qu,ld,gmg", "qrat", "qrat+"])
def test_calculi(judge, calculus):
    for case in ACCEPTED.values():
        files = files_of(case.formula, f"{case.trace} | r UNKNOWN")
        verdict = judge(*files, rewritten=formula_of(case.outcome), calculus=calculus)
        needed = "qrat+" if "qrat+" in case.counts else "qrat"
        plain = case.counts.keys() <= {"reduction"}
        assert verdict.verified == (plain or calculus in (needed, "qrat+"))


@pytest.mark.parametrize(
    "formula, trace, one_way, both_ways",
    [
        ("e 1 | 1 | -1 | ", "f 1 | 1 | r UNSAT", False, None),
        ("e 1 2 | 1 2", "l -2 | s 1 2 | 1 < g 1 -2 | r SAT", True, None),
        (UNITS, "f 1 | f 2 | 1 | r SAT", None, None),
        ("e 1 | 1", "l | 1 | r UNSAT", None, None),
        ("e 1 | 1", "s 1 1 | 1 | r UNSAT", None, None),
        ("a 1 | d 2 1 | 1 -2 | -1 2", "i 1 2 | 1 1 -2 | 2 -1 2 | 3 < 1 2 | r UNSAT", None, None),
        ("a 1 | d 2 1 | d 3 1 | 1 3 | -1 -3", "i 1 2 | 1 < g b 1 3 b 2 -3 | r SAT", True, True),
        ("a 1 | d 2 1 | 1 2 | -1 -2", "i 1 2 | 1 < g b 1 2 b 2 -2 | r SAT", None, None),
        ("a 1 | e 2 3 | d 4 | 1 2 3 | -1 -2 3", "i 1 2 | 1 < g 3 | r SAT", True, None),
        (COPY, "f 1 -2 | f 2 2 | 1 | r SAT", True, True),
        (GUESS, "u 1 1 | u 2 -1 | l < 1 2 | 1 | r UNSAT", False, False),
    ],
)
def test_an_answer_rests_on_one_direction(judge, formula, trace, one_way, both_ways):
    assert judge(*files_of(formula, trace)).answer is one_way
    assert judge(*files_of(formula, trace), both_directions=True).answer is both_ways


@pytest.mark.parametrize(
    "formula, trace, answer",
    [
        ("e 1 | 1 | -1 | 1", "f 1 < 3 | 1 1 | 2 -1 | 3 < 1 2 | r UNSAT", False),
        ("e 1 | 1", "f 1 1 | l -1 | 1 1 | 2 -1 | 3 < 1 2 | r UNSAT", None),
        ("e 1 | 1 | 1 -1 | 1", "f 1 < 3 | 1 < g b 1 1 | r SAT", True),
        ("e 1 | a 2 | e 3 | 2 -2 | 1 -3 | -1 3", "m | 1 < g b 1 1 b 2 3 | r SAT", True),
        ("e 1 | a 2 | e 3 | 1 -3 | -1 3", "n 7 1 | 1 < g b 1 1 b 2 3 | r SAT", True),
        ("a 1 | d 2 | 1 -2 | -1 2", "1 1 -2 | 2 -1 2 | 3 < 1 2 | r UNSAT", False),
        ("a 1 | d 2 | 1 -2 | -1 2", "1 1 2 | 2 -1 -2 | 3 < 1 2 | r SAT", None),
        ("a 1 2 | d 3 1 | d 4 2 | 1 2 3 4", "1 < g 3 | r SAT", None),
        ("e 1 | a 2 | e 3 | 1 -3 | -1 3", "1 < g b 1 1 b 2 3 | r SAT", None),
        ("a 1 | e 2 | 1", "n 7 2 | l 7 | l -7 1 < 1 | 1 7 | 2 -7 1 | 3 < 1 2 | r UNSAT", False),
    ],
)
def test_search_steps_see_the_outcome(judge, formula, trace, answer):
    assert judge(*files_of(formula, trace)).answer is answer


@pytest.mark.parametrize(
    "given, cause",
    [
        ("e 9 | a 1 | a 8 | e 2 | 2 -1 2 | -2 1 | 1 -2 | 8 -8", None),
        ("a 1 | e 2 | 1 -2", "the rewritten formula lacks the clause [-1, 2]"),
        (f"{COPY} | 2", "the trace's outcome lacks the clause [2]"),
        (f"{COPY} | ", "the trace's outcome lacks the clause []"),
        (GUESS, "differ on variable"),
        ("e 1 | a 2 | 1 -2 | -1 2", "differ on variable"),
        ("a 1 | e 2 | a 3 | e 4 | 1 -2 | -1 2 | 3 4", "differ on variable 3"),
        ("a 1 | d 2 | 1 -2 | -1 2", "differ on variable 2"),
        ("d 1 | d 2 | 1 -2 | -1 2", "differ on variable 1"),
        ("a 1 | d 2 1 | d 3 | 1 -2 | -1 2 3", "differ on variable 3"),
        ("a 1 | 1", "differ on variable 2"),
    ],
)
def test_the_rewritten_formula_must_be_the_outcome(judge, given, cause):
    verdict = judge(*files_of(COPY, "r UNKNOWN"), rewritten=formula_of(given))
    assert verdict.verified if cause is None else cause in verdict.rejection.cause


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (b"d -2 1 0\nd 2 -1 0\n", "needs a QBF"),
        (b"aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\n", "not depend"),
    ],
)
def test_qrat_files_and_strategies_cannot_ignore_dependencies(judge, proof, cause):
    assert judge(files_of(COPY, "r")[0], proof).answer is True
    dqbf = files_of("a 1 | d 2 | 1 -2 | -1 2", "r")[0]
    assert cause in judge(dqbf, proof).rejection.cause


def test_the_order_of_inner_blocks_is_compared(judge):
    clauses = "1 2 3 4"
    files = files_of(f"a 1 | e 2 | a 3 | e 4 | {clauses}", "r UNKNOWN")
    assert not judge(*files, rewritten=formula_of(f"a 1 | e 4 | a 3 | e 2 | {clauses}"))


def test_all_formulas_with_the_empty_clause_agree(judge):
    files = files_of(UNITS, "l < 1 2 | 1 | r UNSAT")
    verdict = judge(*files, rewritten=formula_of(""))
    assert str(verdict) == "VERIFIED: both formulas are false"
    assert not judge(*files, rewritten=formula_of("e 1"))


def test_the_command(command):
    files = files_of(GUESS, "u 1 1 | r UNKNOWN")
    status, out, _ = command(*files)
    assert status == 1 and "--rewritten" in out
    Path("out").write_bytes(files_of("e 2 | a 1 | -2 | -1 2", "r")[0])
    same = (0, "s VERIFIED\nc both formulas have the same truth value\n", "")
    assert command(*files, "--rewritten", "out", "--trim", "trimmed") == same
    assert command(files[0], Path("trimmed").read_bytes(), "--rewritten", "out") == same
    assert json.loads(command(*files, "--rewritten", "out", "--json")[1])["same_truth_value"]
    assert command(*files, "--rewritten", "formula")[0] == 1
    assert command(*files, "--rewritten", "out", "--expect", "false")[0] == 1
    assert command(*files, "--rewritten", "absent")[0] == 2


def test_trimming_keeps_the_rewrites(command):
    files = files_of("e 5 | a 1 | e 2 | 1", "n 7 3 | l 7 | 1 7 | 2 1 | 3 < 2 | r UNSAT")
    assert command(*files, "--trim", "out")[0] == 0
    trimmed = Path("out").read_bytes()
    assert trimmed.endswith(b"n 7 3 0 0\nl 7 0 0\n2 1 0 0\n3 0 2 0\nr UNSAT\n")
    assert command(files[0], trimmed)[0] == 0
