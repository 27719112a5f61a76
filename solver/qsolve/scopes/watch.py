"""When a circuit is searched for scopes: once, after the race has had its chance."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from qformats.formula import Formula
    from qsolve.base.options import Settings

# An easy circuit is solved by then, and the search for scopes is a small part of the time so far.
FIRST_TICKS = 10_000_000
TICKS_PER_LITERAL = 300


class FallsApart(BaseException):
    """Ends the race on the whole formula."""


class Watch:
    """It is called with the race's ticks after each round."""

    def __init__(
        self, formula: Formula, options: Settings, heartbeat: Callable[[], object]
    ) -> None:
        self._formula = formula
        self._options = options
        self._heartbeat = heartbeat
        self._due: float = FIRST_TICKS + TICKS_PER_LITERAL * formula.literal_count

    def __call__(self, ticks: int) -> None:
        if ticks < self._due:
            return
        self._due = float("inf")
        from qsolve.scopes.planning import Planner

        if Planner(self._options, lambda: None, self._heartbeat).finds_scopes(self._formula):
            raise FallsApart


def may_have_scopes(formula: Formula, options: Settings) -> bool:
    """Whoever names the engines, or says how to split, gets just that."""
    is_left_to_us = not (options.engines or options.parts or options.scheduler or options.journal)
    is_suited = formula.is_circuit and not formula.is_dqbf and formula.universal_count > 1
    return options.scopes and options.preprocess and is_left_to_us and is_suited
