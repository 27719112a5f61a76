"""The fuzz target: any bytes, as a formula and a trace. `run.sh` beside it builds and starts it.

Besides not crashing, a verified answer must be the true one, and must stay verified when trimmed.
"""

import io
import random
import sys
from contextlib import suppress
from pathlib import Path

from qcheck.checking import Request
from qcheck.tools.trim import write_trimmed
from qformats.errors import FormatError
from qformats.qdimacs import parse_qdimacs
from qformats.trace_reader import parse_trace
from tests.brute_force import dqbf_truth, truth
from tests.checker import dqbf_cases, response_cases, rewrite_cases, rule_cases
from tests.checker.prover import Prover, chained, random_formula
from tests.checker.rewriter import Rewriter, decide_like_bloqqer
from tests.checker.rule_cases import files_of
from tests.checker.traces import qdimacs, qrat

SEPARATOR = b"\n====\n"
WINDOW = 1 << 16
FROZEN = Path(__file__).resolve().parents[2] / "proofs"


def run_one(data):
    """Returns the verified answer, if any."""
    formula_text, _, trace_text = data.partition(SEPARATOR)
    if data.endswith(b"  "):  # move the edge of the readers' buffers into the content
        padding = b"c" * (WINDOW - 1 - len(data) % 199) + b"\n"
        formula_text, trace_text = padding + formula_text, padding + trace_text
    formula = trace = None
    with suppress(FormatError):
        formula = parse_qdimacs(formula_text)
    with suppress(FormatError):
        trace = parse_trace(trace_text)
    if formula is None or trace is None:
        return None
    if data.endswith(b"\t"):
        Request(formula, rewritten=formula).judge(trace)
    verdict, proof = Request(formula).judge(trace)
    if not verdict:
        return None
    if formula.is_dqbf and formula.variable_count <= 8:
        assert verdict.answer == dqbf_truth(formula.prefix, formula.clauses)
    elif not formula.is_dqbf and formula.variable_count <= 14:
        assert verdict.answer == truth(formula.prefix, formula.clauses)
    trimmed = io.BytesIO()
    write_trimmed(proof, trimmed)
    assert Request(formula, verdict.answer).judge(parse_trace(trimmed.getvalue()))[0]
    return verdict.answer


def seeds():
    for cases in (rule_cases, response_cases):
        for case in (*cases.ACCEPTED.values(), *cases.REFUSED.values()):
            yield SEPARATOR.join(files_of(*case[:2]))
    for cases in (rewrite_cases, dqbf_cases):
        for case in (*cases.ACCEPTED.values(), *cases.REFUSED.values()):
            yield SEPARATOR.join(files_of(case.formula, f"{case.trace} | r UNKNOWN")) + b"\t"
            yield SEPARATOR.join(files_of(case.formula, f"{case.trace} | 1 | r UNSAT"))
    for trace in sorted(FROZEN.glob("version-*/*qrp")):
        yield trace.with_suffix(".qdimacs").read_bytes() + SEPARATOR + trace.read_bytes()
    rng = random.Random(0)
    for number in range(40):
        formula = random_formula(rng)
        yield qdimacs(*formula) + SEPARATOR + qrat(decide_like_bloqqer(rng, *formula))
        rewriter = Rewriter(*formula)
        for _ in range(12):
            rewriter.try_a_step(rng)
        trace = Prover(*rewriter.formula(), rules=()).prove(truth(*formula), rng)
        trace.rewrites = rewriter.rewrites
        yield qdimacs(*formula) + SEPARATOR + trace.render(("qrp", "bqrp")[number % 2])
    for number in range(90):
        formula = random_formula(rng)
        format = ("qrp", "bqrp", "qute")[number % 3]
        prover = Prover(*formula, rules=("qu", "ld") if format == "qute" else ("qu", "ld", "gmg"))
        trace = chained(prover.prove(truth(*formula), rng))
        yield qdimacs(*formula) + SEPARATOR + trace.render(format)


if __name__ == "__main__":
    import atheris

    corpus = Path(sys.argv[1])
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, run_one)
    atheris.Fuzz()
