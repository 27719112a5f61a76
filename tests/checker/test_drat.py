"""SAT solvers' proofs, which are QRAT refutations of formulas without universals."""

import gzip
import lzma
import random
import shutil
import subprocess

import pytest

from tests.checker.chance import edit
from tests.checker.drat import binary_drat, random_cnf, refute_by_splitting
from tests.checker.traces import qdimacs, qrat

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
GUARDED = [[3], [-3, 4], *([-4, *clause] for clause in SQUARE)]


@pytest.mark.parametrize("format", [None, "qrat"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
def test_binary(judge, pack, format):
    verdict = judge(qdimacs([], SQUARE), pack(b"a\2\0a\0"), format=format)
    assert (verdict.answer, verdict.format) == (False, "qrat")


@pytest.mark.parametrize("write", [qrat, binary_drat])
@pytest.mark.parametrize(
    "deleted",
    [[[3]], [[-3, 4]], [[3], [4, -3], [4]], [[1, 3]], [[9, 1]], [[3], [3]], [[]], [[1, -1]]],
)
def test_deleting_units_reasons_and_absent_clauses_does_no_harm(judge, write, deleted):
    records = [*(("d", clause) for clause in deleted), ("l", [1]), ("l", [])]
    assert judge(qdimacs([], GUARDED), write(records)).answer is False
    assert judge(qdimacs([], GUARDED[:-1]), write(records), expect=False).answer is None


def test_one_deletion_takes_one_copy(judge):
    formula, deletion = qdimacs([], [*SQUARE, [2, 1]]), [("d", [1, 2])]
    assert judge(formula, qrat([*deletion, ("l", [1])])).answer is False
    assert not judge(formula, qrat([*deletion * 2, ("l", [1])]), expect=False)


@pytest.mark.parametrize("implying", [[[3]], [[4], [-4, 3]]])
def test_a_deleted_unit_may_come_back_negated(judge, implying):
    records = [*(("d", clause) for clause in implying), ("l", [-3])]
    proof = qrat([*records, ("l", [1]), ("l", [])])
    assert judge(qdimacs([], implying + SQUARE), proof).answer is False
    assert not judge(qdimacs([], implying), qrat([*records, ("l", [])]), expect=False)


def test_a_rejection_names_the_byte(judge):
    rejection = judge(qdimacs([], SQUARE[:3]), b"a\2\0a\3\0a\0").rejection
    assert (rejection.rule, rejection.line, rejection.offset) == ("qrat", None, 3)


def test_a_binary_proof_may_drop_universals(judge):
    formula = [("e", [1]), ("a", [2])], [[1, 2], [-1, 2]]
    assert judge(formula, binary_drat([("u", [2, 1]), ("u", [2, -1])])).answer is False


@pytest.mark.slow
@pytest.mark.bounds
def test_random_refutations_and_their_mutants(judge):
    rng = random.Random(0)
    refuted = 0
    for _ in range(100):
        clauses = random_cnf(rng, 7, 40)
        if (records := refute_by_splitting(clauses)) is None:
            continue
        refuted += 1
        assert judge(qdimacs([], clauses), binary_drat(records)).answer is False
        while refute_by_splitting(clauses):
            del clauses[:3]
        for _ in range(10):
            assert judge(qdimacs([], clauses), binary_drat(records)).answer is not False
            edit(rng, records, (rng.choice("ld"), random_cnf(rng, 8, 1)[0][: rng.randint(1, 3)]))
    assert refuted > 30


@pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")
@pytest.mark.parametrize("form", ["--binary", "--no-binary"])
def test_cadical(judge, tmp_path, form):
    rng = random.Random(form)
    formula, proof = tmp_path / "formula", tmp_path / "proof"
    for variables in (10, 40, 120):
        clauses = [("l", clause) for clause in random_cnf(rng, variables, 5 * variables + 50)]
        formula.write_bytes(b"p cnf %d %d\n" % (variables, len(clauses)) + qrat(clauses))
        assert subprocess.run(["cadical", "-q", form, formula, proof], check=False).returncode == 20
        assert judge(formula.read_bytes(), proof.read_bytes()).answer is False
