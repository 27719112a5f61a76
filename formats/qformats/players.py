"""Who plays which variable, without listing the dependencies of a DQBF."""

from __future__ import annotations

import cython
from cython.cimports.qformats.formula import Formula

__all__: list[str] = []


def players_of(formula: Formula) -> tuple[list[int], list[int]]:
    """The existentials and the universals, each in the order of the prefix."""
    index: cython.size_t
    if not formula.is_dqbf:
        blocks = formula.prefix
        return _members(blocks, "e"), _members(blocks, "a")
    players: tuple[list[int], list[int]] = [], []
    for index in range(1, formula.names.size()):
        players[formula.universal[index] != 0].append(formula.names[index])
    return players


def views_of(formula: Formula) -> tuple[list[int], dict[int, list[int]]]:
    """A DQBF's universals, and by existential the bounds of its runs in them; see formula.pxd."""
    index: cython.size_t
    views: dict = {}
    for index in range(1, formula.names.size()):
        if not formula.universal[index]:
            views[formula.names[index]] = formula.bounds[index]
    return [formula.names[index] for index in formula.universals], views


def _members(blocks: list[tuple[str, list[int]]], kind: str) -> list[int]:
    return [name for quantifier, block in blocks if quantifier == kind for name in block]
