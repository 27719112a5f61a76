"""Writes formulas as QDIMACS or DQDIMACS."""

from __future__ import annotations

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

__all__ = ["write_qdimacs"]

_CHUNK = cython.declare(cython.size_t, 1 << 16)


def write_qdimacs(formula: Formula, stream: IO[bytes], dqdimacs: bool = False) -> None:
    """Write to a binary stream; as DQDIMACS if the formula is a DQBF or `dqdimacs` is set.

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
    prefix = formula.prefix
    if dqdimacs and not formula.is_dqbf:
        universals = [name for kind, block in prefix if kind == "a" for name in block]
        prefix = [("a", universals)] if universals else []
        prefix += [("d", [name, *needs]) for name, needs in formula.dependencies.items()]
    for quantifier, variables in prefix:
        stream.write(f"{quantifier} {' '.join(map(str, variables))} 0\n".encode())
    _write_clauses(formula, stream)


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
