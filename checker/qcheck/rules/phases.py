"""Tells when two merged literals are the same literal, so that they do not clash.

A merged literal stands for one of the two literals of its variable, chosen by the values of the
pivots that it was merged on. That choice is its phase. Two clauses with the same phase may be
resolved on any pivot, even one inner to the variable. Solvers do not write such steps, so phases
are only worked out, in a second replay, for a proof that turns out to have one.
"""

from __future__ import annotations


class PhasesNeeded(Exception):
    """A step can only be judged by the phases of its merged literals."""


class Phases:
    """A plain literal's phase is its code; others are negative, and equal if built alike."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[int, ...], int] = {}
        self._of_step: dict[int, dict[int, int]] = {}  # by step id, then by merged variable
        self._running: dict[int, int] = {}  # holds where the running clause keeps both literals
        self._merged_now: dict[int, int] = {}

    def merge(self, premise: int, literal: int, pivot: int, running_is_merged: bool) -> bool:
        """Notes a clash on the premise's `literal`, and says whether both sides agree after all."""
        variable = literal >> 1
        left = self._running[variable] if running_is_merged else literal ^ 1
        right = self._of_step.get(premise, {}).get(variable, literal)
        choice = (pivot, left, right) if pivot & 1 else (pivot ^ 1, right, left)
        self._merged_now[variable] = left if left == right else self._number(choice)
        return left == right

    def add_premise(self, premise: int, kept: list[int]) -> None:
        """`kept` has the literals that are left when the premise is fully reduced."""
        phases = self._of_step.get(premise, {})
        for literal in kept:
            if literal >> 1 in phases:
                self._running[literal >> 1] = phases[literal >> 1]
        self._running.update(self._merged_now)
        self._merged_now.clear()

    def conclude(self, step: int, variable: int, both_kept: bool) -> None:
        """A merge that reduction could have avoided gets a phase that no other one shares."""
        phase = self._running[variable] if both_kept else self._number((step, variable))
        self._of_step.setdefault(step, {})[variable] = phase

    def _number(self, key: tuple[int, ...]) -> int:
        return self._numbers.setdefault(key, -1 - len(self._numbers))
