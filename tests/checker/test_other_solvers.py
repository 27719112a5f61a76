"""Proofs that other people's programs wrote, or would write."""

import random
import shutil
import subprocess

import pytest

import qcheck
from benchmarks import families
from benchmarks.checker_scale import MODES
from qformats.qdimacs import read_qdimacs
from tests.brute_force import truth
from tests.checker.prover import is_tautology, random_formula
from tests.checker.traces import qdimacs

needs_depqbf = pytest.mark.skipif(not shutil.which("depqbf"), reason="depqbf is not installed")


def depqbf(text, format, *options):
    command = ["depqbf", f"--trace={format}", "--dep-man=simple", "--no-qbce-dynamic", *options]
    run = subprocess.run(command, input=text, capture_output=True, check=False)
    return {10: True, 20: False}[run.returncode], run.stdout


@needs_depqbf
@pytest.mark.parametrize("format", ["qrp", "bqrp"])
@pytest.mark.parametrize("mode", MODES)
def test_depqbf_on_random_formulas(judge, mode, format):
    rng = random.Random(mode + format)
    answers = set()
    for _ in range(60):
        prefix, clauses = random_formula(rng, rng.randint(3, 12))
        prefix = prefix[rng.random() < 0.2 :]  # some have free variables
        clauses = [clause for clause in clauses if len(clause) > 1]
        if all(map(is_tautology, clauses)):
            continue  # DepQBF then cites a step that it never wrote
        text = qdimacs(prefix, clauses)
        _, trace = depqbf(text, format, *MODES[mode], *["--qdo"] * (rng.random() < 0.2))
        verdict = judge(text, trace, calculus="ld" if mode == "long-distance" else "q")
        assert (verdict.answer, verdict.format) == (truth(prefix, clauses), format), verdict
        answers.add(verdict.answer)
    assert answers == {True, False}


@needs_depqbf
@pytest.mark.parametrize("format", ["qrp", "bqrp"])
def test_depqbf_merges_on_kbkf(judge, format):
    text = qdimacs(*families.kbkf(6))
    answer, trace = depqbf(text, format, *MODES["long-distance"])
    verdict = judge(text, trace)
    assert verdict.answer is answer is False and verdict.counts["long-distance"] > 0
    assert judge(text, trace, calculus="q,qu").rejection.rule == "long-distance"


@pytest.mark.parametrize(
    "formula, trace, answer",
    [
        (  # unreduced initial cubes, and a resolution whose premise is reduced implicitly
            "a 1 0|e 2 0|1 2 0|-1 -2 0",
            "a 1 0|e 2 0|1 0 2 1 0 0|2 0 -2 -1 0 0|"
            "3 1 -1 2 0 0|4 1 -1 0 3 0|5 1 1 -2 0 0|6 1 0 5 4 0",
            True,
        ),
        (  # a learned clause with a merged literal; the tautology leaves no gap in the ids
            "e 1 0|a 2 0|e 3 4 0|3 -3 0|1 2 3 0|-1 -2 4 0|3 -4 0|-3 0",
            "e 1 0|a 2 0|e 3 4 0|1 0 3 2 1 0 0|2 0 4 -2 -1 0 0|3 0 -4 3 0 0|4 0 -3 0 0|"
            "5 0 3 2 -2 0 3 2 1 0|6 0 0 4 5 0",
            False,
        ),
    ],
)
def test_qute(judge, formula, trace, answer):
    text = f"p cnf 4 5|{formula}|".replace("|", "\n").encode()
    lines = [f"{line}\n".encode() for line in trace.split("|")]
    verdict = judge(text, b"".join(lines))
    assert (verdict.answer, verdict.format) == (answer, "qute")
    assert judge(text, b"".join(lines[:-1])).rejection.rule == "result"


def test_the_published_proofs(shared):
    traces = sorted(shared.glob("corpus/proofs/*.qrp.xz"))
    assert len(traces) == 31
    for trace in traces:
        formula = read_qdimacs(str(trace).replace(".qrp.", ".qdimacs."))
        assert qcheck.check(formula, trace, calculus="q").answer is True, trace


@pytest.mark.parametrize("folder", ["accept", "reject"])
def test_the_shared_cases(shared, folder):
    traces = sorted(shared.glob(f"cases/{folder}/*.qrp"))
    assert traces
    for trace in traces:
        formula = read_qdimacs(trace.with_suffix(".qdimacs"))
        answer = truth(formula.prefix, formula.clauses) if folder == "accept" else None
        assert qcheck.check(formula, trace).answer is answer, trace
