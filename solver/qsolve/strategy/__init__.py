"""Winning strategies, read off finished proofs."""

from qsolve.strategy.errors import NoStrategy, NotExtractable
from qsolve.strategy.solving import extractable, solve_with_strategy
from qsolve.strategy.stored import extract_strategy

__all__ = ["NoStrategy", "NotExtractable", "extract_strategy", "extractable", "solve_with_strategy"]
