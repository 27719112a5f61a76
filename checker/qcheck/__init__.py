"""Replays a proof against a formula, rule by rule."""

from qcheck.checking import check
from qcheck.rules.verdict import Rejection, Verdict

__all__ = ["Rejection", "Verdict", "check"]
