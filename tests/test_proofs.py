"""Everything under proofs/ verifies, and the frozen traces stay frozen."""

import hashlib
from pathlib import Path

import pytest

from qcheck import check
from qcheck.verdict import RULES
from qformats.qdimacs import read_qdimacs
from tests.brute_force import dqbf_truth

PROOFS = Path(__file__).resolve().parents[1] / "proofs"
TRACES = sorted(PROOFS.rglob("*qrp"))
RULES_OF_VERSION_1 = {
    "input-clause",
    "initial-cube",
    "generalized-cube",
    "reduction",
    "q-resolution",
    "qu-resolution",
    "long-distance",
    "at",
    "qrat",
    "qrat+",
    "universal-elimination",
    "extended-reduction",
    "fresh-variable",
    "independence",
}


def formula_path(trace):
    return trace.with_name(trace.name.split(".")[0] + ".qdimacs")


@pytest.mark.bounds
@pytest.mark.parametrize("trace", TRACES, ids=lambda path: str(path.relative_to(PROOFS)))
def test_the_proof_shows_the_stated_answer(trace):
    formula = read_qdimacs(formula_path(trace), strict=True)
    answer = dqbf_truth(formula.prefix, formula.clauses)
    assert formula_path(trace).read_text().startswith(f"c {answer}.")
    verdict = check(formula, trace)
    assert verdict.answer is answer, verdict


def test_every_formula_has_a_proof():
    assert set(PROOFS.rglob("*.qdimacs")) == set(map(formula_path, TRACES)) != set()


def rules_used(pattern):
    verdicts = [check(read_qdimacs(formula_path(trace)), trace) for trace in PROOFS.glob(pattern)]
    return {rule for verdict in verdicts for rule, count in verdict.counts.items() if count}


@pytest.mark.parametrize("ending", [".qrp", ".bqrp"])
def test_the_frozen_traces_use_every_rule(ending):
    assert rules_used(f"version-1/*{ending}") == RULES_OF_VERSION_1
    assert rules_used(f"version-*/*{ending}") == set(RULES)


@pytest.mark.parametrize(("version", "digest"), [(1, "26fc201f69d88960"), (2, "d804850774650ad5")])
def test_the_frozen_traces_are_unchanged(version, digest):
    content = b"".join(path.read_bytes() for path in sorted(PROOFS.glob(f"version-{version}/*")))
    assert hashlib.sha256(content).hexdigest()[:16] == digest
