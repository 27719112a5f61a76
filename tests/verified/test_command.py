"""scripts/qcheck-verified, the trusted reader of formulas, and qcertify's second verdict."""

import json
import lzma
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from benchmarks import verified as benchmark
from qcheck.cli import main as qcheck
from qformats.qdimacs import parse_qdimacs
from qsolve.certify.cli import main as qcertify
from tests.brute_force import truth
from tests.test_proofs import PROOFS, TRACES, formula_path
from tests.verified.second_verdict import VERIFIED

SCRIPT = PROOFS.parent / "scripts" / "qcheck-verified"
COPY, COPY_PROOF = PROOFS / "copy.qdimacs", PROOFS / "copy.qrp"


def run(*command):
    ran = subprocess.run(command, capture_output=True, text=True)
    return ran.returncode, ran.stdout + ran.stderr


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("trace", TRACES, ids=lambda path: str(path.relative_to(PROOFS)))
def test_the_stored_proofs_are_accepted(trace):
    answer = formula_path(trace).read_text().split()[1].rstrip(".").lower()
    expected = f"s VERIFIED\nc the formula is {answer}\n"
    assert run(SCRIPT, formula_path(trace), trace) == (0, expected)


def test_it_exits_as_qcheck_does():
    Path("packed").write_bytes(lzma.compress(COPY.read_bytes()))
    assert run(SCRIPT, "packed", COPY_PROOF, "--expect", "true")[0] == 0
    assert run(SCRIPT, COPY, COPY_PROOF, "--expect", "false")[0] == 1
    assert run(SCRIPT, PROOFS / "guess.qdimacs", COPY_PROOF)[0] == 1
    assert run(SCRIPT, COPY, "missing")[0] == run(SCRIPT, "missing", COPY_PROOF)[0] == 2
    assert run(SCRIPT, COPY)[0] == 2


def test_what_it_does_not_cover_is_an_error():
    folder = PROOFS / "strategies-1"
    proof = next(folder.glob("*.qrp"))
    code, text = run(SCRIPT, proof.with_suffix(".qcir"), proof)
    assert code == 2 and "circuits are not covered" in text
    strategy = PROOFS / "strategies-2" / "copy.aag"
    code, text = run(SCRIPT, formula_path(strategy), strategy)
    assert code == 2 and "not a strategy" in text


def test_the_one_rule_that_is_not_proved_is_refused_by_name():
    Path("formula").write_text(
        "p cnf 4 4\ne 1 0\na 2 0\ne 3 4 0\n1 2 3 0\n-1 -2 3 0\n-3 4 0\n-3 -4 0\n"
    )
    steps = ["1 1 2 3 0 0", "2 -1 -2 3 0 0", "3 -3 4 0 0", "4 -3 -4 0 0", "5 2 -2 3 0 1 2 0"]
    steps += ["6 2 -2 4 0 5 3 0", "7 2 -2 -4 0 5 4 0", "8 0 6 7 0"]
    Path("trace").write_text("\n".join(["p qrp 4 4", *steps, "r UNSAT\n"]))
    assert qcheck(["formula", "trace"]) == 0
    code, text = run(SCRIPT, "formula", "trace")
    assert code == 1 and "rule long-distance" in text and "not proved" in text


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 0\n", 1, "expected 'p cnf'"),
        ("p cnf 1 1\n0x1 0\n", 2, "expected a number"),
        ("p cnf 1 1\n1_0 0\n", 2, "expected a number"),
        ("p cnf 1 1\n9223372036854775809 0\n", 2, "expected a number"),
        ("p cnf 1 1\ne 1 0\na 1 0\n", 3, "bound twice"),
        ("p cnf 1 1\n1 0\na 2 0\n", 3, "before the clauses"),
        ("p cnf 1 1\nd 1 2 0\n", 2, "universals that are bound"),
        ("p cnf 1 1\nc hidden\r1 0\n", 2, "line feeds"),
        ("p cnf 1 1\n1", 2, "ends too soon"),
    ],
)
def test_the_trusted_reader_refuses_what_is_doubtful(text, line, cause):
    Path("formula").write_text(text)
    code, report = run(VERIFIED, "formula", "proof")
    assert code == 2 and f"formula, line {line}: " in report and cause in report


def test_no_damage_to_either_file_gets_a_wrong_answer_through():
    draw, outcomes = random.Random(0), set()
    for trace in PROOFS.glob("*.qrp"):
        assert qcheck([str(formula_path(trace)), str(trace), "--elaborate", "whole"]) == 0
        for _ in range(60):
            proof, formula = bytearray(Path("whole").read_bytes()), formula_path(trace).read_bytes()
            if draw.random() < 0.5:
                proof[draw.randrange(len(proof))] = draw.randrange(256)
                del proof[draw.choice([len(proof), draw.randrange(len(proof))]) :]
            else:
                at = draw.choice(list(re.finditer(rb"(?m)^-?[1-9]", formula))).start()
                formula = (formula[:at] + b"-" + formula[at:]).replace(b"--", b"")
            Path("formula").write_bytes(formula)
            Path("proof").write_bytes(proof)
            code, report = run(VERIFIED, "formula", "proof")
            outcomes.add(code)
            if not code:
                given = parse_qdimacs(formula)
                assert report.endswith("true\n") == truth(given.prefix, given.clauses)
    assert outcomes == {0, 1}


def test_qcertify_asks_for_the_second_verdict(capsys):
    def results(checker):
        qcertify([str(COPY), "--json", "--journal", "journal", "--second-verdict", str(checker)])
        (result,) = json.loads(capsys.readouterr().out)["results"]
        return result["status"], result["second_verdict"]

    assert results(SCRIPT) == ("certified", True)
    assert results("true") == ("crash", False)
    Path("refuser").write_text("#!/bin/sh\necho s NOT VERIFIED; echo c rule at: no; exit 1\n")
    Path("refuser").chmod(0o755)
    assert results("./refuser") == ("rejected", False)


def test_the_benchmark(capsys):
    shutil.copy(COPY, ".")
    assert not benchmark.main(["."])
    assert "copy.qdimacs" in capsys.readouterr().err
