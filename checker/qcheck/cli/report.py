"""A verdict as the command prints it."""

from __future__ import annotations

from qcheck.rules.verdict import Verdict
from qformats.messages import printable

_REJECTION_FIELDS = ("rule", "cause", "source", "line", "offset", "step", "literal")


def as_text(verdict: Verdict, seconds: float, statistics: bool) -> str:
    lines = ["s VERIFIED" if verdict.verified else "s NOT VERIFIED"]
    lines += [f"c {printable(text)}" for text in (verdict.finding, *verdict.notes)]
    if verdict.move:
        lines += ["c this opening move wins", *(f"V {literal} 0" for literal in verdict.move)]
    if statistics:
        rows = {
            "format": verdict.format or "unknown",
            "steps": verdict.steps,
            "needed-steps": verdict.needed_steps,
            **verdict.counts,
            "seconds": f"{seconds:.3f}",
        }
        lines += [f"c {name:<22}{value:>12}" for name, value in rows.items()]
    return "\n".join(lines)


def as_json(verdict: Verdict, seconds: float, warnings: list[str]) -> str:
    import json

    rejection = verdict.rejection
    return json.dumps(
        {
            "verified": verdict.verified,
            "answer": verdict.answer,
            "same_truth_value": verdict.same_truth_value,
            "move": verdict.move,
            "rejection": rejection and {key: getattr(rejection, key) for key in _REJECTION_FIELDS},
            "format": verdict.format,
            "steps": verdict.steps,
            "needed_steps": verdict.needed_steps,
            "counts": verdict.counts,
            "notes": verdict.notes,
            "warnings": warnings,
            "seconds": round(seconds, 3),
        }
    )
