"""From a formula and a trace file to a verdict."""

from __future__ import annotations

from qcheck.proof import Proof
from qcheck.replay import replay
from qcheck.verdict import CALCULI, Rejection, Verdict
from qformats.errors import FormatError
from qformats.formula import Formula
from qformats.source import source_name
from qformats.trace_reader import read_trace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from os import PathLike


def check(
    formula: Formula,
    trace_path: str | PathLike[str],
    *,
    expect: bool | None = None,
    calculus: str | Iterable[str] | None = None,
    format: str | None = None,
) -> Verdict:
    """Check the trace at `trace_path` against the formula.

    `expect` refuses a proof of the other answer. `calculus` admits only Q-resolution and the named
    ones of "qu", "ld" and "gmg", given as a list or joined by commas. `format` is "qrp", "bqrp" or
    "qute", and is otherwise told from the content.

    A wrong or malformed proof gives a verdict. A file that cannot be read raises OSError.
    """
    return check_and_keep(formula, trace_path, expect, excluded_rules(calculus), format)[0]


def excluded_rules(calculus: str | Iterable[str] | None) -> set[str]:
    if calculus is None:
        return set()
    names = {
        name.strip() for name in (calculus.split(",") if isinstance(calculus, str) else calculus)
    }
    for name in sorted(names - CALCULI.keys()):
        raise ValueError(f"{name!r} is not one of {', '.join(CALCULI)}")
    return {rule for name, rule in CALCULI.items() if rule and name not in names}


def check_and_keep(
    formula: Formula,
    trace_path: str | PathLike[str],
    expect: bool | None,
    excluded: set[str],
    format: str | None,
) -> tuple[Verdict, Proof | None]:
    """Does the work of `check`, and returns the proof as well if it is verified."""
    if not isinstance(formula, Formula):
        raise TypeError(f"the formula must be a Formula, not {type(formula).__name__}")
    verdict = Verdict()
    try:
        trace = read_trace(trace_path, format)
    except FormatError as error:
        verdict.rejection = Rejection("format", error.cause)
        verdict.rejection.source = error.source
        verdict.rejection.line = error.line or None
        return verdict, None

    proof = Proof(formula, trace, excluded)
    try:
        replay(proof, expect)
    except Rejection as rejection:
        rejection.source = source_name(trace_path)
        verdict.rejection = rejection.with_traceback(None)
    else:
        verdict.answer = trace.answer
    verdict.format = trace.format
    verdict.steps = len(trace)
    verdict.needed_steps = proof.needed_count()
    verdict.counts = proof.counts()
    return verdict, proof if verdict.verified else None
