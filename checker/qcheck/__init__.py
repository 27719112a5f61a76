"""Replays a proof against a formula, rule by rule."""

from qcheck.checking import check
from qcheck.verdict import Rejection, Verdict

__all__ = ["Rejection", "Verdict", "check"]
