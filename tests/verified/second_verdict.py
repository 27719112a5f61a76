"""A pytest plugin: each trace that a test gives to qcheck also goes to the verified checker.

Run scripts/prove, and then `pytest -p tests.verified.second_verdict`. A test fails if the two
disagree. The elaborator leaves every condition to the verified checker, so forgeries reach it.
"""

import os
import re
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest

from qcheck import checking
from qcheck.rules.proof import Proof
from qcheck.rules.verdict import RULES, Rejection
from qcheck.tools.elaboration import elaborate, elaborate_joined
from qcheck.tools.elaboration.rewrites import Rewrites
from qcheck.tools.elaboration.tape import Tape
from qformats.errors import FormatError
from qformats.qdimacs_writer import write_qdimacs
from qformats.trace_reader import read_trace

VERIFIED = Path(__file__).resolve().parents[2] / "build" / "verified" / "verified"
LARGEST = 200_000  # bytes; the tests of limits have larger traces, and watch the memory
RESOLUTION_RULES = ("q-resolution", "qu-resolution", "long-distance")
NOT_PROVED = "merged literals of one phase"
# Here the proved rules are more general than qcheck's. docs/verified.md lists the same.
MORE_GENERAL = re.compile(
    "does not come from the antecedents|is left out, but not reducible|the pivot .* is universal"
    "|is not an existential level|is already assumed|which is not assumed"
    "|the cube leaves out .*, which is not reducible"
    "|the cube negates no clause|a refutation cannot rest on a cube|clashes beside the pivot"
)


def second_verdict(formula, write):
    """What the verified checker prints, and whether `write` got through with the elaboration."""
    with tempfile.TemporaryDirectory() as folder:
        formula_path, proof_path = os.path.join(folder, "formula"), os.path.join(folder, "proof")
        with open(formula_path, "wb") as file:
            write_qdimacs(formula, file)
        is_whole = False
        with open(proof_path, "wb") as file, suppress(Rejection, FormatError):
            write(file)
            is_whole = True
        ran = subprocess.run([VERIFIED, formula_path, proof_path], capture_output=True, text=True)
    assert ran.returncode == ("s NOT VERIFIED" in ran.stdout), ran
    return ran.stdout, is_whole


def admits_rewrites(formula, trace, claim):
    def write(file):
        with Tape(file, formula, claim) as tape:
            Rewrites(tape, Proof(formula, trace, ()), claim).write_all()

    report, is_whole = second_verdict(formula, write)
    return is_whole and "the proof is unfinished" in report


def is_chain(trace, step):
    """Of several links, the verified checker may not need the one that qcheck finds fault with."""
    steps = map(trace.step, range(len(trace)))
    return any(id == step and len(cited) > 2 for id, _, _, cited, _ in steps)


def compare(request, path, verdict):
    formula, rejection = request.formula, verdict.rejection
    if rejection and (rejection.rule not in RULES or request.excluded or request.both_directions):
        return
    if verdict.format == "joined":
        report = second_verdict(formula, lambda file: elaborate_joined(formula, path, file))[0]
    elif (trace := read_trace(path, verdict.format)).answer is None:
        is_sound = all(admits_rewrites(formula, trace, claim) for claim in (True, False))
        report = "s VERIFIED" if is_sound else "a rewrite is refused"
    elif request.rewritten is None or not rejection:
        report = second_verdict(formula, lambda file: elaborate(formula, trace, file))[0]
    else:
        return
    if rejection:
        has_tautology = any(-x in clause for clause in formula.clauses for x in clause)
        is_excused = MORE_GENERAL.search(rejection.cause) or (
            rejection.rule == "generalized-cube" and has_tautology
        )
        if rejection.rule in RESOLUTION_RULES and verdict.format != "joined":
            is_excused = is_excused or is_chain(trace, rejection.step)
        assert "s VERIFIED" not in report or is_excused, rejection
    else:
        assert "s VERIFIED" in report or NOT_PROVED in report, report


@pytest.fixture(autouse=True, scope="session")
def _every_check_gets_a_second_verdict():
    run = checking.Request.run

    def run_both(request, path, format):
        verdict, proof = run(request, path, format)
        is_plain = verdict.format in ("qrp", "bqrp", "qute", "joined") and os.path.isfile(path)
        if is_plain and os.path.getsize(path) <= LARGEST:
            compare(request, path, verdict)
        return verdict, proof

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checking.Request, "run", run_both)
        yield
