# cython: infer_types=True
"""Keeps the winning assignments of the input's outermost block, by *pinning* its variables.

A pinned variable is treated as a parameter of the formula. It is never reduced, expanded or
eliminated, and never the pivot of a QRAT step. Every other step holds under each of its values.
"""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libcpp.vector import vector
from cython.cimports.qformats.formula import Formula
from cython.cimports.qsolve.preprocessing.store.prefix import is_outermost, is_universal
from cython.cimports.qsolve.preprocessing.store.store import Store, is_pinned

from qsolve.preprocessing.store.snapshot import Snapshot


def pin_outermost(s: Store) -> None:
    for index in s.variables:
        s.pinned[index] = is_outermost(s.prefix, 2 * index)
    s.keeps_outermost = False  # the opening move needs no repairs


def pinned_universals(s: Store) -> int:
    count: cython.int = 0
    for index in s.variables:
        count += is_pinned(s, 2 * index) and is_universal(s.prefix, 2 * index)
    return count


def with_outermost_block(formula: Formula, original: Formula) -> Formula:
    """The formula, with all of the original's outermost block in front, in use or not."""
    result = Formula()
    for index in range(1, original.names.size()):
        if original.levels[index] == 1:
            result.bind(original.names[index], original.universal[index])
    for index in range(1, formula.names.size()):
        if not result.index_of(formula.names[index]):
            result.bind(formula.names[index], formula.universal[index])
    codes = cython.declare(vector[cython.int])
    for clause in range(formula.tautology.size()):
        PyErr_CheckSignals()
        codes.clear()
        for place in range(formula.starts[clause], formula.starts[clause + 1]):
            codes.push_back(result.code_of(formula.literal_of(formula.literals[place])))
        result.add_clause(codes.data(), codes.size())
    return result


class Restored:
    """A snapshot as `preprocess` hands it out, with the whole block in its formula."""

    def __init__(self, snapshot: Snapshot, original: Formula) -> None:
        self.formula = with_outermost_block(snapshot.formula, original)
        self.journal = snapshot.journal
        self.steps = snapshot.steps
