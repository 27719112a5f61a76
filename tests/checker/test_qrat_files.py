import random
from pathlib import Path

import pytest
from hypothesis import given, settings

from qformats.formula import Formula
from tests.brute_force import truth
from tests.checker.chance import edit, generators, interesting_formula
from tests.checker.rewriter import decide_like_bloqqer
from tests.checker.rule_cases import COPY, GUESS, UNITS, files_of
from tests.checker.traces import qrat

XOR = "a 1 | e 2 | 1 2 | -1 -2"
SQUARE = "e 1 2 | 1 2 | 1 -2 | -1 2 | -1 -2"
FORCED = "a 1 | e 2 | 1 2 | 1 -2"
EXPANSION = "-3 1 2 0|3 1 -2 0|1 3 0|d 1 2 0|d 2 -3 1 0|d -2 3 1 0|u 1 3 0|u -1 -2 0|d 3 0|d -2 0"


def files(formula, proof):
    return files_of(formula, "r")[0], proof.replace("|", "\n").encode()


@pytest.mark.parametrize(
    "formula, proof, answer",
    [
        (XOR, "d 2 1 0|d -2 -1 0", True),
        (XOR, "d 2 1 0 blocked clause|d -2 -1 0 unit 1 removed|", True),
        (XOR, "c a comment|d 2 1 0 d -2 -1 0", True),
        (XOR, "d 2 1 0", True),  # what is left over is tried as a deletion
        (XOR, EXPANSION, True),
        ("a 1 | e 2 | 1 -1 | 2 2", "d 1 -1 0|d 2 0", True),
        ("e 1 2 | 1 2", "-1 0|2 0|d 1 2 0|d -1 0|d 2 0", True),
        (SQUARE, "1 0|0", False),
        (SQUARE, "1 0", False),
        (SQUARE, "1 0|d 1 0|d 1 2 0|d 1 -2 0", False),  # the conflict comes before the end
        (SQUARE, "3 0|-3 1 0|0", False),
        (GUESS, "u 1 -2 0|u -1 2 0", False),
        (UNITS, "0", False),
        (FORCED, "1 0|d 1 -2 0|d 1 0", False),  # Bloqqer deletes the clause that refutes
        (FORCED, "1 0|d 1 0|7 0|-7 0", False),
        ("a 1 2 | e 3 | 1 3 | 2 -3", "1 2 0|d 1 3 0|d 2 -3 0|u 1 2 0|d 2 0", False),
        ("a 1 2 | e 3 | 1 3 | 2 -3", "1 2 0|d 1 2 0", False),
        ("a 1 | e 2 | 2 | 1 -2", "d 1 -2 0|d 2 0", False),  # propagation reaches a universal
        (GUESS, "1 -1 0", False),  # the last reductions are left out
        ("e 1 2 | 1 | -1 2", "d -1 2 0|d 1 0", True),  # the pivot is not the first literal
    ],
)
def test_accepted(judge, formula, proof, answer):
    verdict = judge(*files(formula, proof))
    assert (verdict.answer, verdict.format) == (answer, "qrat"), verdict
    assert not judge(*files(formula, proof), expect=not answer)


@pytest.mark.parametrize(
    "formula, proof, expect, line, cause",
    [
        (GUESS, "d -2 1 0|d 2 -1 0", True, 1, "deleted clause is neither AT nor QRAT on -2"),
        ("a 1 | 1", "d 1 0", True, 1, "no existential pivot"),
        (SQUARE, "3 0|d 3 0", True, 2, "is left at the end"),
        (XOR, "d 2 0", True, 1, "no such clause"),
        (XOR, "d 2 1 0|d 2 1 0", True, 2, "no such clause"),
        (XOR, "d 7 0", True, 1, "no literal 7"),
        (XOR, "2 0|0", False, 1, "added clause is neither AT nor QRAT on 2"),
        (XOR, "0", False, 1, "not AT"),
        (XOR, "d 2 1 0", False, 1, "no conflict"),
        (COPY, "u 1 -2 0|u -1 2 0", False, 1, "resolution path"),
        (COPY, "u -2 1 0|u 2 -1 0|u 1 0", False, 1, "not universal"),
        ("a 2 | 2 -2", "u 2 -2 0|u -2 0", False, 1, "tautology"),
        (XOR, "1 0|d 1 2 0|d 1 0", False, 1, "no existential pivot"),
        (XOR, "d 1 0", False, 1, "no conflict"),
        (XOR, "1 -1 0|d 1 -1 0", False, 2, "no conflict"),
        (XOR, "u 1 0", False, 1, "no such clause"),
        (FORCED, "1 0|d 1 -2 0|d 1 2 0|d 1 0", True, 4, "no existential pivot"),
        (XOR, "d 2 1", True, 1, "cut off"),
    ],
)
def test_refused(judge, formula, proof, expect, line, cause):
    rejection = judge(*files(formula, proof), expect=expect).rejection
    assert rejection.line == line and cause in rejection.cause, rejection


def test_an_expansion_is_valid_in_both_directions(judge):
    verdict = judge(*files(XOR, EXPANSION), both_directions=True, calculus="qrat")
    assert verdict.answer is True
    assert (verdict.counts["fresh-variable"], verdict.counts["extended-reduction"]) == (1, 1)


def test_a_refutation_that_deletes_its_last_clause_agrees_with_the_empty_clause(judge):
    formula, proof = files(FORCED, "1 0|d 1 -2 0|d 1 0")
    verdict = judge(formula, proof, rewritten=Formula([], [[]]))
    assert verdict.answer is False and verdict.same_truth_value
    assert not judge(formula, proof, rewritten=Formula([], []))


def test_an_empty_file_is_a_proof_only_when_its_format_is_named(judge):
    assert not judge(*files(UNITS, ""))
    assert judge(*files(UNITS, ""), format="qrat").answer is False


def test_trimming_gives_a_trace_with_hints(command):
    formula, proof = files(SQUARE, "1 0|0")
    assert command(formula, proof, "--trim", "out")[0] == 0
    assert command(formula, Path("out").read_bytes(), "--format", "qrp")[0] == 0


@pytest.mark.slow
@settings(max_examples=300)
@given(generators)
def test_proofs_by_expansion_and_elimination_and_their_mutants(judge, rng):
    formula = interesting_formula(rng)
    answer = truth(*formula)
    records = decide_like_bloqqer(rng, *formula)
    verdict = judge(formula, qrat(records, " a remark"), format="qrat", both_directions=True)
    assert verdict.answer is answer, verdict
    if not answer:
        # Bloqqer deletes the last literal with its clause.
        ending = [("d" if (x, len(c)) == ("u", 1) else x, c) for x, c in records]
        assert judge(formula, qrat(ending), format="qrat").answer is False
    for _ in range(10 if records else 0):
        prefix, clauses = rng.sample(formula[0], len(formula[0])), formula[1]
        mutant = [(letter, list(clause)) for letter, clause in records]
        edit(rng, rng.choice(mutant)[1], rng.randint(1, 6) * rng.choice([1, -1]))
        edit(rng, mutant, (rng.choice("ldu"), rng.choice(mutant)[1]))
        proof = qrat(rng.choice([records, mutant]))
        assert judge((prefix, clauses), proof).answer in (None, truth(prefix, clauses))


@pytest.mark.bounds
def test_no_mutant_proves_the_wrong_answer(judge):
    rng = random.Random(0)
    for _ in range(150):
        prefix, clauses = interesting_formula(rng)
        records = decide_like_bloqqer(rng, prefix, clauses)
        for _ in range(8):
            literal = rng.randint(1, 7) * rng.choice([1, -1])
            records = [(letter, list(clause)) for letter, clause in records]
            edit(rng, records, (rng.choice("ldu"), list(rng.choice([[literal], *clauses]))))
            edit(rng, rng.choice(records)[1] if records else [], literal)
            fewer = rng.sample(clauses, max(0, len(clauses) - rng.randint(0, 2)))
            options = {"expect": not truth(prefix, fewer), "both_directions": rng.random() < 0.2}
            assert not judge((prefix, fewer), qrat(records), format="qrat", **options)
