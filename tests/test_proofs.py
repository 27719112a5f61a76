"""Everything under proofs/ verifies, and the frozen traces stay frozen."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from qcheck import check
from qcheck.rules.verdict import RULES
from qformats.qdimacs import read_qdimacs
from qformats.reading import read_formula
from qsolve.certify.cli import main as qcertify
from tests.brute_force import dqbf_truth

PROOFS = Path(__file__).resolve().parents[1] / "proofs"
TRACES = sorted([*PROOFS.glob("*qrp"), *PROOFS.glob("version-*/*qrp")])
SAMPLES = sorted([*PROOFS.glob("strategies-1/*.a[ai]g"), *PROOFS.glob("strategies-1/*.qrp")])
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
    assert (
        {*PROOFS.glob("*.qdimacs"), *PROOFS.glob("version-*/*.qdimacs")}
        == set(map(formula_path, TRACES))
        != set()
    )


def rules_used(pattern):
    verdicts = [check(read_qdimacs(formula_path(trace)), trace) for trace in PROOFS.glob(pattern)]
    return {rule for verdict in verdicts for rule, count in verdict.counts.items() if count}


@pytest.mark.parametrize("ending", [".qrp", ".bqrp"])
def test_the_frozen_traces_use_every_rule(ending):
    assert rules_used(f"version-1/*{ending}") == RULES_OF_VERSION_1
    assert rules_used(f"version-*/*{ending}") == set(RULES)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_the_frozen_strategies_verify(sample):
    (formula,) = (path for path in sample.parent.glob(f"{sample.stem}.q*") if path.suffix != ".qrp")
    verdict = check(read_formula(formula), sample)
    assert (verdict.answer, verdict.notes) == (sample.stem != "guess", [])


@pytest.mark.parametrize("name", ["copy.aag", "guess.aig", "sets.aag"])
def test_the_frozen_proofs_of_strategies_verify(name):
    strategy = PROOFS / "strategies-2" / name
    verdict = check(
        read_formula(formula_path(strategy)), strategy, proof=strategy.with_suffix(".proof")
    )
    assert verdict.answer is (name != "guess.aig")


def test_the_frozen_journal_resumes(tmp_path, monkeypatch, capsys):
    shutil.copy(PROOFS / "journal-1" / "both.journal", tmp_path)
    monkeypatch.chdir(PROOFS)
    monkeypatch.setattr("platform.python_version", lambda: "3.11.7")  # as when it was written
    monkeypatch.setattr("qsolve.certify.records.VERSION", "0.1.0")
    journal = str(tmp_path / "both.journal")
    assert qcertify(["copy.qdimacs", "guess.qdimacs", "--journal", journal, "--json"]) == 0
    results = json.loads(capsys.readouterr().out)["results"]
    assert [(each["resumed"], each["answer"]) for each in results] == [(True, True), (True, False)]


@pytest.mark.parametrize(
    ("folder", "digest"),
    [
        ("version-1", "26fc201f69d88960"),
        ("version-2", "d804850774650ad5"),
        ("version-3", "978dbb9289f1ce15"),
        ("strategies-1", "0924ae987d0bf7f2"),
        ("strategies-2", "d72d060059a28c73"),
        ("journal-1", "ede71c8cfc7e8a26"),
    ],
)
def test_the_frozen_files_are_unchanged(folder, digest):
    content = b"".join(path.read_bytes() for path in sorted((PROOFS / folder).iterdir()))
    assert hashlib.sha256(content).hexdigest()[:16] == digest
