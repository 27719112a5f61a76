"""Writes formulas as QDIMACS or DQDIMACS."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import IO

__all__ = ["write_qdimacs"]

_CHUNK = cython.declare(cython.size_t, 1 << 16)


def write_qdimacs(formula: Formula, stream: IO[bytes], dqdimacs: bool = False) -> None:
    """Write to a binary stream; as DQDIMACS if the formula is a DQBF or `dqdimacs` is set.

    A DQBF gets `e` lines too, if that makes its prefix shorter.

    >>> import io
    >>> from qformats.formula import Formula
    >>> stream = io.BytesIO()
    >>> write_qdimacs(Formula([("a", [1]), ("e", [2])], [[1, -2]]), stream, dqdimacs=True)
    >>> stream.getvalue().decode().splitlines()
    ['p cnf 2 1', 'a 1 0', 'd 2 1 0', '1 -2 0']
    """
    if formula is None:
        raise TypeError("there is no formula to write")
    stream.write(f"p cnf {formula.largest_variable} {formula.clause_count}\n".encode())
    if formula.is_dqbf:
        lines = _dqbf_lines(formula, _blocks_save_room(formula))
    else:
        lines = _converted_lines(formula.prefix) if dqdimacs else iter(formula.prefix)
    for quantifier, variables in lines:
        PyErr_CheckSignals()
        stream.write(f"{quantifier} {' '.join(map(str, variables))} 0\n".encode())
    _write_clauses(formula, stream)


def _converted_lines(prefix: list[tuple[str, list[int]]]) -> Iterator[tuple[str, list[int]]]:
    """A QBF's prefix with a `d` line for each existential."""
    if universals := [name for kind, block in prefix if kind == "a" for name in block]:
        yield "a", universals
    outer: list[int] = []
    for kind, block in prefix:
        if kind == "a":
            outer = sorted(outer + block)
        else:
            yield from (("d", [name, *outer]) for name in block)


def _dqbf_lines(formula: Formula, with_blocks: bool) -> Iterator[tuple[str, list[int]]]:
    """Either kind of variable keeps its order. With blocks, universals are bound when needed."""
    universals = [formula.names[index] for index in formula.universals]
    bound = 0
    block: list[int] = []
    for name, bounds, needed, fits_block in _existentials(formula):
        needed = needed if with_blocks else len(universals)
        if block and (needed > bound or not fits_block):
            yield "e", block
            block = []
        if needed > bound:
            yield "a", universals[bound:needed]
            bound = needed
        if with_blocks and fits_block:
            block.append(name)
        else:
            runs = zip(bounds[::2], bounds[1::2], strict=True)
            yield "d", [name, *sorted([u for start, end in runs for u in universals[start:end]])]
    if block:
        yield "e", block
    if bound < len(universals):
        yield "a", universals[bound:]


def _existentials(formula: Formula) -> Iterator[tuple[int, list[int], int, bool]]:
    """Each with its bounds, the universals needed so far, and whether it depends on just those.

    The last one is said not to if all others do, since it takes a `d` line to make a DQBF.
    """
    index: cython.size_t
    left = formula.variable_count - formula.universal_count
    needed, all_fit = 0, True
    for index in range(1, formula.names.size()):
        PyErr_CheckSignals()
        if not formula.universal[index]:
            bounds: list = formula.bounds[index]
            needed = max(needed, max(bounds, default=0))
            left -= 1
            fits_block = bounds == ([0, needed] if needed else []) and (left > 0 or not all_fit)
            all_fit = all_fit and fits_block
            yield formula.names[index], bounds, needed, fits_block


def _blocks_save_room(formula: Formula) -> bool:
    """Counted in words. A line takes two besides its variables."""
    saved = 2 if formula.universal_count else 0  # the one `a` line of the other form
    bound, in_block = 0, False
    for _, _, needed, fits_block in _existentials(formula):
        if needed > bound:
            saved -= 2
        if fits_block:
            saved += needed + (2 if in_block and needed == bound else 0)
        bound, in_block = needed, fits_block
    return saved > (2 if bound < formula.universal_count else 0)


def _write_clauses(formula: Formula, stream: IO[bytes]) -> None:
    clause: cython.size_t
    at: cython.size_t
    text = cython.declare(vector[cython.char])
    for clause in range(formula.tautology.size()):
        for at in range(formula.starts[clause], formula.starts[clause + 1]):
            start: cython.size_t = text.size()
            name: cython.int = formula.names[formula.literals[at] >> 1]
            text.push_back(ord(" "))
            while name:
                text.push_back(ord("0") + name % 10)
                name //= 10
            if formula.literals[at] & 1:
                text.push_back(ord("-"))
            reverse(text.begin() + start, text.end())
        text.push_back(ord("0"))
        text.push_back(ord("\n"))
        if text.size() >= _CHUNK or clause + 1 == formula.tautology.size():
            PyErr_CheckSignals()
            stream.write(text.data()[: text.size()])
            text.clear()
