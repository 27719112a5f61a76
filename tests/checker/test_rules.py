import pytest

from qformats.qdimacs import parse_qdimacs
from tests.brute_force import dqbf_truth
from tests.checker import negation_cases, response_cases, rule_cases, splitting_cases
from tests.checker.rule_cases import files_of

ACCEPTED = rule_cases.ACCEPTED | response_cases.ACCEPTED | negation_cases.ACCEPTED
ACCEPTED |= splitting_cases.ACCEPTED
REFUSED = (
    rule_cases.REFUSED | response_cases.REFUSED | negation_cases.REFUSED | splitting_cases.REFUSED
)


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(judge, name):
    case = ACCEPTED[name]
    text, trace = files_of(case.formula, case.trace)
    verdict, formula = judge(text, trace), parse_qdimacs(text)
    assert verdict.verified, verdict
    assert verdict.answer == dqbf_truth(formula.prefix, formula.clauses)
    assert {rule: count for rule, count in verdict.counts.items() if count} == case.counts


@pytest.mark.parametrize("name", REFUSED)
def test_refused(judge, name):
    case = REFUSED[name]
    verdict = judge(*files_of(case.formula, case.trace))
    assert not verdict and verdict.answer is None
    rejection = verdict.rejection
    assert (rejection.rule, rejection.step, rejection.literal) == case[2:], rejection


CALCULI = {
    "qu": {"qu-resolution"},
    "ld": {"long-distance"},
    "gmg": {"generalized-cube"},
    "resp": {"gate", "response"},
    "neg": {"negation"},
}


@pytest.mark.parametrize("left_out", CALCULI)
def test_a_calculus_refuses_exactly_the_rule_that_it_leaves_out(judge, left_out):
    assert any(CALCULI[left_out] & case.counts.keys() for case in ACCEPTED.values())
    admitted = {"qrat+", *CALCULI} - {left_out}
    for case in ACCEPTED.values():
        verdict = judge(*files_of(case.formula, case.trace), calculus=admitted)
        if CALCULI[left_out] & case.counts.keys():
            assert verdict.rejection.rule in CALCULI[left_out]
        else:
            assert verdict.verified


def test_the_expected_answer(judge):
    for case in ACCEPTED.values():
        files, answer = files_of(case.formula, case.trace), case.trace.endswith(" SAT")
        assert judge(*files, expect=answer).verified
        assert judge(*files, expect=not answer).rejection.rule == "result"


def test_no_other_set_of_literals_passes_for_an_input_clause(judge):
    """With a single clause, the hash table is so small that most of these land in its bucket."""
    prefix = [("a", range(1, 40))]
    for other in range(3, 40):
        for clause, stated in [([1, 2], f"1 {other}"), ([1, 2], f"1 2 {other}"), ([1, other], "1")]:
            verdict = judge(
                (prefix, [clause]), f"p qrp 0 0 1 {stated} 0 0 2 0 1 0 r UNSAT".encode()
            )
            assert verdict.rejection.rule == "input-clause"


def test_qute_steps_must_be_of_one_kind(judge):
    formula = ([("a", [1])], [[1]])
    assert judge(formula, b"a 1 0\n1 0 1 0 0\n2 0 0 1 0\n").answer is False
    assert judge(formula, b"a 1 0\n1 1 1 0 0\n2 0 0 1 0\n").rejection.rule == "antecedent"
